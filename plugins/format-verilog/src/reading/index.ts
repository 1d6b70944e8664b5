import {
  type Definition,
  type Net,
  type Resolve,
  type Run,
  type SourceFile,
  isConstant,
  toBits,
} from '@gatewright/kernel';
import {
  type Connection,
  SourceText,
  Wiring,
  addInstance,
  addMemory,
  damaged,
  unsupported,
} from '@gatewright/netlist-reading';
import { attributesOf, declareAll, settingsOf } from './declarations.ts';
import { Evaluator } from './evaluator.ts';
import { GATES } from './gates.ts';
import { Parser } from './parser.ts';
import { ProcessBuilder } from './processes.ts';
import { THROUGH_YOSYS } from './scanner.ts';
import { type Memory, Scope } from './scope.ts';
import type { Declaration, Expression, Instantiation, ModuleSyntax, Settings, Statement } from './syntax.ts';

class ModuleBuilder {
  private readonly evaluator: Evaluator;
  private readonly signals: readonly Declaration[];
  private readonly inits = new Map<Net, Net>();

  constructor(
    private readonly wiring: Wiring,
    private readonly syntax: ModuleSyntax,
  ) {
    const evaluator = (this.evaluator = new Evaluator(wiring, new Scope()));
    this.signals = declareAll(evaluator, syntax);
    const parameters = syntax.declarations.filter(({ type }) => type === 'parameter');
    const generics = settingsOf(
      evaluator,
      parameters.map(({ name, span }) => ({ name, span, value: { kind: 'name', name, span } })),
    );
    wiring.module.origin = { language: 'verilog', standard: '', name: syntax.name, generics };
    wiring.setAttributes(attributesOf(evaluator, syntax.attributes));
  }

  addContents(resolve: Resolve): void {
    const { evaluator, wiring, syntax, inits } = this;
    for (const { name, span, type, value } of this.signals) {
      const target: Expression = { kind: 'name', name, span };
      if (value && type === 'reg') this.initialise({ kind: 'assignment', target, value, blocking: true });
      else if (value) this.assign(target, value);
    }
    for (const statement of syntax.initials) this.initialise(statement);
    for (const { target, value } of syntax.assignments) this.assign(target, value);
    for (const process of syntax.processes) new ProcessBuilder(evaluator, process, inits).build();
    this.addInstances(resolve);
    for (const named of evaluator.scope.values()) if (named.kind === 'memory') this.addMemory(named);
    for (const [wire, level] of inits) if (!wiring.isDriven(wire)) wiring.drive([wire], [level]);
    wiring.finish();
  }

  private assign(target: Expression, value: Expression): void {
    this.wiring.builder.span = target.span;
    const wires = this.evaluator.targetOf(target, 'wire');
    this.wiring.drive(wires, this.evaluator.assigned(value, wires.length));
  }

  private initialise(statement: Statement): void {
    const { evaluator } = this;
    if (statement.kind === 'block') return statement.statements.forEach(inner => this.initialise(inner));
    if (statement.kind === 'if')
      unsupported(statement.condition.span, 'an `initial` block may only assign constants', THROUGH_YOSYS);
    const { target, value } = statement;
    const memory = evaluator.memoryOf(target);
    const wires = memory ? [] : evaluator.targetOf(target, 'reg');
    const levels = evaluator.assigned(value, memory ? evaluator.vectorOf(target).width : wires.length);
    if (!levels.every(isConstant)) unsupported(value.span, 'an initial value must be a constant with no `z`');
    for (const [i, wire] of wires.entries()) this.inits.set(wire, levels[i]);
    if (!memory || target.kind !== 'select') return;
    const word = evaluator.integer(target.first) - memory.offset;
    if (word < 0 || word >= memory.depth) damaged(target.span, `\`${memory.name}\` has no word at this address`);
    memory.initialWords.set(word, toBits(levels));
  }

  private addInstances(resolve: Resolve): void {
    const { evaluator, wiring, syntax } = this;
    const overrides = new Map<string | undefined, Settings>();
    for (const { name, type } of syntax.instances) {
      if (name !== undefined && overrides.has(name)) damaged(type.span, `two instances are called \`${name}\``);
      overrides.set(name, []);
    }
    for (const override of syntax.overrides) {
      const earlier =
        overrides.get(override.instance) ?? damaged(override.span, `there is no instance \`${override.instance}\``);
      overrides.set(override.instance, [...earlier, override]);
    }
    for (const instance of syntax.instances) {
      const { name, type, attributes } = instance;
      wiring.builder.span = type.span;
      if (instance.isGate) this.addGate(instance);
      else
        addInstance(wiring, resolve, {
          name,
          type: type.name,
          span: type.span,
          connections: instance.connections.map(connection => this.connectionOf(connection)),
          parameters: settingsOf(evaluator, [...instance.parameters, ...(overrides.get(name) ?? [])]),
          attributes: type.name.startsWith('$')
            ? settingsOf(evaluator, attributes, 1)
            : attributesOf(evaluator, attributes),
        });
    }
  }

  private connectionOf({ pin, value, span }: Instantiation['connections'][number]): Connection {
    if (value?.kind !== 'number') return { pin, span, nets: value ? this.evaluator.valueOf(value) : [] };
    // A pin that is given `z` is open.
    return {
      pin,
      span,
      nets: this.evaluator.valueOf({ ...value, bits: value.bits.replaceAll('z', 'x') }),
      unsized: !value.sized,
    };
  }

  private addGate({ type, connections }: Instantiation): void {
    const { evaluator, wiring } = this;
    const gate = GATES.get(type.name);
    const terminals = connections.map(({ pin, value, span }) => {
      const isBit = value && ((value.kind === 'number' && !value.sized) || evaluator.sizeOf(value).width === 1);
      return isBit && typeof pin === 'number' ? value : damaged(span, "a gate's terminals are single bits, in order");
    });
    const outputs = gate?.inputs === undefined ? 1 : terminals.length - gate.inputs;
    if (!gate || outputs < 1 || outputs === terminals.length || (gate.inputs === 2 && outputs > 1))
      damaged(type.span, `this \`${type.name}\` has the wrong number of terminals`);
    const net = gate.output(
      wiring,
      terminals.slice(outputs).map(terminal => evaluator.valueOf(terminal)[0]),
    );
    for (const terminal of terminals.slice(0, outputs)) wiring.drive(evaluator.targetOf(terminal, 'wire'), [net]);
  }

  private addMemory(memory: Memory): void {
    const { wiring } = this;
    const { width, depth, initialWords, reads } = memory;
    const words = Array.from(
      { length: initialWords.size && depth },
      (_, i) => initialWords.get(depth - 1 - i) ?? 'x'.repeat(width),
    );
    wiring.builder.span = memory.span;
    const data = addMemory(wiring.builder, { ...memory, wordWidth: width, init: words.join('') });
    for (const [i, { wires }] of reads.entries()) wiring.drive(wires, data[i]);
  }
}

/** A module that has outputs and nothing to drive them only declares a cell. */
function isStub({ attributes, declarations, assignments, instances, processes, initials }: ModuleSyntax): boolean {
  if (attributes.some(({ name }) => /^(syn_)?black_?box$/.test(name))) return true;
  const isSet = ({ type = '', value }: Declaration): boolean =>
    type.startsWith('supply') || (value !== undefined && !type.includes('param'));
  const isEmpty =
    !declarations.some(isSet) && [assignments, instances, processes, initials].every(items => !items.length);
  return isEmpty && declarations.some(({ direction }) => direction === 'out');
}

export function readVerilog(file: SourceFile, run: Run): Definition[] {
  return new Parser(new SourceText(file)).modules().map(syntax => ({
    name: syntax.name,
    span: syntax.span,
    uses: [...new Set(syntax.instances.filter(({ isGate }) => !isGate).map(({ type }) => type.name))],
    isBlackBox: isStub(syntax),
    build(module, resolve) {
      const builder = new ModuleBuilder(new Wiring(module, run), syntax);
      if (!isStub(syntax)) builder.addContents(resolve);
    },
  }));
}
