import type { Random } from './random.ts';

export type Flavour = 'unsigned' | 'signed' | 'std_logic_vector';

export interface Indexed {
  readonly low: number;
  readonly length: number;
  readonly ascending: boolean;
}

export interface VectorType extends Indexed {
  readonly kind: 'vector';
  readonly flavour: Flavour;
}

export interface Interval {
  readonly low: number;
  readonly high: number;
}

export type NamedType = { readonly name: string } & (
  | { readonly kind: 'enumeration'; readonly literals: readonly string[] }
  | { readonly kind: 'record'; readonly fields: readonly Type[] }
  | ({ readonly kind: 'array'; readonly element: Type } & Indexed)
);

export type Type =
  { readonly kind: 'boolean' | 'std_logic' } | ({ readonly kind: 'integer' } & Interval) | VectorType | NamedType;

export const BOOLEAN: Type = { kind: 'boolean' };
export const STD_LOGIC: Type = { kind: 'std_logic' };
export const FLAVOURS: readonly Flavour[] = ['unsigned', 'signed', 'std_logic_vector'];

export const vector = (flavour: Flavour, length: number): VectorType => ({
  kind: 'vector',
  flavour,
  low: 0,
  length,
  ascending: false,
});

export const indexesOf = ({ low, length }: Indexed): Interval => ({ low, high: low + length - 1 });

export const rangeText = ({ low, length, ascending }: Indexed): string =>
  ascending ? `${low} to ${low + length - 1}` : `${low + length - 1} downto ${low}`;

export function subtypeText(type: Type): string {
  if (type.kind === 'vector') return `${type.flavour}(${rangeText(type)})`;
  if (type.kind === 'integer') return `integer range ${type.low} to ${type.high}`;
  return 'name' in type ? type.name : type.kind;
}

/** Types with the same key can be assigned to each other. */
export const keyOf = (type: Type): string =>
  subtypeText(type.kind === 'vector' ? vector(type.flavour, type.length) : type);

export function declarationText(type: NamedType): string {
  switch (type.kind) {
    case 'enumeration':
      return `type ${type.name} is (${type.literals.join(', ')});`;
    case 'record':
      return `type ${type.name} is record ${type.fields.map((field, i) => `f${i} : ${subtypeText(field)};`).join(' ')} end record;`;
    case 'array':
      return `type ${type.name} is array (${rangeText(type)}) of ${subtypeText(type.element)};`;
  }
}

export const numberText = (value: number): string => (value < 0 ? `(${value})` : `${value}`);

export function literal(type: Type, random: Random): string {
  switch (type.kind) {
    case 'boolean':
      return random.pick(['false', 'true']);
    case 'std_logic':
      return `std_logic'('${random.between(0, 1)}')`;
    case 'integer':
      return numberText(random.chance(30) ? random.pick([type.low, type.high]) : random.between(type.low, type.high));
    case 'vector': {
      const ones = random.pick([0, 15, 50, 50, 85, 100]);
      return `${type.flavour}'("${Array.from({ length: type.length }, () => Number(random.chance(ones))).join('')}")`;
    }
    case 'enumeration':
      return random.pick(type.literals);
    case 'record':
      return `${type.name}'(${type.fields.map(field => literal(field, random)).join(', ')})`;
    case 'array':
      if (type.length > 20) return `${type.name}'(others => ${literal(type.element, random)})`;
      return `${type.name}'(${Array.from({ length: type.length }, () => literal(type.element, random)).join(', ')})`;
  }
}

function randomIndexes(random: Random, length: number): Indexed {
  return { low: random.chance(75) ? 0 : random.between(1, 5), length, ascending: random.chance(25) };
}

export function randomType(random: Random, named: readonly Type[]): Type {
  const length = (): number => (random.chance(90) ? random.between(1, 8) : random.between(9, 20));
  const interval = (low: number): Type => ({
    kind: 'integer',
    low,
    high: low + random.pick([1, 2, 3, 6, 7, 10, 15, 16, 100, 255]),
  });
  return random.oneOf<Type>(
    [1, () => BOOLEAN],
    [2, () => STD_LOGIC],
    [4, () => interval(random.pick([0, 0, 0, 1, 5, -1, -4, -8, -20, -128]))],
    [8, () => ({ kind: 'vector', flavour: random.pick(FLAVOURS), ...randomIndexes(random, length()) })],
    [named.length, () => random.pick(named)],
  );
}

/** An enumeration, then records and arrays of what came before. */
export function randomNamedTypes(random: Random): NamedType[] {
  const named: NamedType[] = [{ kind: 'enumeration', name: 'mode', literals: random.several(2, 6, i => `m${i}`) }];
  for (const name of ['t1', 't2', 't3'])
    named.push(
      random.chance(40)
        ? { kind: 'record', name, fields: random.several(2, 3, () => randomType(random, named)) }
        : {
            kind: 'array',
            name,
            element: randomType(random, named.slice(0, 2)),
            ...randomIndexes(random, random.pick([2, 3, 4, 5, 8])),
          },
    );
  return named;
}
