import { type Part, code, joined, optional, sorted } from './code.ts';
import { condition, expression, readPath } from './expressions.ts';
import type { Random } from './random.ts';
import { type Named, type Scope, type Subprogram, type Target, pathsOf } from './scope.ts';
import { type Place, selection, sequence } from './statements.ts';
import { type Type, literal, randomType, subtypeText, vector } from './types.ts';
import { sliceOf } from './vectors.ts';

function randomClock(random: Random): { clock: string; edge: string; wait: string } {
  const clock = random.chance(85) ? 'clk' : 'clk2';
  const [level, name] = random.chance(85) ? [1, 'rising'] : [0, 'falling'];
  const edge = random.pick([`${name}_edge(${clock})`, `${clock}'event and ${clock} = '${level}'`]);
  return { clock, edge, wait: `wait until ${clock} = '${level}';` };
}

export const declare = (kind: string, { name, type }: Named, random: Random): Part =>
  optional('declaration', `${kind} ${name} : ${subtypeText(type)} := ${literal(type, random)};`);

export const declareRegister = (kind: string, register: Named, { powerUp, random }: Scope): Part =>
  powerUp === 'declared'
    ? declare(kind, register, random)
    : optional('declaration', `${kind} ${register.name} : ${subtypeText(register.type)};`);

/** A place with some new variables, which have initial values. */
export function placeIn(
  scope: Scope,
  signals: readonly Named[],
  variableTypes: readonly Type[],
  areRegisters = false,
): Place {
  const variables = variableTypes.map((type, i) => ({ name: `v${i}`, type }));
  const targets = (objects: readonly Named[], operator: Target['operator']): Target[] =>
    objects.map(each => ({ ...each, operator }));
  return {
    ...scope,
    readable: [...scope.readable, ...variables],
    targets: [...targets(signals, '<='), ...targets(variables, ':=')],
    loops: [],
    nesting: scope.random.between(1, 2),
    declarations: variables.map(variable =>
      areRegisters ? declareRegister('variable', variable, scope) : declare('variable', variable, scope.random),
    ),
  };
}

export function subprogram(
  scope: Scope,
  name: string,
  kind: 'function' | 'procedure',
): { declared: Subprogram; text: Part } {
  const { random, types } = scope;
  const parameters = random.several(1, 3, i => ({ name: `p${i}`, type: randomType(random, types) }));
  const result = randomType(random, types);
  const list = parameters.map(each => `${each.name} : ${subtypeText(each.type)}`).join('; ');
  const place = placeIn({ ...scope, readable: parameters, depth: 1 }, [], [result, randomType(random, types)]);
  const declared = { name, parameters: parameters.map(each => each.type), result };
  if (kind === 'procedure') {
    const declarations = place.declarations.slice(1);
    const body = sequence({ ...place, declarations });
    return {
      declared,
      text: code`procedure ${name} (${list}; v0 : inout ${subtypeText(result)}) is\n${declarations}begin\n${body}end;`,
    };
  }
  const body = sequence({ ...place, returns: result });
  const text = code`subtype ${name}_result is ${subtypeText(result)};
function ${name} (${list}) return ${name}_result is\n${place.declarations}begin\n${body}return v0;\nend;`;
  return { declared, text };
}

function variableTypes({ random, types, procedures }: Scope): Type[] {
  return random.several(0, 2, () =>
    procedures.length && random.chance(40) ? random.pick(procedures).result : randomType(random, types),
  );
}

/** A process that runs `body`, or random statements, at an edge, with one of the ways to write a reset and an enable. */
export function clockedIn(place: Place, body?: Part): Part {
  const { random, powerUp } = place;
  const { clock, edge, wait } = randomClock(random);
  const free = Number(powerUp === 'declared');
  const reset = place.targets
    .filter(() => !free || random.chance(75))
    .map(({ name, operator, type }) => `${name} ${operator} ${literal(type, random)};`)
    .map(text => (free ? optional('statement', text) : `${text}\n`));
  const run = (): Part => body ?? sequence(place, 4);
  const outside = { ...place, readable: place.readable.filter(({ name }) => !/^v\d/.test(name)) };
  const [list, statements] = random.oneOf<readonly [string, Part]>(
    [free * 3, () => [` (${clock})`, code`if ${edge} then\n${run()}end if;`]],
    [free, () => [` (${clock})`, code`if ${edge} and ${condition(outside)} then\n${run()}end if;`]],
    [2, () => [` (${clock})`, code`if ${edge} then\nif rst = '1' then\n${reset}else\n${run()}end if;\nend if;`]],
    [2, () => [` (${clock}, rst)`, code`if rst = '1' then\n${reset}elsif ${edge} then\n${run()}end if;`]],
    [1, () => [` (${clock}, rst)`, code`if ${edge} then\n${run()}end if;\nif rst = '1' then\n${reset}end if;`]],
    [free, () => ['', code`wait until ${edge};\n${run()}`]],
    [!body && free * 2, () => ['', code`${wait}\n${sequence({ ...place, wait }, 5)}`]],
  );
  return code`process${list}\n${place.declarations}begin\n${statements}\nend process;`;
}

export const clocked = (scope: Scope, signals: readonly Named[]): Part =>
  clockedIn(placeIn(scope, signals, variableTypes(scope), true));

export function combinational(scope: Scope, signals: readonly Named[]): Part {
  const place = placeIn(scope, signals, variableTypes(scope));
  // These cannot be shrunk away, since that would bring in latches and their races.
  const defaults = place.targets.map(
    ({ name, operator, type }) => code`${name} ${operator} ${expression(scope, type)};\n`,
  );
  const body = sequence(place, 4);
  const names = scope.readable.filter(({ isConstant }) => !isConstant).map(({ name }) => name);
  const list = scope.std === '08' ? 'all' : ['rst', names.map(name => sorted('name', '', `, ${name}`))];
  return code`process (${list})\n${place.declarations}begin\n${defaults}${body}end process;`;
}

export function concurrent(scope: Scope, { name, type }: Named, declarations: Part[]): Part {
  if (scope.random.chance(70)) {
    const choices = scope.random.several(0, 2, () => code`${expression(scope, type)} when ${condition(scope)} else `);
    return code`${name} <= ${choices}${expression(scope, type)};`;
  }
  const { selector, choices } = selection(scope, declarations);
  return code`with ${selector} select ${name} <= ${joined(
    choices.map(choice => code`${expression(scope, type)} when ${choice}`),
    ', ',
  )};`;
}

/** Reads and writes words of `memory`, a signal or a variable of the process, and leaves what it read in `outputs`. */
export function memoryProcess(scope: Scope, memory: Target, outputs: readonly Named[]): Part {
  const { random } = scope;
  const [, word] = pathsOf(memory);
  const inner = { ...scope, depth: 1 };
  const guarded = (part: Part): Part =>
    optional('statement', random.chance(60) ? code`if ${condition(inner)} then\n${part}\nend if;` : part);
  const shared = readPath(inner, word);
  const place = (): Part => (random.chance(50) ? shared : readPath(inner, word));
  const write = (): Part => {
    const { type } = word;
    const length = type.kind === 'vector' && random.chance(30) ? random.between(1, type.length) : 0;
    return type.kind === 'vector' && length
      ? code`${sliceOf(inner, place(), type, length)} ${memory.operator} ${expression(inner, vector(type.flavour, length))};`
      : code`${place()} ${memory.operator} ${expression(inner, type)};`;
  };
  const accesses = [...random.several(1, 2, write), ...outputs.map(({ name }) => code`${name} <= ${place()};`)].map(
    guarded,
  );
  const declaration = memory.operator === ':=' ? declare('variable', memory, random) : '';
  const { clock, edge } = randomClock(random);
  // What registers hold before their reset must not get into the memory.
  const guard = scope.powerUp === 'reset' ? " and rst = '0'" : '';
  return code`process (${clock})\n${declaration}begin\nif ${edge}${guard} then\n${random.chance(50) ? accesses : accesses.reverse()}end if;\nend process;`;
}

/** Only inputs reach a latch, and its gate is an input of its own, so that nothing races. */
export function latch(scope: Scope, { name, type }: Named): Part {
  const reset = scope.random.chance(40) ? `${literal(type, scope.random)} when rst = '1' else ` : '';
  return code`${name} <= ${reset}${expression(scope, type)} when gate = '${scope.random.between(0, 1)}';`;
}

/** Drives a `std_logic_vector` port, at once or from a register. */
export function threeState(scope: Scope, { name, type }: Named): Part {
  const choice = code`if ${condition(scope)} then\n${name} <= ${expression(scope, type)};\nelse\n${name} <= (others => 'Z');\nend if;`;
  const { clock, edge } = randomClock(scope.random);
  return scope.random.chance(50)
    ? code`${name} <= ${expression(scope, type)} when ${condition(scope)} else (others => 'Z');`
    : code`process (${clock})\nbegin\nif ${edge} then\n${choice}\nend if;\nend process;`;
}
