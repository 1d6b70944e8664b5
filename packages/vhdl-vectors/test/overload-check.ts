import type { Edition } from '@gatewright/vhdl-elaboration';
import { type Case, OPERAND_FUNCTIONS, type Overload, type Shape, casesOf, overloadsOf } from './overloads.ts';
import { benchOf, isSame, shownByGatewright, shownByGhdl } from './probe.ts';

/** With GATEWRIGHT_EXHAUSTIVE set, every shape is tried on every pair of operands. */
export const EXHAUSTIVE = Boolean(process.env.GATEWRIGHT_EXHAUSTIVE);

/** The four elements that each operand is made from. */
type Pair = readonly [p: string, q: string];

const nibble = (value: number): string => (value % 16).toString(2).padStart(4, '0');

/** Right operands that are constant while the left one is a signal. */
const CONSTANTS = EXHAUSTIVE ? ['0000', '0010', '0011', '1000', '1111'] : ['0010'];

function binaryPairs(): Pair[] {
  const all = Array.from({ length: 256 }, (_, i): Pair => [nibble(i >> 4), nibble(i)]);
  return EXHAUSTIVE
    ? all
    : all.filter(([p], i) => i % 48 === 2 || i % 67 === 30 || i % 85 === 0 || (p === '1000' && i % 7 === 3));
}

/** Every value meets every other in the rightmost place; further left, most elements are levels. */
function nineValuedPairs(): Pair[] {
  const others = '01L1H00110-1Z01X0U1';
  const upper = (n: number): string =>
    Array.from([3, 5, 7], step => others[(n * step) % (n % 3 ? 10 : others.length)]).join('');
  const all = Array.from({ length: 81 }, (_, i): Pair => [
    upper(i) + 'UX01ZWLH-'[i % 9],
    upper(i + 40) + 'UX01ZWLH-'[Math.floor(i / 9)],
  ]);
  return EXHAUSTIVE ? all : all.filter((_, i) => i % 16 === 3);
}

/** These return their operand itself, with its own bounds, for some values. Hardware has one set of bounds. */
const BOUNDS_VARY = /\((shift_right|"s[lr]a"|"abs")\((unresolved_)?signed/;

export interface PackageCheck {
  readonly name: string;
  readonly edition: Edition;
  /** What the calls must use, if not just `name`. */
  readonly uses?: readonly string[];
  readonly shapes: readonly Shape[];
  /** Tried only in an exhaustive run. */
  readonly moreShapes: readonly Shape[];
  /** The calls that are compared on 0 and 1 alone, since what the package makes of other values is accidental. */
  readonly levelsOnly?: RegExp;
  /** Leaves out the calls that stop a simulation. */
  readonly suits?: (overload: Overload, shape: Shape) => boolean;
}

function procedure(name: string, cases: readonly Case[]): string {
  const constants = new Set(cases.flatMap(each => each.constants));
  return `procedure ${name} (p, q : nibble) is\n${[...constants].join('\n')}\nbegin\n${cases.map(each => each.statement).join('\n')}\nend;`;
}

function designFor(
  uses: readonly string[],
  dynamic: readonly Case[],
  fixed: readonly Case[],
  pairs: readonly Pair[],
): string {
  const context = 'library ieee, probes; use ieee.std_logic_1164.all, probes.probe.all;';
  return `${context} ${uses.map(each => `use ieee.${each}.all;`).join(' ')}
package calls is
  subtype nibble is logic_array(3 downto 0);
  procedure any_operands (p, q : nibble);
  procedure static_operands (p, q : nibble);
end;
package body calls is ${OPERAND_FUNCTIONS}
${procedure('any_operands', dynamic)}
${procedure('static_operands', fixed)}
end;
${benchOf('work.calls.all', '', pairs.map(([p, q]) => `any_operands("${p}", "${q}"); static_operands("${p}", "${q}");`).join('\n'))}
${context} use work.calls.all;
entity circuit is port (p, q : in nibble); end;
architecture dynamic of circuit is begin
  process (p, q) begin any_operands(p, q); ${CONSTANTS.map(q => `any_operands(p, "${q}");`).join(' ')} end process;
end;`;
}

/**
 * Calls every function of a package in GHDL, and in Gatewright with static operands, with signals, and with one of
 * each. Returns the calls whose values or bounds differ.
 */
export async function differencesFromGhdl(check: PackageCheck): Promise<string[]> {
  const { name, edition, uses = [name], suits = () => true } = check;
  const shapes = EXHAUSTIVE ? [...check.shapes, ...check.moreShapes] : check.shapes;
  const ofBits = (type: string): boolean => type === 'bit_vector' || name.startsWith('numeric_bit');
  const cases = (await overloadsOf(name, edition)).flatMap(overload =>
    casesOf(
      overload,
      shapes.filter(shape => suits(overload, shape)),
      ofBits,
    ),
  );
  const [dynamic, fixed] = [false, true].map(wanted => cases.filter(each => each.needsStatic === wanted));
  const binary = binaryPairs();
  const pairs = [...binary, ...nineValuedPairs()];
  const vhdl = designFor(uses, dynamic, fixed, pairs);
  const expected = await shownByGhdl(vhdl, edition);
  if (!expected) return [];
  if (cases.length === 0 || expected.length !== cases.length * pairs.length)
    throw new Error(`GHDL showed ${expected.length} values`);

  const differences = new Map<string, string>();
  const compare = (
    mode: string,
    pair: number,
    compared: readonly Case[],
    actual: readonly string[],
    start: number,
  ): void => {
    for (const [i, { statement }] of compared.entries()) {
      if (pair >= binary.length && check.levelsOnly?.test(statement)) continue;
      const values = [expected[pair * cases.length + i], actual[start + i]];
      const [wanted, got] =
        mode !== 'static' && BOUNDS_VARY.test(statement) ? values.map(value => value.replace(/.*:/, '')) : values;
      if (!isSame(wanted, got) && !differences.has(statement))
        differences.set(statement, `${statement} on ${mode} ${pairs[pair].join(', ')} gives ${got}, not ${wanted}`);
    }
  };
  const statically = (await shownByGatewright(vhdl, 'bench', edition))();
  const ordered = [...dynamic, ...fixed];
  for (const pair of pairs.keys()) compare('static', pair, ordered, statically, pair * cases.length);
  const circuit = await shownByGatewright(vhdl, 'circuit', edition);
  for (const [pair, [p, q]] of binary.entries()) {
    const actual = circuit({ p, q });
    compare('run-time', pair, dynamic, actual, 0);
    if (CONSTANTS.includes(q)) compare('mixed', pair, dynamic, actual, (1 + CONSTANTS.indexOf(q)) * dynamic.length);
  }
  return [...differences.values()];
}
