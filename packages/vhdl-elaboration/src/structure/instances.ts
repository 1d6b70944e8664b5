import {
  type Attributes,
  type Bus,
  type Cell,
  type Span,
  X,
  pinOutputWidth,
  pinOutputs,
  repeat,
} from '@gatewright/kernel';
import type { Association, Binding, BlockConfiguration, Instance } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { Frame } from '../scope/frames.ts';
import { isHardware } from '../values/subtypes.ts';
import { attributesOf } from './attributes.ts';
import { instantiatePrimitive } from './black-boxes.ts';
import { type FormalPort, bindGenerics, connectInPlace, formalPorts, netsIn, netsOut } from './interfaces.ts';
import { moduleFor } from './modules.ts';
import { addNetlistInstance } from './netlists.ts';

/** Where an instance stands and what it is called. */
export interface Placement {
  readonly name: string;
  readonly span: Span;
  readonly attributes?: Attributes | undefined;
}

/** The frame of an entity's generics, and its ports for one set of actuals. */
export function interfaceOf(
  m: Machine,
  { entity }: Binding,
  generics: readonly Association[],
  ports: readonly Association[],
  span: Span,
): { frame: Frame; ports: FormalPort[] } {
  const frame = new Frame(entity.specialised ? m.frame : m.elaboration.packages);
  bindGenerics(m, entity.generics, generics, frame, span);
  return { frame, ports: formalPorts(m, entity.ports, ports, frame) };
}

/** Adds an instance of an entity, whose inputs are still to be connected. */
export function addInstance(
  m: Machine,
  binding: Binding,
  frame: Frame,
  ports: readonly FormalPort[],
  { name, span, attributes }: Placement,
): Cell<'instance' | 'primitive'> {
  const linked = addNetlistInstance(m, binding, frame, ports, { name, span, attributes });
  if (linked) return linked;
  const add = (): Cell<'instance'> => {
    const module = moduleFor(m, binding, frame, ports, span);
    m.builder.hiddenSize += m.elaboration.sizes.get(module) ?? 0;
    const pins = module.ports.map(({ name: pin, direction, width }) => ({ name: pin, direction, width }));
    const cell = m.module.add('instance', {}, { name, module: module.name, pins }, pinOutputWidth(pins), span);
    cell.attributes = attributes;
    return cell;
  };
  return m.elaboration.externalNames?.addInstance(m, name, add) ?? add();
}

/** Connects the pins of an instance or a primitive to their actuals. */
export function connectPins(
  m: Machine,
  cell: Cell<'instance' | 'primitive'>,
  ports: ReadonlyMap<string, FormalPort>,
): void {
  const outputs = pinOutputs(cell);
  for (const { name, direction, width } of cell.params.pins) {
    const port = ports.get(name);
    const driven: Bus = outputs.get(name) ?? repeat(X, width);
    // An open bidirectional port reads what it drives.
    if (direction !== 'out') cell.inputs[name] = (port && netsIn(m, port)) ?? driven;
    if (direction !== 'in' && port) netsOut(m, port, driven);
  }
}

function instantiateEntity(
  m: Machine,
  binding: Binding,
  generics: readonly Association[],
  associations: readonly Association[],
  placement: Placement,
): void {
  const { frame, ports } = interfaceOf(m, binding, generics, associations, placement.span);
  const cell = addInstance(m, binding, frame, ports, placement);
  connectPins(
    m,
    cell,
    new Map(ports.filter(port => isHardware(port.subtype)).map(port => [port.declaration.name, port])),
  );
}

export function elaborateInstance(m: Machine, instance: Instance, configuration: BlockConfiguration | undefined): void {
  const { component, label, span } = instance;
  const binding = configuration?.instances.has(instance) ? configuration.instances.get(instance) : instance.binding();
  const placement = { name: m.prefix + label.name, span, attributes: attributesOf(m, label) };
  if (!component) {
    if (binding) instantiateEntity(m, binding, instance.generics, instance.ports, placement);
    return;
  }
  const frame = new Frame(m.frame);
  bindGenerics(m, component.generics, instance.generics, frame, span);
  const ports = formalPorts(m, component.ports, instance.ports, frame);
  if (!binding) return instantiatePrimitive(m, instance, component, frame, ports, placement);
  connectInPlace(m, ports, frame);
  m.within(frame, () => instantiateEntity(m, binding, binding.generics, binding.ports, placement));
}
