import { type Bus, type Direction, type Problem, pinOutputWidth } from '@gatewright/kernel';
import type { ExternalPath, ObjectDeclaration } from '@gatewright/vhdl-analysis';
import { staticNumber } from '../expressions/evaluation.ts';
import { viewedAs } from '../expressions/names.ts';
import type { Machine } from '../machine.ts';
import type { ObjectBinding } from '../scope/frames.ts';
import { subtypeOf } from '../scope/subtypes.ts';
import { toText } from '../standard/images.ts';
import { type Signal, newSignal } from '../storage/signals.ts';
import { type RuntimeSubtype, isConstrained, isHardware } from '../values/subtypes.ts';
import { Hierarchy, type PlacedInstance, type Region, type Unit, folded } from './hierarchy.ts';
import { shapeOf } from './shapes.ts';

/** A path whose indexes are known, from the region where it starts downward. */
interface Route {
  readonly start: Region;
  /** The instances that were left on the way to `start`, innermost first. */
  readonly left: readonly PlacedInstance[];
  readonly steps: readonly string[];
}

interface Found {
  readonly binding: ObjectBinding;
  readonly unit: Unit;
  /** Outermost first. */
  readonly entered: readonly PlacedInstance[];
}

/** A signal that stands for another one, whose instance may not have been elaborated yet. */
interface Probe {
  readonly machine: Machine;
  readonly signal: Signal;
  readonly route: Route;
}

const problemOf = ({ span }: ObjectDeclaration, message: string): Problem => ({ code: 'external-name', message, span });

/** The object at the end of a route, or why there is none. */
function follow({ start, steps }: Route, name: ObjectDeclaration): Found | string {
  let region = start;
  const entered: PlacedInstance[] = [];
  for (const step of steps) {
    const path = region.prefix + folded(step);
    const instance = region.unit.instances.get(path);
    const next = instance ? instance.unit?.regions.get('') : region.unit.regions.get(`${path}.`);
    if (!next) return `there is no block, generate or instance of an entity named \`${step}\` on this path`;
    if (instance) entered.push(instance);
    region = next;
  }
  for (const [declaration, binding] of region.frame.bindings) {
    if (declaration.kind !== 'object' || declaration.key !== name.key || declaration.external) continue;
    if (declaration.class !== name.class) return `\`${name.name}\` is a ${declaration.class}, not a ${name.class}`;
    const [actual, wanted] = [declaration.subtype.type, name.subtype.type];
    if (actual !== wanted) return `\`${name.name}\` is of type \`${actual.name}\`, not \`${wanted.name}\``;
    return { binding: binding as ObjectBinding, unit: region.unit, entered };
  }
  return `nothing named \`${name.name}\` is declared at the end of this path`;
}

function addPort({ machine }: Unit, { declaration, subtype, nets }: Signal, direction: Direction): string {
  const { ports } = machine.module;
  let name = `external_${declaration.name.replace(/[^a-z0-9]/gi, '') || 'signal'}`;
  while (ports.some(port => port.name.toLowerCase() === name.toLowerCase())) name += '_x';
  ports.push({ name, direction, width: nets.length, shape: shapeOf(machine, subtype), span: declaration.span });
  return name;
}

/** Gives an instance the pins for the ports that its module has gained. */
function refreshPins(instance: PlacedInstance): void {
  const { cell, unit, region } = instance;
  const ports = unit?.machine.module.ports;
  if (!cell || !ports || ports.length === cell.params.pins.length) return;
  const { module } = region.unit.machine;
  const pins = ports.map(({ name, direction, width }) => ({ name, direction, width }));
  instance.cell = module.add('instance', cell.inputs, { ...cell.params, pins }, pinOutputWidth(pins), cell.span);
  instance.cell.attributes = cell.attributes;
  module.replace(cell.output, instance.cell.output.slice(0, cell.output.length));
  module.remove(cell);
}

function carryOut(instance: PlacedInstance, signal: Signal, value: Bus): Bus {
  if (!instance.unit) return value;
  const name = addPort(instance.unit, signal, 'out');
  instance.unit.machine.module.add('output', { value }, { name }, 0, signal.declaration.span);
  refreshPins(instance);
  return instance.cell?.output.slice(-value.length) ?? value;
}

function carryIn(instance: PlacedInstance, signal: Signal, value: Bus): Bus {
  if (!instance.unit || !instance.cell) return value;
  const name = addPort(instance.unit, signal, 'in');
  instance.cell.inputs[name] = value;
  return instance.unit.machine.module.add('input', {}, { name }, value.length, signal.declaration.span).output;
}

/** Connects a probe through new ports, or says why that cannot be done. */
function connect({ signal, route }: Probe): string | undefined {
  const { name } = signal.declaration;
  const found = follow(route, signal.declaration);
  if (typeof found === 'string') return found;
  const { binding, unit } = found;
  if (binding.kind === 'stored') return `\`${name}\` is a memory, which only its own architecture can read`;
  if (binding.kind === 'reference') return `\`${name}\` is an alias: name the signal that it stands for`;
  const { codec } = unit.machine;
  let nets = binding.kind === 'signal' ? binding.nets : codec.encode(binding.value, binding.subtype);
  if (signal.subtype.type.kind === 'integer') nets = codec.encode(codec.decode(nets, binding.subtype), signal.subtype);
  if (nets.length !== signal.nets.length) return `\`${name}\` has ${nets.length} bits, not ${signal.nets.length}`;
  const [left, entered] = [route.left.toReversed(), [...found.entered]];
  while (left.length && left[0] === entered[0]) for (const list of [left, entered]) list.shift();
  if (!nets.length) return undefined;
  for (const instance of entered.toReversed()) nets = carryOut(instance, signal, nets);
  for (const instance of left) nets = carryIn(instance, signal, nets);
  signal.driven.inputs.value = nets;
  return undefined;
}

/** VHDL-2008's `<< signal path : subtype >>`. Modules stay unfinished until `link` has given them the ports for it. */
export class ExternalNames extends Hierarchy {
  /** A name that is written twice is one signal, as sensitivity lists and clock edges need it to be. */
  private readonly probes = new Map<string, Probe>();

  bind(m: Machine, name: ObjectDeclaration, path: ExternalPath): ObjectBinding {
    const declared = subtypeOf(m, name.subtype);
    if (name.class === 'variable') m.refuse(problemOf(name, 'the variables of another process have no wires to read'));
    const route = this.routeOf(m, path);
    if (typeof route === 'string') return m.slot({ kind: 'unknowable', problem: problemOf(name, route) }, declared);
    if (name.class === 'signal' && isConstrained(declared)) return this.probe(m, name, declared, route);
    const found = follow(route, name);
    if (typeof found === 'string') m.refuse(problemOf(name, `${found}, or it comes later in the text`));
    const { binding } = found;
    const root = binding.kind === 'reference' ? binding : { root: binding, steps: [] };
    const view = viewedAs(m, { ...root, kind: 'reference', subtype: binding.subtype }, declared, name.span);
    return name.class === 'signal' ? this.probe(m, name, view.subtype, route) : view;
  }

  link(): void {
    for (const probe of this.probes.values()) {
      const { machine, signal } = probe;
      const { declaration, drivers, driven } = signal;
      machine.signals.delete(driven);
      if (drivers.length)
        machine.elaboration.report('error', problemOf(declaration, 'an external name can be read, but not driven'));
      const fault = connect(probe);
      if (fault === undefined) continue;
      // Like any value with no hardware, it is an error only where it drives something.
      driven.inputs.value = machine.codec.encode(
        { kind: 'unknowable', problem: problemOf(declaration, fault) },
        signal.subtype,
      );
    }
    for (const unit of this.units.values()) for (const instance of unit.instances.values()) refreshPins(instance);
  }

  private probe(machine: Machine, name: ObjectDeclaration, subtype: RuntimeSubtype, route: Route): ObjectBinding {
    if (!isHardware(subtype))
      return machine.slot(machine.unknowable(`\`${name.name}\` has a type with no hardware form`, name.span), subtype);
    const places = [machine, route.start].map(each => machine.elaboration.numberOf(each));
    const key = JSON.stringify([places, route.steps.map(folded), name.key, shapeOf(machine, subtype)]);
    const signal = this.probes.get(key)?.signal ?? newSignal(machine, name, subtype, undefined);
    this.probes.set(key, { machine, signal, route });
    return signal;
  }

  private routeOf(m: Machine, { up, labels }: ExternalPath): Route | string {
    const steps = labels.map(({ name, index }) =>
      index ? `${name}(${toText(staticNumber(m, index, 'the index of a generate'), index.type)})` : name,
    );
    let start = this.regionAround(m);
    const left: PlacedInstance[] = [];
    for (let step = 0; start && (up === 'top' ? start.outer || start.unit.instance : step < up); step++) {
      const { outer, unit }: Region = start;
      start = outer ?? unit.instance?.region;
      if (outer || !unit.instance) continue;
      unit.looksOut = true;
      left.push(unit.instance);
    }
    if (!start) return 'this path leads out of the design';
    if (up !== 'top') return { start, left, steps };
    const top = start.unit.machine.module.origin?.name ?? '';
    return folded(steps[0] ?? '') === folded(top)
      ? { start, left, steps: steps.slice(1) }
      : `this path does not start at the top, which is \`${top}\``;
  }
}
