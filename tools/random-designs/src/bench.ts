import type { RandomDesign } from './design.ts';
import { Random } from './random.ts';
import type { Named } from './scope.ts';
import { STD_LOGIC, type Type, literal, rangeText, subtypeText } from './types.ts';

/** A design's text, which may have been shrunk, and its netlist. */
export interface Pair {
  readonly design: RandomDesign;
  readonly source: string;
  readonly netlist: string;
}

export const BENCH = 'benches';
const CYCLES = 60;

/** Some values are nearly all lowest or highest, since uniform bits seldom carry far or compare equal. */
const DRAWING = `library ieee; use ieee.std_logic_1164.all;
package drawing is
  type dice is record state, style : natural; end record;
  procedure roll (d : inout dice; count : positive; n : out natural);
  procedure draw (d : inout dice; count : positive; n : out natural);
  constant levels : std_logic_vector(0 to 1) := "01";
end;
package body drawing is
  procedure roll (d : inout dice; count : positive; n : out natural) is
  begin
    d.state := (48271 * (d.state mod 44488) - 3399 * (d.state / 44488)) mod 2147483647;
    n := d.state / 64 mod count;
  end;
  procedure draw (d : inout dice; count : positive; n : out natural) is
  begin
    roll(d, count, n);
    if d.style < 2 and d.state mod 8 > 0 then n := d.style * (count - 1); end if;
  end;
end;`;

const elementOf = (type: Type): Type => (type.kind === 'array' ? type.element : STD_LOGIC);

function drawn(name: string, type: Type, depth = 0): string {
  const assign = (count: number, value: string): string => `draw(d, ${count}, n); ${name} <= ${value};`;
  switch (type.kind) {
    case 'boolean':
      return assign(2, 'n = 1');
    case 'std_logic':
      return assign(2, 'levels(n)');
    case 'integer':
      return assign(type.high - type.low + 1, `${type.low} + n`);
    case 'enumeration':
      return assign(type.literals.length, `${type.name}'val(n)`);
    case 'record':
      return type.fields.map((field, i) => drawn(`${name}.f${i}`, field, depth)).join(' ');
    case 'vector':
    case 'array': {
      const element = drawn(`${name}(i${depth})`, elementOf(type), depth + 1);
      return `for i${depth} in ${rangeText(type)} loop ${element} end loop;`;
    }
  }
}

/** Scalar by scalar, since the arithmetic packages' comparisons overlook metavalues, and a 'U' may become anything. */
function differs(source: string, netlist: string, type: Type, depth = 0): string {
  const found = 'differ := true;';
  const inner = (part: string, of: Type): string => differs(source + part, netlist + part, of, depth + 1);
  if (type.kind === 'std_logic') return `if ${source} /= ${netlist} and ${source} /= 'U' then ${found} end if;`;
  if (type.kind === 'record') return type.fields.map((field, i) => inner(`.f${i}`, field)).join(' ');
  if (type.kind !== 'vector' && type.kind !== 'array') return `if ${source} /= ${netlist} then ${found} end if;`;
  return `for i${depth} in ${rangeText(type)} loop ${inner(`(i${depth})`, elementOf(type))} end loop;`;
}

/** Drives both with the same inputs from power-up or the first reset on, and compares every output after every change. */
function benchOf({ design, source }: Pair): string {
  const { seed, arithmetic, powerUp } = design;
  const entity = source.slice(source.indexOf('entity top is'));
  const remains = ({ name }: Named): boolean => new RegExp(`^ *${name} : (in|out) `, 'm').test(entity);
  const [inputs, outputs] = [design.inputs.filter(remains), design.outputs.filter(remains)];
  const random = new Random(seed);
  const connections = (side: string): string[] => [
    ...[...inputs.map(({ name }) => name), 'clk', 'clk2', 'rst', 'gate'].map(name => `${name} => ${name}`),
    ...outputs.map(({ name }) => `${name} => ${name}_${side}`),
  ];
  const changes = [
    ...inputs.map(({ name, type }) => `roll(d, 8, d.style); ${drawn(name, type)}`),
    'roll(d, 2, n); gate <= levels(n);',
    "roll(d, 16, n); rst <= levels(boolean'pos(n = 0));",
  ];
  // Inputs that change together would race through a latch.
  const between = source.includes('when gate =') ? ' compare;\n' : '\n';
  return `library ieee; use ieee.std_logic_1164.all, ieee.${arithmetic}.all, work.drawing.all, work.types_${seed}.all;
entity bench_${seed} is end;
architecture run of bench_${seed} is
${inputs.map(({ name, type }) => `signal ${name} : ${subtypeText(type)} := ${literal(type, random)};`).join('\n')}
${outputs.map(({ name, type }) => `signal ${name}_source, ${name}_netlist : ${subtypeText(type)};`).join('\n')}
signal clk, clk2, gate : std_logic := '0';
signal rst : std_logic := '${Number(powerUp === 'reset')}';
begin
source : entity work.top_${seed} port map (${connections('source').join(', ')});
netlist : entity work.top_${seed}_netlist port map (${connections('netlist').join(', ')});
process
variable d : dice := (${random.between(1, 2 ** 30)}, 0);
variable n, cycle : natural;
variable differ : boolean;
procedure compare is begin
wait for 1 us;
${outputs.map(port => `${differs(`${port.name}_source`, `${port.name}_netlist`, port.type)} if differ then report "seed ${seed}: ${port.name} differs in cycle " & integer'image(cycle); wait; end if;`).join('\n')}
end;
begin
${powerUp === 'reset' ? 'for i in 1 to 6 loop wait for 1 us; clk <= not clk; wait for 1 us; clk2 <= not clk2; end loop;' : ''}
compare;
while cycle < ${CYCLES} loop
cycle := cycle + 1;
${changes.join(between)} compare;
clk <= '1'; compare;
clk <= '0'; compare;
${source.includes('(clk2') || source.includes('clk2 = ') ? "clk2 <= '1'; compare; clk2 <= '0'; compare;" : ''}
end loop;
report "seed ${seed}: alike";
wait;
end process;
end;`;
}

/** Gives the design units of a text a suffix, so that many designs fit in one library. */
function withSuffix(text: string, suffix: string, except?: string): string {
  const units = [...text.matchAll(/\b(?:entity|package) (\w+) is/g)].map(([, name]) => name);
  // A bit string such as X"fdce" can spell a cell's name.
  return text.replace(
    new RegExp(`(?<!")\\b(${units.filter(name => name !== except).join('|')})\\b`, 'gi'),
    `$1_${suffix}`,
  );
}

/** One file that simulates all the pairs side by side, since starting GHDL costs more than a design does. */
export function benchesFor(pairs: readonly Pair[]): string {
  const units = pairs.flatMap(pair => {
    const { seed } = pair.design;
    const netlist = withSuffix(pair.netlist, `${seed}_netlist`, 'types').replace(/\btypes\b/g, `types_${seed}`);
    return [withSuffix(pair.source, `${seed}`), netlist, benchOf(pair)];
  });
  const instances = pairs.map(({ design: { seed } }) => `run_${seed} : entity work.bench_${seed};`);
  return [
    DRAWING,
    ...units,
    `entity ${BENCH} is end; architecture run of ${BENCH} is begin`,
    ...instances,
    'end;',
  ].join('\n');
}
