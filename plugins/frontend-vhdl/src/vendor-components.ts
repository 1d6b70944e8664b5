import type { CellDefinition, Library } from '@gatewright/cell-library';
import type { Constant } from '@gatewright/kernel';

function genericOf([name, value]: [string, Constant]): string {
  if (typeof value === 'string') return `${name} : string := "${value.replaceAll('"', '""')}"`;
  if (typeof value !== 'object') return `${name} : ${typeof value === 'number' ? 'integer' : 'boolean'} := ${value}`;
  if ('bits' in value && value.bits.length === 1) return `${name} : bit := '${value.bits === '1' ? 1 : 0}'`;
  return 'real' in value
    ? `${name} : real := ${value.real.toExponential(15)}`
    : `${name} : bit_vector := "${value.bits.replaceAll('x', '0')}"`;
}

function componentOf({ name, pins, parameters }: CellDefinition): string {
  const generics = Object.entries(parameters).map(genericOf);
  const ports = pins.map(({ name: pin, direction, width }) => {
    const [type, open] =
      width === 1 ? ['std_logic', "'X'"] : [`std_logic_vector(${width - 1} downto 0)`, "(others => 'X')"];
    return `${pin} : ${direction} ${type}${direction === 'in' ? ` := ${open}` : ''}`;
  });
  const clause = (word: string, items: string[]): string => (items.length ? ` ${word} (${items.join('; ')});` : '');
  return `component ${name}${clause('generic', generics)}${clause('port', ports)} end component;`;
}

/** The package of a vendor's library that declares the target's cells, such as `unisim.vcomponents`. */
export function componentPackage(name: string, library: Library): string | undefined {
  if (!name.includes('components')) return undefined;
  return [
    'library ieee; use ieee.std_logic_1164.all;',
    `package ${name} is`,
    ...library.cells().map(componentOf),
    'end;',
  ].join('\n');
}
