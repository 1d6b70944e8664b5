// Shapes that designers write and passes look for, which random statements would hardly ever form.
import { type Part, code, joined, optional } from './code.ts';
import { condition, expression, index } from './expressions.ts';
import { clockedIn, placeIn } from './processes.ts';
import type { Named, Scope } from './scope.ts';
import { sequence } from './statements.ts';
import {
  type NamedType,
  STD_LOGIC,
  type Type,
  type VectorType,
  declarationText,
  indexesOf,
  literal,
  randomType,
  rangeText,
  vector,
} from './types.ts';

/** Writes a clocked process. `register` declares a signal for it to drive. */
type Idiom = (scope: Scope, register: (type: Type) => Named, declarations: Part[]) => Part;

const shallow = (scope: Scope): Scope => ({ ...scope, depth: 1 });

const sometimes = (scope: Scope, part: Part): Part =>
  scope.random.chance(50) ? code`if ${condition(shallow(scope))} then\n${part}\nend if;\n` : [part, '\n'];

const stateMachine: Idiom = (scope, register, declarations) => {
  const { random } = scope;
  const literals = random.several(4, 18, i => `state${i}`);
  const type: NamedType = { kind: 'enumeration', name: 'states', literals };
  declarations.push(optional('declaration', declarationText(type)));
  const place = placeIn(shallow(scope), [register(randomType(random, []))], [type], true);
  const action = { ...place, readable: scope.readable, targets: place.targets.slice(0, 1), nesting: 0 };
  const branches = literals.map((state, i) => {
    const jump = random.chance(30) ? code`if ${condition(action)} then v0 := ${random.pick(literals)}; end if;` : '';
    return code`when ${state} =>\n${sequence(action, 1)}v0 := ${literals[(i + 1) % literals.length]};\n${optional('statement', jump)}`;
  });
  return clockedIn(place, code`case v0 is\n${branches}end case;\n`);
};

const delayLine: Idiom = (scope, register, declarations) => {
  const { random } = scope;
  const element = random.pick([STD_LOGIC, vector('unsigned', 2)]);
  const length = random.pick([3, 5, 8, 17, 21, 35]);
  const type: NamedType = { kind: 'array', name: 'stages', element, low: 0, length, ascending: true };
  declarations.push(optional('declaration', declarationText(type)));
  const output = register(element);
  const tap = random.chance(70) ? length - 1 : index(scope, indexesOf(type));
  const shift = code`${output.name} <= v0(${tap});\nv0 := ${expression(scope, element)} & v0(0 to ${length - 2});`;
  return clockedIn(placeIn(scope, [output], [type], true), sometimes(scope, shift));
};

const counters: Idiom = (scope, register) => {
  const { random } = scope;
  const type = vector(random.pick(['unsigned', 'signed']), random.between(2, 14));
  const inner = shallow(scope);
  const actions = random.several(1, 3, () => {
    const step = random.chance(70) ? 1 : expression(inner, vector(type.flavour, random.between(1, type.length)));
    const [sign, load] = [random.pick(['+', '-']), random.chance(33) && expression(inner, type)];
    const [end, test] = [literal(type, random), random.chance(80) && condition(inner)];
    return (name: string): Part =>
      code`if ${test || `${name} = ${end}`} then\n${name} <= ${load || code`${name} ${sign} ${step}`};\n`;
  });
  // Twins start alike only by chance, which is what merging registers has to tell.
  const twins = random.several(1, 2, () => register(type));
  const body = twins.map(({ name }) =>
    optional('statement', [
      joined(
        actions.map(action => action(name)),
        'els',
      ),
      'end if;',
    ]),
  );
  return clockedIn(placeIn(scope, twins, [], true), body);
};

const product: Idiom = (scope, register) => {
  const { random } = scope;
  const flavour = random.pick(['unsigned', 'signed'] as const);
  const [a, b] = [random.between(5, 27), random.between(4, 10)].map(length => vector(flavour, length));
  const output = register(vector(flavour, a.length + b.length));
  const [left, right] = [a, b].map(type => expression(shallow(scope), type));
  const sum = random.pick(['', `${output.name} + `, `${output.name} - `]);
  return clockedIn(
    placeIn(scope, [output], [], true),
    sometimes(scope, code`${output.name} <= ${sum}${flavour}'(${left} * ${right});`),
  );
};

const table: Idiom = (scope, register, declarations) => {
  const { random } = scope;
  const element = vector('std_logic_vector', random.between(4, 18));
  const length = random.pick([32, 64, 100, 128]);
  const type: NamedType = { kind: 'array', name: 'entries', element, low: 0, length, ascending: random.chance(70) };
  const entries = Array.from({ length }, () => literal(element, random)).join(', ');
  declarations.push(optional('declaration', `${declarationText(type)} constant table : entries := (${entries});`));
  const output = register(element);
  const address = code`${scope.arithmetic === 'numeric_std' ? 'to' : 'conv'}_integer(${expression(shallow(scope), vector('unsigned', 7))})`;
  return clockedIn(
    placeIn(scope, [output], [], true),
    sometimes(scope, code`${output.name} <= table(${address} mod ${length});`),
  );
};

export const REGISTER_IDIOMS = [stateMachine, delayLine, counters, counters, product, table];

type VectorSignal = Named & { readonly type: VectorType };

export function generated(scope: Scope, { name, type }: VectorSignal): Part {
  const parameter: Named = { name: 'each', type: { kind: 'integer', ...indexesOf(type) } };
  const inner = { ...scope, depth: Math.min(scope.depth, 2), readable: [...scope.readable, parameter, parameter] };
  return code`${name}_bits : for each in ${rangeText(type)} generate\n${name}(each) <= ${expression(inner, STD_LOGIC)};\nend generate;`;
}

/** Exactly one of its two drivers is on. */
export function sharedBus(scope: Scope, { name, type }: VectorSignal): Part {
  const [on, off] = [condition(scope), "(others => 'Z')"];
  return code`${name} <= ${expression(scope, type)} when ${on} else ${off};\n${name} <= ${off} when ${on} else ${expression(scope, type)};`;
}

/** Operators of which only one is needed at a time. */
export function sharedOperators(scope: Scope, { name, type }: VectorSignal): Part {
  const { random } = scope;
  const inner = shallow(scope);
  const multiplies = random.chance(25);
  const half = type.length >> 1;
  const operands = (length: number) => random.several(2, 3, () => expression(inner, vector(type.flavour, length)));
  const [left, right] = multiplies
    ? [operands(half), operands(type.length - half)]
    : [operands(type.length), operands(type.length)];
  const operation = (): Part =>
    code`${random.pick(left)} ${multiplies ? '*' : random.pick(['+', '-'])} ${random.pick(right)}`;
  return code`${name} <= ${random.several(1, 3, () => code`${operation()} when ${condition(inner)} else `)}${operation()};`;
}
