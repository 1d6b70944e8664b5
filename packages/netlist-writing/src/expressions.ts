import type { Bits } from '@gatewright/kernel';

/** How a language spells Boolean expressions. Each operand that it is given is a name or is in parentheses. */
export interface Syntax {
  readonly zero: string;
  readonly one: string;
  readonly and: string;
  readonly or: string;
  readonly xor: string;
  not(a: string): string;
  mux(select: string, whenTrue: string, whenFalse: string): string;
}

const inverse = (table: Bits): Bits => table.replace(/./g, bit => (bit === '1' ? '0' : '1'));

/**
 * Spells truth tables as expressions, by Shannon expansion from the highest input. An expression keeps an unknown
 * input that does not matter from spoiling the result in simulation, which indexing a constant would not.
 */
export function expressionWriter(syntax: Syntax): (table: Bits, inputs: readonly string[]) => string {
  const templates = new Map<Bits, string>();
  const operand = (table: Bits): string => {
    const text = template(table);
    return /^\$\d+$/.test(text) ? text : `(${text})`;
  };
  const expand = (table: Bits): string => {
    if (!table.includes('1')) return syntax.zero;
    if (!table.includes('0')) return syntax.one;
    const [high, low] = [table.slice(0, table.length / 2), table.slice(table.length / 2)];
    if (high === low) return template(low);
    const input = `$${Math.log2(low.length)}`;
    if (!low.includes('1')) return high.includes('0') ? `${operand(high)} ${syntax.and} ${input}` : input;
    const inverted = syntax.not(input);
    if (!high.includes('1')) return low.includes('0') ? `${operand(low)} ${syntax.and} ${inverted}` : inverted;
    if (!high.includes('0')) return `${operand(low)} ${syntax.or} ${input}`;
    if (!low.includes('0')) return `${operand(high)} ${syntax.or} ${inverted}`;
    if (high === inverse(low)) return `${operand(low)} ${syntax.xor} ${input}`;
    return syntax.mux(input, operand(high), operand(low));
  };
  const template = (table: Bits): string => {
    const text = templates.get(table) ?? expand(table);
    templates.set(table, text);
    return text;
  };
  return (table, inputs) => template(table).replace(/\$(\d+)/g, (_, index: string) => inputs[Number(index)]);
}
