/** The operations that a gate's function is evaluated with: on truth tables, on nets, or into text. */
export interface Algebra<T> {
  input(index: number): T;
  not(a: T): T;
  and(a: T, b: T): T;
  or(a: T, b: T): T;
  xor(a: T, b: T): T;
  mux(select: T, whenTrue: T, whenFalse: T): T;
}

const LOOSEST_FIRST = [
  ['|', 'or'],
  ['^', 'xor'],
  ['&', 'and'],
] as const;

/** Evaluates text such as `!(A & B) | (S ? A : B)`, whose operators bind as in C. */
export function evaluateFunction<T>(text: string, inputs: readonly string[], algebra: Algebra<T>): T {
  const tokens = text.match(/\w+|\S/g) ?? [];
  let next = 0;
  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;
  const fail = (wanted: string): never => {
    throw new SyntaxError(`expected ${wanted}, found ${next < tokens.length ? `\`${tokens[next]}\`` : 'the end'}`);
  };
  const operand = (): T => {
    if (accept('!')) return algebra.not(operand());
    if (accept('(')) {
      const inner = conditional();
      return accept(')') ? inner : fail('`)`');
    }
    return inputs.includes(tokens[next]) ? algebra.input(inputs.indexOf(tokens[next++])) : fail('one of the inputs');
  };
  const binary = (level: number): T => {
    if (level === LOOSEST_FIRST.length) return operand();
    const [symbol, operation] = LOOSEST_FIRST[level];
    let value = binary(level + 1);
    while (accept(symbol)) value = algebra[operation](value, binary(level + 1));
    return value;
  };
  const conditional = (): T => {
    const select = binary(0);
    if (!accept('?')) return select;
    const whenTrue = conditional();
    return accept(':') ? algebra.mux(select, whenTrue, conditional()) : fail('`:`');
  };
  const value = conditional();
  return next === tokens.length ? value : fail('an operator');
}

/** The function's value when input i has bit i of `row`. */
export const functionValue = (text: string, inputs: readonly string[], row: number): number =>
  evaluateFunction<number>(text, inputs, {
    input: index => (row >> index) & 1,
    not: a => a ^ 1,
    and: (a, b) => a & b,
    or: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    mux: (select, whenTrue, whenFalse) => (select ? whenTrue : whenFalse),
  });

export function functionFault(text: string, inputs: readonly string[]): string | undefined {
  try {
    functionValue(text, inputs, 0);
    return undefined;
  } catch (thrown) {
    return (thrown as SyntaxError).message;
  }
}
