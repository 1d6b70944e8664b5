import type {
  ArrayType,
  EnumerationType,
  Expression,
  ObjectDeclaration,
  RecordType,
  Subtype,
  Type,
} from '../model/index.ts';
import type { SubtypeSymbol } from '../scopes/symbols.ts';

export const baseOf = (type: Type): Subtype => ({ kind: 'base', type });

export const isDiscrete = ({ kind }: Type) => kind === 'enumeration' || kind === 'integer';
export const isNumeric = ({ kind }: Type) => kind === 'integer' || kind === 'real' || kind === 'physical';
export const isScalar = (type: Type) => type.kind === 'enumeration' || isNumeric(type);
export const isComposite = ({ kind }: Type) => kind === 'array' || kind === 'record';
export const isUniversal = (type: Type) => (type.kind === 'integer' || type.kind === 'real') && type.universal;
export const isVector = (type: Type): type is ArrayType => type.kind === 'array' && type.indexes.length === 1;
export const isStdULogic = (type: Type) => type.key === 'std_ulogic' && type.home === 'ieee.std_logic_1164';

const characterTables = new WeakMap<Type, ReadonlyMap<string, number>>();

/** The position of each character literal of an enumeration, by the character. */
export function charactersOf(type: EnumerationType): ReadonlyMap<string, number> {
  let table = characterTables.get(type);
  if (!table) {
    table = new Map(
      type.literals.flatMap((literal, position) => (literal[0] === "'" ? [[literal[1], position] as const] : [])),
    );
    characterTables.set(type, table);
  }
  return table;
}

const fieldTables = new WeakMap<Type, ReadonlyMap<string, number>>();

export function positionOfField(type: RecordType, key: string): number | undefined {
  let table = fieldTables.get(type);
  if (!table) fieldTables.set(type, (table = new Map(type.fields.map((field, position) => [field.key, position]))));
  return table.get(key);
}

export const isCharacterType = (type: Type): type is EnumerationType =>
  type.kind === 'enumeration' && charactersOf(type).size > 0;

export function areCloselyRelated(from: Type, to: Type): boolean {
  if (from === to) return true;
  if (from.kind === 'array' && to.kind === 'array') {
    return from.indexes.length === to.indexes.length && areCloselyRelated(from.element.type, to.element.type);
  }
  return (from.kind === 'integer' || from.kind === 'real') && (to.kind === 'integer' || to.kind === 'real');
}

/** The subtype that this one narrows or renames. */
export function parentOf(subtype: Subtype): Subtype | undefined {
  if (subtype.kind === 'constrained') return subtype.parent;
  return subtype.kind === 'named' && subtype.declaration.kind === 'subtype' ? subtype.declaration.subtype : undefined;
}

/** Whether a subtype was written as a generic type. */
export function isFormal(subtype: Subtype | undefined): boolean {
  for (let at = subtype; at; at = parentOf(at)) {
    if (at.kind === 'named' && (at.declaration as SubtypeSymbol).formal) return true;
  }
  return false;
}

/** The name that the designer knows a type by, in backquotes. */
export function describeType(known: Type | Subtype): string {
  if (!('type' in known)) {
    if (isUniversal(known)) return known.kind === 'integer' ? '`integer`' : '`real`';
    return `\`${known.home?.startsWith('ieee.') ? known.key.replace('unresolved_', '') : known.name}\``;
  }
  let at: Subtype = known;
  while (at.kind === 'constrained') at = at.parent;
  return at.kind === 'named' ? `\`${at.declaration.name}\`` : describeType(at.type);
}

/** The object that a name is, or is a part of, seen through aliases. What an access value points to has none. */
export function rootObject(name: Expression): ObjectDeclaration | undefined {
  let at = name;
  for (;;) {
    if (at.kind === 'index' || at.kind === 'slice' || at.kind === 'field') at = at.prefix;
    else if (at.kind !== 'object') return undefined;
    else if (at.object.role === 'alias' && at.object.value) at = at.object.value;
    else return at.object;
  }
}

/** The class of what a name denotes; undefined for any other expression. */
export function classOf(name: Expression): ObjectDeclaration['class'] | undefined {
  let at = name;
  while (at.kind === 'index' || at.kind === 'slice' || at.kind === 'field') at = at.prefix;
  if (at.kind === 'signal-attribute')
    return ['stable', 'quiet', 'delayed', 'transaction'].includes(at.attribute) ? 'signal' : undefined;
  return at.kind === 'dereference' ? 'variable' : at.kind === 'object' ? at.object.class : undefined;
}
