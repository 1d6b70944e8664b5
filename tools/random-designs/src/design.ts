import { type Code, type Part, code, optional } from './code.ts';
import { callOf } from './expressions.ts';
import { REGISTER_IDIOMS, generated, sharedBus, sharedOperators } from './idioms.ts';
import { CLAMP, integerOperation } from './integers.ts';
import {
  clocked,
  combinational,
  concurrent,
  declare,
  declareRegister,
  latch,
  memoryProcess,
  subprogram,
  threeState,
} from './processes.ts';
import { Random } from './random.ts';
import type { Named, Scope } from './scope.ts';
import {
  FLAVOURS,
  type NamedType,
  STD_LOGIC,
  type Type,
  declarationText,
  literal,
  randomNamedTypes,
  randomType,
  subtypeText,
  vector,
} from './types.ts';
import { vectorOperations } from './vectors.ts';

export interface RandomDesign {
  /** Its entity is named `top`. */
  readonly code: Code;
  readonly seed: number;
  readonly std: Scope['std'];
  readonly arithmetic: Scope['arithmetic'];
  readonly powerUp: Scope['powerUp'];
  /** The ports besides `clk`, `clk2`, `rst` and `gate`. */
  readonly inputs: readonly Named[];
  readonly outputs: readonly Named[];
}

/** An entity with its architecture. Logic reads only registers and earlier logic, so it has no loops. */
class Entity {
  readonly outputs: Named[] = [];
  private readonly declarations: Part[] = [];
  private readonly statements: Part[] = [];
  private readonly children: Entity[] = [];
  readonly generic: Named;
  private signalCount = 0;

  constructor(
    private readonly name: string,
    readonly inputs: readonly Named[],
    private scope: Scope,
  ) {
    const { random } = scope;
    const isTop = name === 'top';
    this.addSubprograms();
    const rom = { name: 'rom', type: random.pick(scope.types), isConstant: true };
    this.generic = { name: 'setting', type: randomType(random, scope.types), isConstant: true };
    this.declarations.push(declare('constant', rom, random));
    this.reveal([...inputs, rom, ...(isTop ? [] : [this.generic])]);
    if (isTop && random.chance(10)) this.statements.push(latch(this.scope, this.newSignal()));
    const registers = random.several(0, isTop ? 2 : 1, () =>
      random.several(1, 3, () => this.newSignal(undefined, true)),
    );
    this.reveal(registers.flat());
    if (random.chance(25)) this.addMemory();
    if (isTop && random.chance(45)) this.addIdiom();
    if (isTop && random.chance(25)) this.addInstance();
    random.several(1, isTop ? 3 : 1, () => this.addLogic());
    if (isTop) this.addProbes();
    this.statements.push(...registers.map(driven => clocked(this.scope, driven)));
    if (isTop && random.chance(10))
      this.statements.push(threeState(this.scope, this.newOutput(vector('std_logic_vector', 3))));
  }

  text(context: string): Part {
    const ports = (objects: readonly Named[], mode: string): Part =>
      objects.map(({ name, type }) => optional('port', `${name} : ${mode} ${subtypeText(type)};`));
    return code`${this.children.map(child => optional('unit', child.text(context)))}${context} use work.types.all;
entity ${this.name} is
${this.name === 'top' ? '' : `generic (setting : ${subtypeText(this.generic.type)});\n`}port (
${ports(this.inputs, 'in')}${ports(this.outputs, 'out')}clk, clk2, rst, gate : in std_logic);
end;
architecture random of ${this.name} is
${this.declarations}begin
${this.statements.map(statement => optional('process', statement))}end;`;
  }

  private reveal(objects: readonly Named[]): void {
    this.scope = { ...this.scope, readable: [...this.scope.readable, ...objects] };
  }

  private newOutput(type: Type): Named {
    const output = { name: `y${this.outputs.length}`, type };
    this.outputs.push(output);
    return output;
  }

  /** Most signals are shown on an output. The others leave room to optimise what nobody can see. */
  private newSignal(given?: Type, isRegister = false): Named {
    const { random, functions, types } = this.scope;
    const type =
      given ?? (functions.length > 0 && random.chance(40) ? random.pick(functions).result : randomType(random, types));
    const signal = { name: `s${this.signalCount++}`, type };
    this.declarations.push(
      isRegister ? declareRegister('signal', signal, this.scope) : declare('signal', signal, random),
    );
    if (given || this.outputs.length < 2 || random.chance(80))
      this.statements.push(`${this.newOutput(type).name} <= ${signal.name};`);
    return signal;
  }

  private addSubprograms(): void {
    const { random } = this.scope;
    random.several(0, 3, i => {
      const kind = random.pick(['function', 'function', 'procedure'] as const);
      const { declared, text } = subprogram(this.scope, `${kind}${i}`, kind);
      this.declarations.push(optional('declaration', text));
      this.scope = { ...this.scope, [`${kind}s`]: [...this.scope[`${kind}s`], declared] };
    });
  }

  private addLogic(): void {
    const { random } = this.scope;
    if (random.chance(20)) {
      const write = random.pick([generated, sharedBus, sharedOperators]);
      const flavour = write === sharedBus ? 'std_logic_vector' : random.pick(FLAVOURS.slice(0, 2));
      const signal = { name: `s${this.signalCount++}`, type: vector(flavour, random.between(2, 10)) };
      this.declarations.push(optional('declaration', `signal ${signal.name} : ${subtypeText(signal.type)};`));
      this.statements.push(write(this.scope, signal), `${this.newOutput(signal.type).name} <= ${signal.name};`);
      return this.reveal([signal]);
    }
    const driven = random.several(1, random.pick([1, 2]), () => this.newSignal());
    const isSimple = driven.length === 1 && random.chance(70);
    this.statements.push(
      isSimple ? concurrent(this.scope, driven[0], this.declarations) : combinational(this.scope, driven),
    );
    this.reveal(driven);
  }

  /** Operators and calls wired straight to outputs, since most of what lies deep in a process is masked or seldom run. */
  private addProbes(): void {
    const { random, functions } = this.scope;
    const scope = { ...this.scope, depth: Number(random.chance(30)) };
    const show = (type: Type, value: Part): void =>
      void this.statements.push(code`${this.newOutput(type).name} <= ${value};`);
    const { text, low, high } = integerOperation(scope);
    show({ kind: 'integer', low, high }, text);
    const type = vector(random.pick(FLAVOURS), random.between(2, 8));
    show(type, random.oneOf(...vectorOperations(scope, type)));
    for (const each of functions) if (random.chance(60)) show(each.result, callOf(scope, each));
  }

  private addIdiom(): void {
    const made: Named[] = [];
    const register = (type: Type): Named => made[made.push(this.newSignal(type, true)) - 1];
    this.statements.push(this.scope.random.pick(REGISTER_IDIOMS)(this.scope, register, this.declarations));
    this.reveal(made);
  }

  private addMemory(): void {
    const { random, types } = this.scope;
    const element = randomType(random, types.slice(0, 2));
    const length = random.pick([16, 20, 64, 256]);
    const type: NamedType = {
      kind: 'array',
      name: 'words',
      element,
      low: random.pick([0, 0, 3]),
      length,
      ascending: random.chance(50),
    };
    const memory = { name: 'memory', type, operator: random.pick([':=', '<=', '<='] as const) };
    this.declarations.push(optional('declaration', declarationText(type)));
    if (memory.operator === '<=') this.declarations.push(declare('signal', memory, random));
    const outputs = random.several(1, 2, () => this.newSignal(element));
    this.reveal(outputs);
    this.statements.push(memoryProcess(this.scope, memory, outputs));
    if (memory.operator === '<=' && random.chance(30)) this.reveal([memory]);
  }

  private addInstance(): void {
    const { random, readable } = this.scope;
    const actuals = random.several(2, 4, () => random.pick(readable.filter(({ name }) => name !== 'memory')));
    const inputs = actuals.map(({ type }, i) => ({ name: `a${i}`, type }));
    const child = new Entity('child', inputs, { ...this.scope, readable: [], functions: [], procedures: [] });
    const driven = child.outputs.map(({ type }) => this.newSignal(type));
    const pairs = [...inputs, ...child.outputs].map(({ name }, i) =>
      optional('association', `${name} => ${[...actuals, ...driven][i].name},`),
    );
    this.children.push(child);
    this.statements.push(
      code`instance : entity work.child generic map (${literal(child.generic.type, random)}) port map (\n${pairs}clk => clk, clk2 => clk2, rst => rst, gate => gate);`,
    );
    this.reveal(driven);
  }
}

export function randomDesign(seed: number): RandomDesign {
  const random = new Random(seed);
  const std = random.pick(['93', '08'] as const);
  const arithmetic = random.chance(70) ? 'numeric_std' : 'std_logic_arith';
  const types = randomNamedTypes(random);
  const inputs = [
    STD_LOGIC,
    vector('unsigned', random.between(2, 8)),
    { kind: 'integer', low: random.pick([0, -3, -8, -21]), high: random.pick([1, 7, 12, 31]) } as const,
    ...random.several(2, 3, () => randomType(random, types)),
  ];
  const scope: Scope = {
    random,
    std,
    arithmetic,
    powerUp: random.chance(25) ? 'reset' : 'declared',
    types,
    readable: [],
    functions: [],
    procedures: [],
    depth: random.between(1, 3),
  };
  const top = new Entity(
    'top',
    inputs.map((type, i) => ({ name: `a${i}`, type })),
    scope,
  );
  const libraries = ['std_logic_1164', arithmetic, ...(arithmetic === 'numeric_std' ? [] : ['std_logic_unsigned'])];
  const context = `library ieee; use ${libraries.map(name => `ieee.${name}.all`).join(', ')};`;
  return {
    seed,
    std,
    arithmetic,
    powerUp: scope.powerUp,
    inputs: top.inputs,
    outputs: top.outputs,
    code: code`${context}
package types is
${types.map(type => optional('declaration', declarationText(type)))}${CLAMP.specification};
end;
package body types is
${CLAMP.specification} is begin ${CLAMP.statements} end;
end;
${top.text(context)}`,
  };
}
