import { type Code, type Part, code, joined, optional, sorted } from './code.ts';
import { condition, expression } from './expressions.ts';
import { CLAMP } from './integers.ts';
import { Random } from './random.ts';
import type { Named, Scope, Subprogram, Target } from './scope.ts';
import { type Place, selection, sequence } from './statements.ts';
import {
  STD_LOGIC,
  type Type,
  declarationText,
  literal,
  randomNamedTypes,
  randomType,
  subtypeText,
  vector,
} from './types.ts';

export interface RandomDesign {
  /** Its entity is named `top`. */
  readonly code: Code;
  readonly std: '93' | '08';
}

const EDGES = ['rising_edge(clk)', "clk'event and clk = '1'"];

const declare = (kind: string, { name, type }: Named, random: Random): Part =>
  optional('declaration', `${kind} ${name} : ${subtypeText(type)} := ${literal(type, random)};`);

/** A place with some new variables, which have initial values. */
function placeIn(
  scope: Scope,
  signals: readonly Named[],
  variableTypes: readonly Type[],
): Place & { variables: Named[] } {
  const variables = variableTypes.map((type, i) => ({ name: `v${i}`, type }));
  const targets = (objects: readonly Named[], operator: Target['operator']): Target[] =>
    objects.map(each => ({ ...each, operator }));
  return {
    ...scope,
    variables,
    readable: [...scope.readable, ...variables],
    targets: [...targets(signals, '<='), ...targets(variables, ':=')],
    loops: [],
    nesting: scope.random.between(1, 2),
    declarations: variables.map(variable => declare('variable', variable, scope.random)),
  };
}

function subprogram(scope: Scope, name: string, kind: 'function' | 'procedure'): { declared: Subprogram; text: Part } {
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

const constants = (targets: readonly Target[], random: Random): Part =>
  targets.map(({ name, operator, type }) => optional('statement', `${name} ${operator} ${literal(type, random)};`));

function clocked(scope: Scope, signals: readonly Named[]): Part {
  const { random } = scope;
  const place = placeIn(scope, signals, variableTypes(scope));
  const edge = random.pick(EDGES);
  const reset = constants(
    place.targets.filter(() => random.chance(75)),
    random,
  );
  const body = (): Part => sequence(place, 4);
  const wait = "wait until clk = '1';";
  const [list, statements] = random.oneOf<readonly [string, Part]>(
    [3, () => [' (clk)', code`if ${edge} then\n${body()}end if;`]],
    [1, () => [' (clk)', code`if ${edge} and ${condition(scope)} then\n${body()}end if;`]],
    [2, () => [' (clk)', code`if ${edge} then\nif rst = '1' then\n${reset}else\n${body()}end if;\nend if;`]],
    [2, () => [' (clk, rst)', code`if rst = '1' then\n${reset}elsif ${edge} then\n${body()}end if;`]],
    [1, () => [' (clk, rst)', code`if ${edge} then\n${body()}end if;\nif rst = '1' then\n${reset}end if;`]],
    [1, () => ['', code`wait until ${edge};\n${body()}`]],
    [2, () => ['', code`${wait}\n${sequence({ ...place, wait }, 5)}`]],
  );
  return code`process${list}\n${place.declarations}begin\n${statements}\nend process;`;
}

function combinational(scope: Scope, signals: readonly Named[]): Part {
  const place = placeIn(scope, signals, variableTypes(scope));
  // These cannot be shrunk away, since that would bring in latches and their races.
  const defaults = place.targets.map(
    ({ name, operator, type }) => code`${name} ${operator} ${expression(scope, type)};\n`,
  );
  const body = sequence(place, 4);
  const names = scope.readable.filter(({ name }) => !name.startsWith('rom')).map(({ name }) => name);
  const list = scope.std === '08' ? 'all' : ['rst', names.map(name => sorted('name', '', `, ${name}`))];
  return code`process (${list})\n${place.declarations}begin\n${defaults}${body}end process;`;
}

function concurrent(scope: Scope, { name, type }: Named, declarations: Part[]): Part {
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

/** The declarations and statements of an architecture. Logic reads only registers and earlier logic, so it has no loops. */
function architecture(
  outer: Scope,
  inputs: readonly Named[],
): { signals: Named[]; declarations: Part[]; statements: Part[] } {
  const { random, types } = outer;
  let scope = outer;
  const declarations: Part[] = [];
  for (const [i, kind] of random
    .several(0, 3, () => random.pick(['function', 'function', 'procedure'] as const))
    .entries()) {
    const { declared, text } = subprogram(scope, `${kind}${i}`, kind);
    declarations.push(optional('declaration', text));
    scope = { ...scope, [`${kind}s`]: [...scope[`${kind}s`], declared] };
  }
  const signals: Named[] = [];
  const newSignals = (most: number): Named[] =>
    random.several(1, most, () => {
      const likely = scope.functions.length > 0 && random.chance(40);
      const signal = {
        name: `s${signals.length}`,
        type: likely ? random.pick(scope.functions).result : randomType(random, types),
      };
      signals.push(signal);
      declarations.push(declare('signal', signal, random));
      return signal;
    });
  const rom = { name: 'rom', type: random.pick(types) };
  declarations.push(declare('constant', rom, random));
  const registers = random.several(0, 2, () => newSignals(3));
  scope = { ...scope, readable: [...inputs, rom, ...registers.flat()] };
  const statements = random.several(1, 3, () => {
    const driven = newSignals(random.pick([1, 2]));
    const text =
      driven.length === 1 && random.chance(70)
        ? concurrent(scope, driven[0], declarations)
        : combinational(scope, driven);
    scope = { ...scope, readable: [...scope.readable, ...driven] };
    return text;
  });
  statements.push(...registers.map(driven => clocked(scope, driven)));
  return { signals, declarations, statements: statements.map(text => optional('process', text)) };
}

export function randomDesign(seed: number): RandomDesign {
  const random = new Random(seed);
  const std = random.pick(['93', '08'] as const);
  const arithmetic = random.chance(70) ? 'numeric_std' : 'std_logic_arith';
  const types = randomNamedTypes(random);
  const inputs = [
    STD_LOGIC,
    vector('unsigned', random.between(2, 8)),
    ...random.several(2, 4, () => randomType(random, types)),
  ].map((type, i) => ({ name: `a${i}`, type }));
  const scope: Scope = {
    random,
    std,
    arithmetic,
    types,
    readable: [],
    functions: [],
    procedures: [],
    depth: random.between(1, 3),
  };
  const { signals, declarations, statements } = architecture(scope, inputs);
  const libraries = ['std_logic_1164', arithmetic, ...(arithmetic === 'numeric_std' ? [] : ['std_logic_unsigned'])];
  const context = `library ieee; use ${libraries.map(name => `ieee.${name}.all`).join(', ')};`;
  const ports = [
    ...inputs.map(({ name, type }) => `${name} : in ${subtypeText(type)};`),
    ...signals.map(({ type }, i) => `y${i} : out ${subtypeText(type)};`),
  ];
  return {
    std,
    code: code`${context}
package types is
${types.map(type => optional('declaration', declarationText(type)))}${CLAMP.specification};
end;
package body types is
${CLAMP.specification} is begin ${CLAMP.statements} end;
end;
${context} use work.types.all;
entity top is
port (
${ports.map(port => optional('port', port))}clk, rst : in std_logic);
end;
architecture random of top is
${declarations}begin
${statements}${signals.map(({ name }, i) => optional('process', `y${i} <= ${name};`))}end;`,
  };
}
