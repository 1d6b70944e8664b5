import {
  type Dimension,
  type Origin,
  type Port,
  type Shape,
  constantValue,
  fromBits,
  shapeWidth,
} from '@gatewright/kernel';
import type { Scalar, Vector } from './stimulus.ts';

export const BENCH = 'gatewright_bench';

/** A scalar part of a port, with the VHDL name that selects it. */
export interface Leaf {
  readonly name: string;
  readonly scalar: Scalar;
}

const indices = ({ left, length, ascending, indexType }: Dimension): string[] =>
  Array.from({ length }, (_, i) => left + (ascending ? i : -i)).map(n =>
    indexType ? `${indexType}'val(${n})` : `${n}`,
  );

function leavesIn(name: string, shape: Shape): Leaf[] {
  if (shape.kind === 'record') return shape.fields.flatMap(field => leavesIn(`${name}.${field.name}`, field.shape));
  if (shape.kind !== 'array') return [{ name, scalar: shape }];
  return shape.dimensions
    .reduce<string[][]>(
      (tuples, dimension) => tuples.flatMap(tuple => indices(dimension).map(i => [...tuple, i])),
      [[]],
    )
    .flatMap(tuple => leavesIn(`${name}(${tuple.join(', ')})`, shape.element));
}

export const leavesOf = (port: Port): Leaf[] => (port.shape ? leavesIn(port.name, port.shape) : []);

/** The number that stands for a scalar in the stimulus file: its position, or for logic 0, 1 or 2 (floating). */
function numberOf(scalar: Scalar, bits: string): number {
  if (scalar.kind === 'logic') return '01z'.indexOf(bits);
  if (scalar.kind === 'enumeration') return Math.max(scalar.low, scalar.codes.indexOf(bits));
  return Number(constantValue(fromBits(bits), scalar.low < 0) ?? scalar.low);
}

function numbersOf(port: Port, bits: string): number[] {
  let offset = 0;
  return leavesOf(port).map(({ scalar }) => numberOf(scalar, bits.slice(offset, (offset += shapeWidth(scalar)))));
}

function literalOf(scalar: Scalar, number: number): string {
  if (scalar.kind !== 'logic') return `${scalar.typeName}'val(${number})`;
  return [scalar.zero, scalar.one, scalar.floating ?? scalar.zero][number];
}

/** An aggregate that takes its scalars from the front of `numbers`. */
function aggregateOf(shape: Shape, numbers: number[]): string {
  if (shape.kind === 'record')
    return `(${shape.fields.map(field => `${field.name} => ${aggregateOf(field.shape, numbers)}`).join(', ')})`;
  if (shape.kind !== 'array') return literalOf(shape, numbers.shift() ?? 0);
  const [first, ...rest] = shape.dimensions;
  const element = rest.length ? { ...shape, dimensions: rest } : shape.element;
  return `(${indices(first)
    .map(index => `${index} => ${aggregateOf(element, numbers)}`)
    .join(', ')})`;
}

/** The names and subtypes in `generic (...)` or `port (...)`. */
function interfaceList(clause = ''): { name: string; subtype: string }[] {
  const text = clause.replace(/'.'|"[^"\n]*"|--.*|\/\*[^]*?\*\//g, found => (/^['"]/.test(found) ? '0' : ' '));
  const declarations = [''];
  let depth = 0;
  for (const character of text.slice(text.indexOf('(') + 1, text.lastIndexOf(')'))) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ';' && !depth) declarations.push('');
    else declarations[declarations.length - 1] += character;
  }
  return declarations.flatMap(declaration => {
    const [, names, subtype] =
      /^\s*(?:(?:signal|constant)\s)?([^:]+):\s*(?:(?:in|out|inout|buffer)\s)?([^:]+)/i.exec(declaration) ?? [];
    return names?.split(',').map(name => ({ name: name.trim(), subtype: subtype.trim() })) ?? [];
  });
}

function driveStatement({ name, scalar }: Leaf): string {
  if (scalar.kind !== 'logic') return `read(gw_line, gw_number); ${name} <= ${scalar.typeName}'val(gw_number);`;
  const [zero, one, floating] = [0, 1, 2].map(number => `${name} <= ${literalOf(scalar, number)};`);
  return `read(gw_line, gw_number); case gw_number is when 0 => ${zero} when 1 => ${one} when others => ${floating} end case;`;
}

export const stimulusFile = (ports: readonly Port[], vectors: readonly Vector[]): string =>
  vectors
    .map(
      vector =>
        `${ports.flatMap(port => (port.direction === 'out' ? [] : numbersOf(port, vector[port.name]))).join(' ')}\n`,
    )
    .join('');

/** A bench that applies each line of stimulus.txt and prints `=` and the image of each output scalar, between tabs. */
export function benchFor(origin: Origin, ports: readonly Port[], first: Vector, architecture?: string): string {
  const subtypes = new Map(interfaceList(origin.portClause).map(({ name, subtype }) => [name.toLowerCase(), subtype]));
  const signals = ports.map(port => {
    const driven = port.shape && port.direction !== 'out' && port.width;
    const initial = driven ? ` := ${aggregateOf(port.shape, numbersOf(port, first[port.name]))}` : '';
    return `signal ${port.name} : ${subtypes.get(port.name.toLowerCase())}${initial};`;
  });
  const map = (kind: string, pairs: readonly (readonly string[])[]): string =>
    pairs.length
      ? ` ${kind} map (${pairs.map(([formal, actual = formal]) => `${formal} => ${actual}`).join(', ')})`
      : '';
  const generics = origin.genericClause?.trim().replace(/;?$/, ';') ?? '';
  // A design may reach std_logic through another package alone, and the bench needs its literals.
  const logic = ports.flatMap(leavesOf).some(({ scalar }) => scalar.typeName.startsWith('ieee.std_logic_1164.'));
  const context = ['library ieee;', logic ? 'use ieee.std_logic_1164.all;' : '', ...(origin.context ?? [])].join('\n');
  const leaves = (except: string): Leaf[] => ports.filter(port => port.direction !== except).flatMap(leavesOf);
  const prints = leaves('in').map(
    ({ name, scalar }) => `std.textio.write(gw_line, std.standard.ht & ${scalar.typeName}'image(${name}));`,
  );
  return `${context}
entity ${BENCH}_inner is ${generics} end;
architecture run of ${BENCH}_inner is
${signals.join('\n')}
begin
gw_design : entity work.${origin.name}${architecture ? `(${architecture})` : ''}
${map(
  'generic',
  interfaceList(origin.genericClause).map(({ name }) => [name]),
)}${map(
    'port',
    ports.map(({ name }) => [name]),
  )};
process
file gw_stimulus : std.textio.text open read_mode is "stimulus.txt";
variable gw_line : std.textio.line;
variable gw_number : integer;
begin
while not std.textio.endfile(gw_stimulus) loop
std.textio.readline(gw_stimulus, gw_line);
${leaves('out').map(driveStatement).join('\n').replaceAll('read(gw_line', 'std.textio.read(gw_line')}
wait for 1 us;
gw_line := new string'("=");
${prints.join('\n')}
std.textio.writeline(std.textio.output, gw_line);
end loop;
wait;
end process;
end;

${context}
entity ${BENCH} is end;
architecture run of ${BENCH} is begin
inner : entity work.${BENCH}_inner${map('generic', Object.entries(origin.overrides ?? {}))};
end;
`;
}
