import type { Constant, Module, Origin, Port } from '@gatewright/kernel';
import { parseExpression, scan } from '@gatewright/vhdl-syntax';

const identifier = (name: string): string =>
  /^[a-z](_?[a-z\d])*$/i.test(name) && parseExpression(scan('', name))?.kind === 'identifier'
    ? name
    : `\\${name.replaceAll('\\', '\\\\')}\\`;

function portOf({ name, direction, width, shape }: Port): string {
  const type = width > 1 || shape?.kind === 'array' ? `std_logic_vector(${width - 1} downto 0)` : 'std_logic';
  return `${identifier(name)} : ${direction} ${type}`;
}

function genericOf([name, value]: [string, Constant]): string {
  const declared = (type: string, literal: unknown): string => `${identifier(name)} : ${type} := ${literal}`;
  if (typeof value === 'string') return declared('string', `"${value.replaceAll('"', '""')}"`);
  if (typeof value !== 'object') return declared(typeof value === 'number' ? 'integer' : 'boolean', value);
  if ('real' in value) return declared('real', value.real.toExponential(17));
  return /^[01]{32}$/.test(value.bits)
    ? declared('integer', parseInt(value.bits, 2) | 0)
    : declared('std_logic_vector', `"${value.bits.toUpperCase()}"`);
}

/** The clauses that can be analysed here. A package that only the architecture used need not be among the sources. */
function usableContext({ context = [] }: Origin, units: ReadonlySet<string>, libraries: ReadonlySet<string>): string[] {
  const isStandard = (library: string): boolean => library === 'ieee' || library === 'std';
  return context.flatMap(clause => {
    const [, keyword, list = ''] = /^\s*(\w+)([^;]*)/.exec(clause.replace(/--.*/g, '')) ?? [];
    return list.split(',').flatMap(item => {
      const [library, unit] = item
        .toLowerCase()
        .split('.')
        .map(part => part.trim());
      const isHere =
        unit === undefined || unit === 'all' ? libraries.has(library) || library === 'work' : units.has(unit);
      return isStandard(library) || isHere ? `${keyword} ${item};` : [];
    });
  });
}

/** An entity for a netlist: a checkpoint's own, or else one with `std_logic` ports. */
export function entityText(
  name: string,
  { origin, ports }: Module,
  units: ReadonlySet<string>,
  libraries: ReadonlySet<string>,
): string {
  const clause = (keyword: string, items: string[]): string =>
    items.length ? `${keyword} (${items.join('; ')});` : '';
  const [context, ...header] =
    origin?.portClause === undefined
      ? [
          'library ieee; use ieee.std_logic_1164.all;',
          clause('generic', Object.entries(origin?.generics ?? {}).map(genericOf)),
          clause('port', ports.map(portOf)),
        ]
      : [usableContext(origin, units, libraries).join('\n'), origin.genericClause ?? '', origin.portClause];
  const architecture = `architecture ${origin?.architecture ?? 'netlist'} of ${name} is begin end;`;
  return [context, `entity ${name} is`, ...header, 'end;', architecture].join('\n');
}
