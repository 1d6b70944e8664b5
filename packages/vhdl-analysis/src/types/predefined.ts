import type { Mode, ObjectDeclaration, Type } from '../model/index.ts';
import { named, SubprogramSymbol } from '../scopes/symbols.ts';
import type { StandardTypes } from '../units/std-library.ts';
import { baseOf, isCharacterType, isDiscrete, isNumeric, isScalar, isStdULogic, isVector } from './classes.ts';

type Parameter = Type | { name: string; class: ObjectDeclaration['class']; mode?: Mode; type: Type; default?: number };
type Profile = readonly [parameters: readonly Parameter[], result?: Type];
type Family = (type: Type, standard: StandardTypes) => readonly Profile[] | false;

const isTwoValued = (type: Type, standard: StandardTypes) =>
  type === standard.get('bit') || type === standard.get('boolean');
const isLogicVector = (type: Type, standard: StandardTypes) =>
  isVector(type) && isTwoValued(type.element.type, standard);
const isMatchable = (type: Type, standard: StandardTypes) => type === standard.get('bit') || isStdULogic(type);
const isOrdered = (type: Type) => isScalar(type) || (isVector(type) && isDiscrete(type.element.type));
const elementOf = (type: Type) => (type.kind === 'array' ? type.element.type : type);
const since2008 =
  (family: Family): Family =>
  (type, standard) =>
    standard.edition === '08' && family(type, standard);

const logical: Family = (type, standard) => {
  if (!isLogicVector(type, standard)) return isTwoValued(type, standard) && [[[type, type], type]];
  const element = elementOf(type);
  const mixed: Profile[] = [
    [[type, element], type],
    [[element, type], type],
    [[type], element],
  ];
  return [[[type, type], type], ...(standard.edition === '08' ? mixed : [])];
};

const multiply: Family = (type, standard) => {
  const { universalInteger, universalReal } = standard;
  if (type === universalReal)
    return [
      [[type, type], type],
      [[type, universalInteger], type],
      [[universalInteger, type], type],
    ];
  if (type.kind !== 'physical') return isNumeric(type) && [[[type, type], type]];
  return [standard.get('integer'), standard.get('real')].flatMap((factor): Profile[] => [
    [[type, factor], type],
    [[factor, type], type],
  ]);
};

const divide: Family = (type, standard) => {
  if (type === standard.universalReal)
    return [
      [[type, type], type],
      [[type, standard.universalInteger], type],
    ];
  if (type.kind !== 'physical') return isNumeric(type) && [[[type, type], type]];
  return [
    [[type, standard.get('integer')], type],
    [[type, standard.get('real')], type],
    [[type, type], standard.universalInteger],
  ];
};

const concatenate: Family = type => {
  const element = elementOf(type);
  return (
    isVector(type) && [
      [[type, type], type],
      [[type, element], type],
      [[element, type], type],
      [[element, element], type],
    ]
  );
};

const extreme: Family = type => [
  ...(isOrdered(type) ? [[[type, type], type] as const] : []),
  ...(isVector(type) && isScalar(type.element.type) ? [[[type], type.element.type] as const] : []),
];

const toString: Family = (type, standard) => {
  const element = elementOf(type);
  const spelled =
    isVector(type) &&
    isCharacterType(element) &&
    (element === standard.get('character') || element.literals.every(literal => literal[0] === "'"));
  return (isScalar(type) || spelled) && [[[{ name: 'value', class: 'constant', type }], standard.get('string')]];
};

/** An operation of a file type, given its parameters after the file. */
function onFiles(profiles: (file: Parameter, value: Type, standard: StandardTypes) => Profile[]): Family {
  return (type, standard) =>
    type.kind === 'file' && profiles({ name: 'f', class: 'file', type }, type.designated.type, standard);
}

const output = (name: string, type: Type): Parameter => ({ name, class: 'variable', mode: 'out', type });

const families = new Map<string, Family>(
  Object.entries<Family>({
    '"=" "/="': (type, standard) =>
      type.kind !== 'file' && type.kind !== 'protected' && [[[type, type], standard.get('boolean')]],
    '"<" "<=" ">" ">="': (type, standard) => isOrdered(type) && [[[type, type], standard.get('boolean')]],
    '"and" "or" "nand" "nor" "xor" "xnor"': logical,
    '"not"': (type, standard) => (isTwoValued(type, standard) || isLogicVector(type, standard)) && [[[type], type]],
    '"sll" "srl" "sla" "sra" "rol" "ror"': (type, standard) =>
      isLogicVector(type, standard) && [[[type, standard.get('integer')], type]],
    '"+" "-"': type =>
      isNumeric(type) && [
        [[type, type], type],
        [[type], type],
      ],
    '"abs"': type => isNumeric(type) && [[[type], type]],
    '"*"': multiply,
    '"/"': divide,
    '"mod" "rem"': type => (type.kind === 'integer' || type.kind === 'physical') && [[[type, type], type]],
    '"**"': (type, standard) =>
      (type.kind === 'integer' || type.kind === 'real') && [[[type, standard.get('integer')], type]],
    '"&"': concatenate,
    '"??"': (type, standard) => type === standard.get('bit') && [[[type], standard.get('boolean')]],
    '"?=" "?/="': (type, standard) =>
      (type.kind !== 'array' || isVector(type)) &&
      isMatchable(elementOf(type), standard) && [[[type, type], elementOf(type)]],
    '"?<" "?<=" "?>" "?>="': (type, standard) => isMatchable(type, standard) && [[[type, type], type]],
    'minimum maximum': since2008(extreme),
    to_string: since2008(toString),
    deallocate: type => type.kind === 'access' && [[[{ name: 'p', class: 'variable', mode: 'inout', type }]]],
    file_open: onFiles((file, _, standard) => {
      const rest: Parameter[] = [
        file,
        { name: 'external_name', class: 'constant', type: standard.get('string') },
        { name: 'open_kind', class: 'constant', type: standard.get('file_open_kind'), default: 0 },
      ];
      return [[rest], [[output('status', standard.get('file_open_status')), ...rest]]];
    }),
    'file_close flush': onFiles(file => [[[file]]]),
    read: onFiles((file, value, standard) => [
      [[file, output('value', value)]],
      ...(value.kind === 'array'
        ? [[[file, output('value', value), output('length', standard.get('integer'))]] as const]
        : []),
    ]),
    write: onFiles((file, value) => [[[file, { name: 'value', class: 'constant', type: value }]]]),
    endfile: onFiles((file, _, standard) => [[[file], standard.get('boolean')]]),
  }).flatMap(([keys, family]) => keys.split(' ').map(key => [key, family] as const)),
);

export const hasPredefined = (key: string) => families.has(key);

function operation(owner: Type, key: string, [parameters, result]: Profile): SubprogramSymbol {
  const { span } = owner;
  const objects = parameters.map((parameter, position): ObjectDeclaration => {
    const given =
      'kind' in parameter ? { name: position ? 'r' : 'l', class: 'constant' as const, type: parameter } : parameter;
    const { name, type } = given;
    const value =
      given.default === undefined ? undefined : ({ kind: 'number', value: given.default, type, span } as const);
    const mode = given.class === 'file' ? undefined : (given.mode ?? 'in');
    return {
      kind: 'object',
      name,
      key: name,
      span,
      attributes: [],
      class: given.class,
      role: 'parameter',
      mode,
      subtype: baseOf(type),
      value,
    };
  });
  const identity = named({ name: key.replaceAll('"', ''), key, span });
  return new SubprogramSymbol(
    identity,
    objects,
    result && baseOf(result),
    result !== undefined && owner.kind !== 'file',
    owner.home,
    true,
  );
}

const made = new WeakMap<Type, Map<string, readonly SubprogramSymbol[]>>();

/** The operations that the language declares with a type under one name, always the same objects. */
export function predefinedOperations(type: Type, key: string, standard: StandardTypes): readonly SubprogramSymbol[] {
  let byKey = made.get(type);
  if (!byKey) made.set(type, (byKey = new Map()));
  let operations = byKey.get(key);
  if (!operations) {
    const profiles = families.get(key)?.(type, standard) || [];
    byKey.set(key, (operations = profiles.map(profile => operation(type, key, profile))));
  }
  return operations;
}
