import type { Constant } from '@gatewright/kernel';
import type { CellDefinition } from '../definitions.ts';
import type { Use } from '../values.ts';
import type { PinBit } from '../wiring.ts';

/** What a cell does when its generics pass every one of `conditions`. */
export interface Behaviour {
  readonly conditions: readonly string[];
  /** Concurrent statements. */
  readonly statements: readonly string[];
}

export const indent = (lines: readonly string[]): string[] => lines.map(line => `  ${line}`);

function literal(value: Constant): string {
  if (typeof value === 'string') return `"${value.replaceAll('"', '""')}"`;
  if (typeof value !== 'object') return String(value);
  if ('real' in value) return value.real.toExponential().replace(/^(-?\d)e/, '$1.0e');
  const bits = value.bits.replaceAll('x', '0');
  return /^0{17,}$/.test(bits) ? `(${bits.length - 1} downto 0 => '0')` : `"${bits}"`;
}

function typeOf(value: Constant): string {
  if (typeof value === 'object') return 'real' in value ? 'real' : 'std_logic_vector';
  return typeof value === 'number' ? 'integer' : typeof value;
}

export const holds = (name: string, value: Constant): string => `${name} = ${literal(value)}`;

export const conditionsOf = ({ parameters }: Pick<Use, 'parameters'>): string[] =>
  Object.entries(parameters).map(([name, value]) => holds(name, value));

export const allOf = (conditions: readonly string[]): string => conditions.join(' and ') || 'true';

export function bitName(definition: CellDefinition, { pin, bit }: PinBit): string {
  return definition.pins.find(each => each.name === pin)?.width === 1 ? pin : `${pin}(${bit})`;
}

/** A `std_logic_vector` of pin bits that are given lowest first, each 0 or 1. */
export function vectorOf(definition: CellDefinition, bits: readonly PinBit[]): string {
  const names = bits.map(bit => bitName(definition, bit)).reverse();
  return `level(std_logic_vector'(${names.length === 1 ? `0 => ${names[0]}` : names.join(' & ')}))`;
}

const CONTEXT = ['library ieee;', 'use ieee.std_logic_1164.all;', 'use ieee.numeric_std.all;', ''];

export function entityOf({ name, parameters, pins, defaults }: CellDefinition): string {
  const clause = (keyword: string, items: readonly string[]): string[] =>
    items.length ? [`  ${keyword} (`, `    ${items.join(';\n    ')}`, '  );'] : [];
  const generics = Object.entries(parameters).map(([key, value]) => `${key} : ${typeOf(value)} := ${literal(value)}`);
  const ports = pins.map(({ name: pin, direction, width }) => {
    const level = direction === 'inout' ? "'Z'" : `'${defaults[pin] ?? 0}'`;
    return width === 1
      ? `${pin} : ${direction} std_logic := ${level}`
      : `${pin} : ${direction} std_logic_vector(${width - 1} downto 0) := (others => ${level})`;
  });
  return [
    ...CONTEXT,
    `entity ${name} is`,
    ...clause('generic', generics),
    ...clause('port', ports),
    'end entity;',
    '',
  ].join('\n');
}

const FUNCTIONS = [
  'function level(p : std_logic) return std_logic is',
  'begin',
  '  return to_stdulogic(to_bit(p));',
  'end function;',
  'function level(p : std_logic_vector) return std_logic_vector is',
  'begin',
  '  return to_stdlogicvector(to_bitvector(p));',
  'end function;',
];

/** Stops a simulation whose generics no behaviour covers, and warns of a generic that none looks at. */
export function architectureOf({ name, parameters }: CellDefinition, behaviours: readonly Behaviour[]): string {
  const tests = behaviours.map(({ conditions }) => allOf(conditions));
  const blocks = behaviours.flatMap(({ statements }, i) => {
    if (behaviours.length === 1) return statements;
    const earlier = tests.slice(0, i).map(test => ` and not (${test})`);
    return [`mode_${i} : if (${tests[i]})${earlier.join('')} generate`, ...indent(statements), 'end generate;'];
  });
  const mentioned = new Set([...tests, ...blocks].join(' ').match(/\w+/g));
  const checks = Object.entries(parameters)
    .filter(([key, value]) => !mentioned.has(key) && !literal(value).includes('=>'))
    .map(
      ([key, value]) => `assert ${holds(key, value)} report "the model of ${name} ignores ${key}" severity warning;`,
    );
  if (!tests.includes('true'))
    checks.push(
      `assert (${tests.join(') or (')})`,
      `  report "${name} has no model for these generics" severity failure;`,
    );
  return [
    `architecture model of ${name} is`,
    ...indent(FUNCTIONS),
    'begin',
    ...indent([...checks, ...blocks]),
    'end architecture;',
    '',
  ].join('\n');
}
