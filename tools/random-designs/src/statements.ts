import { type Code, type Part, code, joined, optional } from './code.ts';
import { condition, expression, readPath } from './expressions.ts';
import { type Scope, type Target, deeper, pathsOf } from './scope.ts';
import { type Type, keyOf, literal, numberText, rangeText, subtypeText, vector } from './types.ts';
import { sliceOf } from './vectors.ts';

/** Where a sequential statement stands. */
export interface Place extends Scope {
  readonly targets: readonly Target[];
  /** The labels of the loops around it. */
  readonly loops: readonly string[];
  /** How much deeper statements may nest. */
  readonly nesting: number;
  /** Declarations that the statements need, which are added to as they are made. */
  readonly declarations: Part[];
  readonly returns?: Type;
  /** The wait statement, in a process that may have several. */
  readonly wait?: string;
}

const statement = (part: Part): Code => optional('statement', part);

const within = (place: Place): Place => ({ ...place, nesting: place.nesting - 1 });

export const sequence = (place: Place, most = 3): Part => place.random.several(1, most, () => anyStatement(place));

function assignment(place: Place): Part {
  const { random, std } = place;
  const target = random.pick(place.targets);
  const path = random.chance(40) ? pathsOf(target)[0] : random.pick(pathsOf(target));
  let [name, type] = [readPath(deeper(place), path), path.type];
  if (type.kind === 'vector' && random.chance(30)) {
    const length = random.between(1, type.length);
    [name, type] = [sliceOf(deeper(place), name, type, length), vector(type.flavour, length)];
  }
  // GHDL 2.0 cannot work out `process (all)` around a conditional variable assignment.
  const alternative =
    std === '08' && target.operator === '<=' && random.chance(15)
      ? code` when ${condition(place)} else ${expression(place, type)}`
      : '';
  return code`${name} ${target.operator} ${expression(place, type)}${alternative};`;
}

function ifStatement(place: Place): Part {
  const branches = place.random.several(1, 3, () => code`if ${condition(place)} then\n${sequence(within(place))}`);
  return [joined(branches, 'els'), place.random.chance(50) ? ['else\n', sequence(within(place))] : '', 'end if;'];
}

/** The selector of a case statement or a selected assignment, and choices that cover its values. */
export function selection(scope: Scope, declarations: Part[]): { selector: Part; choices: string[] } {
  const { random } = scope;
  const low = random.between(-3, 2);
  const type = random.pick<Type>([
    vector('std_logic_vector', random.between(1, 4)),
    { kind: 'integer', low, high: low + random.between(1, 9) },
    scope.types[0],
  ]);
  const name = `selector${declarations.length}`;
  declarations.push(optional('declaration', `subtype ${name} is ${subtypeText(type)};`));
  const selector = code`${name}'(${expression(scope, type)})`;
  const all =
    type.kind === 'integer'
      ? Array.from({ length: type.high - low + 1 }, (_, i) => numberText(low + i))
      : [...new Set(Array.from({ length: 12 }, () => literal(type, random).replace(/.*\((.*)\)/, '$1')))];
  const choices: string[] = [];
  while (all.length > 0 && (choices.length === 0 || random.chance(80))) {
    const group = all.splice(0, random.pick([1, 1, 2, 3]));
    choices.push(type.kind === 'integer' && group.length === 3 ? `${group[0]} to ${group[2]}` : group.join(' | '));
  }
  return { selector, choices: type.kind === 'integer' && all.length === 0 ? choices : [...choices, 'others'] };
}

function caseStatement(place: Place): Part {
  const { selector, choices } = selection(place, place.declarations);
  return code`case ${selector} is\n${choices.map(choice => code`when ${choice} =>\n${sequence(within(place), 2)}`)}end case;`;
}

function loop(place: Place): Part {
  const { random, wait, declarations } = place;
  // An empty declaration keeps the labels apart.
  const label = `loop${declarations.push('')}`;
  const inner = { ...within(place), loops: [...place.loops, label] };
  if (wait && random.chance(50))
    return code`${label} : while ${condition(place)} loop\n${wait}\n${sequence(inner)}end loop;`;
  const range = { low: random.between(0, 2), length: random.between(1, 4), ascending: random.chance(60) };
  const parameter = {
    name: `i${place.loops.length}`,
    type: { kind: 'integer', low: range.low, high: range.low + range.length - 1 } as const,
  };
  const body = sequence({ ...inner, readable: [...place.readable, parameter, parameter] });
  return code`${label} : for ${parameter.name} in ${rangeText(range)} loop\n${body}end loop;`;
}

function anyStatement(place: Place): Code {
  const { random, loops, returns, wait, targets, procedures } = place;
  const nests = Number(place.nesting > 0);
  const calls = procedures.flatMap(procedure =>
    targets
      .filter(({ type, operator }) => operator === ':=' && keyOf(type) === keyOf(procedure.result))
      .map(target => ({ procedure, target })),
  );
  const call = (): Part => {
    const { procedure, target } = random.pick(calls);
    // VHDL leaves open whether a composite is passed by reference, so no other actual may be part of the one written.
    const others = { ...place, readable: place.readable.filter(({ name }) => name !== target.name) };
    return code`${procedure.name}(${procedure.parameters.map(type => [expression(others, type), ', '])}${target.name});`;
  };
  return statement(
    random.oneOf<Part>(
      [10, () => assignment(place)],
      [nests * 4, () => ifStatement(place)],
      [nests * 2, () => caseStatement(place)],
      [nests * 2, () => loop(place)],
      [loops.length && 4, () => code`${random.pick(['exit', 'next'])} ${random.pick(loops)} when ${condition(place)};`],
      [calls.length && 3, call],
      [
        returns ? 2 : 0,
        () => code`if ${condition(place)} then return ${returns ? expression(place, returns) : ''}; end if;`,
      ],
      [wait ? 4 : 0, () => wait ?? ''],
    ),
  );
}
