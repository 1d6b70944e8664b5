// A package, `probe`, through which the same VHDL shows its values in GHDL and in Gatewright.
import { type Net, type Plugin, Simulator, isConstant } from '@gatewright/kernel';
import { hasTools, inFolder, runPasses, runTool } from '@gatewright/testing';
import { type BuiltIn, type Edition, type Value, textOf, vhdlHooks } from '@gatewright/vhdl-elaboration';
import * as assert from 'uvu/assert';
import { NINE_VALUES, asArray, asScalar } from '../src/index.ts';

const CONTEXT = 'library ieee; use ieee.std_logic_1164.all;';
const TYPES = [
  'type logic_array is array (integer range <>) of std_ulogic;',
  'type bit_array is array (integer range <>) of bit;',
];

/** How GHDL prints each type. */
const PRINTERS = {
  std_ulogic: "write(l, std_ulogic'image(v)(2));",
  bit: 'write(l, v);',
  boolean: "write(l, boolean'pos(v));",
  integer: 'write(l, v);',
  real: "write(l, real'image(v));",
  string: 'write(l, v);',
  logic_array:
    "write(l, integer'image(v'left) & ',' & integer'image(v'right) & ':'); for i in v'range loop write(l, std_ulogic'image(v(i))(2)); end loop;",
  bit_array:
    "write(l, integer'image(v'left) & ',' & integer'image(v'right) & ':'); for i in v'range loop write(l, v(i)); end loop;",
};

const SOURCE = `${CONTEXT} use std.textio.all;
package probe is ${TYPES.join(' ')}
${Object.keys(PRINTERS)
  .map(type => `procedure show (v : ${type});`)
  .join('\n')}
end;
package body probe is
${Object.entries(PRINTERS)
  .map(
    ([type, print]) =>
      `procedure show (v : ${type}) is variable l : line; begin write(l, '='); ${print} writeline(output, l); end;`,
  )
  .join('\n')}
end;`;

/** What each call of `show` prints when GHDL runs the entity `bench`. Undefined when GHDL is not installed. */
export async function shownByGhdl(vhdl: string, std: Edition): Promise<string[] | undefined> {
  if (!hasTools('ghdl')) return undefined;
  const flags = [`--std=${std}`, '-fsynopsys', '-fexplicit', '-frelaxed'];
  return inFolder({ 'probe.vhd': SOURCE, 'bench.vhd': vhdl }, folder => {
    runTool(folder, 'ghdl', '-a', ...flags, '--work=probes', 'probe.vhd');
    const printed = runTool(folder, 'ghdl', '-c', ...flags, 'bench.vhd', '-r', 'bench', '--ieee-asserts=disable');
    return printed.split('\n').flatMap(line => (line.startsWith('=') ? [line.slice(1)] : []));
  });
}

/** Gives a shown value's text, from the levels of its nets. */
type Shown = (level: (net: Net) => string) => string;

function shown(type: string, value: Value): Shown {
  if (type === 'string') return () => textOf(value) ?? '?';
  if (type.endsWith('_array')) {
    const { bounds, elements } = asArray(value);
    const parts = elements.map(element => shown(type === 'bit_array' ? 'bit' : 'std_ulogic', element));
    return level => `${bounds.left},${bounds.right}:${parts.map(part => part(level)).join('')}`;
  }
  const scalar = asScalar(value);
  if (typeof scalar === 'number') return () => (type === 'std_ulogic' ? NINE_VALUES[scalar] : `${scalar}`);
  return level => {
    const levels = scalar.bits.map(level).reverse().join('');
    if (type !== 'integer' || /[^01]/.test(levels)) return levels;
    const number = parseInt(levels, 2) - (scalar.low < 0 && levels[0] === '1' ? 2 ** levels.length : 0);
    return number < scalar.low || number > scalar.high ? `${number}, outside its interval` : `${number}`;
  };
}

function netsOf(value: Value): readonly Net[] {
  if (typeof value === 'number') return [];
  return value.kind === 'wires' ? value.bits : asArray(value).elements.flatMap(netsOf);
}

/** Elaborates a design, and returns a function from its inputs to what its calls of `show` then print. */
export async function shownByGatewright(
  vhdl: string,
  top: string,
  std: Edition,
): Promise<(inputs?: Record<string, string>) => string[]> {
  const values: Shown[] = [];
  const outputs = new Map<Net, string>();
  const show =
    (type: string): BuiltIn =>
    ([value], { builder: { module } }) => {
      values.push(shown(type, value));
      for (const net of netsOf(value)) {
        if (isConstant(net) || outputs.has(net)) continue;
        const name = `shown${net}`;
        outputs.set(net, name);
        module.ports.push({ name, direction: 'out', width: 1 });
        module.add('output', { value: [net] }, { name }, 0);
      }
      return undefined;
    };
  const declarations = () => [
    ...TYPES,
    ...Object.keys(PRINTERS).map(type => [`procedure show (v : ${type});`, show(type)] as const),
  ];
  const plugin: Plugin = {
    name: 'probe',
    apply: api =>
      vhdlHooks(api).register.tap('probe', registry =>
        registry.addPackage({ library: 'probes', name: 'probe', context: CONTEXT, declarations }),
      ),
  };
  const simulator = new Simulator(
    (await runPasses(vhdl, ['analyse', 'elaborate'], { top, std, plugins: [plugin] })).design,
  );
  return (inputs = {}) => {
    simulator.set(inputs);
    return values.map(value => value(net => '01x'[net] ?? simulator.bits(outputs.get(net) ?? '')));
  };
}

/** Whether Gatewright showed what GHDL did. Reals are spelled differently, and may be `tolerance` apart in ratio. */
export function isSame(expected: string, actual: string, tolerance = 0): boolean {
  if (expected === actual) return true;
  return (
    /^-?\d\.\d+(e.*)?$/.test(expected) &&
    Math.abs(Number(expected) - Number(actual)) <= tolerance * Math.abs(Number(expected))
  );
}

/** An entity `bench` that runs statements once, at elaboration. */
export const benchOf = (uses: string, declarations: string, statements: string): string => `
library ieee, probes; use ieee.std_logic_1164.all, probes.probe.all, ${uses};
entity bench is end;
architecture static of bench is
  impure function run return boolean is ${declarations}
  begin
${statements}
    return true;
  end;
  constant done : boolean := run;
begin
  assert done;
end;`;

/** Throws unless a design's `bench` shows the same in GHDL and in Gatewright. */
export async function assertShowsAsGhdl(vhdl: string, std: Edition, tolerance = 0): Promise<void> {
  const actual = (await shownByGatewright(vhdl, 'bench', std))();
  const expected = await shownByGhdl(vhdl, std);
  assert.not.equal(actual, []);
  if (!expected) return;
  assert.equal(
    expected.flatMap((value, i) =>
      isSame(value, actual[i], tolerance) ? [] : [`after ${expected[i - 1]}: ${actual[i]}, not ${value}`],
    ),
    [],
  );
  assert.is(actual.length, expected.length);
}
