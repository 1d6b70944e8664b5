import { type Bus, constant, fromBits } from '../ir/nets.ts';
import { didYouMean } from '../suggestions.ts';
import { parseList } from './literals.ts';
import type { Scanner } from './scanner.ts';

/** A bus as written. It becomes nets once the whole module is read, since it may name a later cell. */
export type BusExpression = (values: ReadonlyMap<string, Bus>) => Bus;

function parseConstant(scanner: Scanner): Bus {
  const { type, text } = scanner.token;
  const sized = /^(\d{1,6})'(-?\d+|0x[\da-fA-F]+)$/.exec(text);
  if (type !== 'word' || !(sized || /^[01x]+$/.test(text)))
    scanner.unexpected("a bus such as `%a`, `%a[3:0]`, `01x`, `8'200` or `{%a 00}`");
  scanner.spend(scanner.next(), Number(sized?.[1] ?? 0));
  return sized ? constant(BigInt(sized[2]), Number(sized[1])) : fromBits(text);
}

function parseReference(scanner: Scanner): BusExpression {
  const token = scanner.next();
  let range: [number, number] | undefined;
  if (scanner.accept('[')) {
    const high = scanner.count('a bit number');
    range = [high, scanner.accept(':') ? scanner.count('a bit number') : high];
    scanner.expect(']');
  }
  return values => {
    const bus =
      values.get(token.text) ??
      scanner.fail(token, `no cell gives \`%${token.text}\``, didYouMean(token.text, values.keys()));
    if (!range) return bus;
    const [high, low] = range;
    if (high >= bus.length || low > high)
      scanner.fail(token, `\`%${token.text}\` has bits [${bus.length - 1}:0], not [${high}:${low}]`);
    return bus.slice(low, high + 1);
  };
}

function parseTerm(scanner: Scanner): BusExpression {
  if (scanner.token.type === 'value') return parseReference(scanner);
  const { token } = scanner;
  if (scanner.accept('{')) {
    const pieces = parseList(scanner, '}', () => parseBus(scanner)).reverse();
    return values =>
      pieces.flatMap(piece => {
        const bus = piece(values);
        scanner.spend(token, bus.length);
        return bus;
      });
  }
  const bus = parseConstant(scanner);
  return () => bus;
}

export function parseBus(scanner: Scanner): BusExpression {
  const term = parseTerm(scanner);
  if (!scanner.accept('*')) return term;
  const { token } = scanner;
  const copies = scanner.count('a number of copies');
  return values => {
    const bus = term(values);
    scanner.spend(token, copies * Math.max(1, bus.length));
    return new Array<Bus>(copies).fill(bus).flat();
  };
}
