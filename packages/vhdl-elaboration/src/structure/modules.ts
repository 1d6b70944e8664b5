import { type Module, type Origin, type Span } from '@gatewright/kernel';
import type { Architecture, Binding } from '@gatewright/vhdl-analysis';
import { STEPS_OF, refuseOverLimit, sizeSoFar, spend, sweptSize } from '../limits.ts';
import { Machine } from '../machine.ts';
import type { Frame } from '../scope/frames.ts';
import { Writes } from '../scope/writes.ts';
import { type Signal, newSignal } from '../storage/signals.ts';
import { refreshInitialContents } from '../storage/stored-arrays.ts';
import { isHardware } from '../values/subtypes.ts';
import { attributesOf, isTrue } from './attributes.ts';
import { finishSignal } from './drivers.ts';
import { extractGroups } from './grouping.ts';
import type { Unit } from './hierarchy.ts';
import type { FormalPort } from './interfaces.ts';
import { declareAll, elaborateStatements } from './regions.ts';
import { shapeOf } from './shapes.ts';

function declarePort(m: Machine, { declaration, direction, subtype, initial }: FormalPort): Signal | undefined {
  const { name, span } = declaration;
  if (!isHardware(subtype)) {
    m.frame.bindings.set(
      declaration,
      m.slot(
        m.unknowable(`the port \`${name}\` is of type \`${subtype.type.name}\`, which has no hardware form`, span),
        subtype,
      ),
    );
    return undefined;
  }
  const signal = newSignal(m, declaration, subtype, initial);
  const width = signal.nets.length;
  m.frame.bindings.set(declaration, signal);
  if (width && direction !== 'out') signal.nets = m.module.add('input', {}, { name }, width, span).output;
  if (width && direction !== 'in') m.module.add('output', { value: signal.driven.output }, { name }, 0, span);
  return signal;
}

export function finish(m: Machine): void {
  for (const signal of m.signals.values()) finishSignal(m, signal);
  for (const stored of m.staleArrays) refreshInitialContents(m, stored);
  const groups = m.groups.map(group => ({ ...group, cells: new Set(m.module.cells.slice(group.start, group.end)) }));
  m.module.sweep();
  for (const { net, problem } of m.codec.placeholders)
    if (m.module.driverOf(net)) m.elaboration.report('error', problem);
  m.elaboration.sizes.set(m.module, sweptSize(m.module) + m.builder.hiddenSize);
  extractGroups(m, groups);
}

function build(
  m: Machine,
  { entity, configuration }: Binding,
  architecture: Architecture,
  ports: readonly FormalPort[],
): void {
  const { module } = m;
  const signals = ports.map(port => declarePort(m, port));
  const writes = new Writes(walk => [entity, architecture].forEach(region => walk.region(region)));
  declareAll(m, entity, writes);
  declareAll(m, architecture, writes);
  for (const [i, signal] of signals.entries()) {
    if (!signal) continue;
    const { declaration, direction, subtype } = ports[i];
    const { name, span } = declaration;
    if (signal.nets.length)
      module.ports.push({
        name,
        direction,
        width: signal.nets.length,
        shape: shapeOf(m, subtype),
        span,
        attributes: signal.attributes,
      });
  }
  const attributes = { ...attributesOf(m, entity), ...attributesOf(m, architecture) };
  if (Object.keys(attributes).length) module.attributes = attributes;
  if (isTrue(attributes.keep_hierarchy)) module.hierarchy = 'keep';
  elaborateStatements(m, entity, undefined);
  elaborateStatements(m, architecture, configuration);
  if (m.elaboration.externalNames) m.elaboration.sizes.set(module, sizeSoFar(m));
  else finish(m);
}

/** What tells one elaboration of an architecture from another. */
function signature(
  m: Machine,
  { entity, configuration }: Binding,
  architecture: Architecture,
  frame: Frame,
  ports: readonly FormalPort[],
): string {
  const { elaboration } = m;
  const parts = [
    [architecture, configuration, entity.specialised ? frame : undefined].map(
      each => each && elaboration.numberOf(each),
    ),
    entity.generics.map(generic => frame.bindings.get(generic)).map(slot => slot?.kind === 'slot' && slot.value),
    ports.map(({ subtype, direction, initial }) => [subtype, direction === 'in' ? undefined : initial]),
  ];
  return JSON.stringify(parts, (key, part: unknown) =>
    ['type', 'resolution', 'index', 'owner', 'fits', 'problem', 'slot', 'frame'].includes(key) ? undefined : part,
  );
}

/** The module of an entity for the generics in `frame`, elaborated when it is first asked for. */
export function moduleFor(
  m: Machine,
  binding: Binding,
  frame: Frame,
  ports: readonly FormalPort[],
  span: Span,
  top?: Partial<Origin>,
): Module {
  const { elaboration } = m;
  const { entity } = binding;
  const architecture =
    entity.architecture(binding.architecture) ??
    m.refuse({
      code: 'no-architecture',
      message: `\`${entity.name}\` has no architecture${binding.architecture ? ` \`${binding.architecture}\`` : ''}`,
      span,
      help: 'add the file that has it to the sources',
    });
  const key = signature(m, binding, architecture, frame, ports);
  const known = elaboration.modules.get(key);
  if (known) return known;
  if (elaboration.depth >= elaboration.limits.instanceDepth)
    refuseOverLimit(m, 'instanceDepth', `instances nest ${elaboration.depth + 1} deep`, span);
  spend(m, STEPS_OF.module, span);
  const module = elaboration.newModule(entity.name);
  module.span = entity.span;
  module.origin = {
    language: 'vhdl',
    standard: entity.standard,
    name: entity.name,
    architecture: architecture.name,
    ...top,
  };
  elaboration.run.progress(`elaborating ${module.name}`);
  elaboration.announce(architecture);
  const { enclosingSize } = elaboration;
  elaboration.enclosingSize += sizeSoFar(m);
  elaboration.depth++;
  let unit: Unit | undefined;
  try {
    elaboration.current = new Machine(elaboration, module, frame);
    unit = elaboration.externalNames?.addUnit(elaboration.current);
    build(elaboration.current, binding, architecture, ports);
  } finally {
    elaboration.enclosingSize = enclosingSize;
    elaboration.depth--;
    elaboration.current = m;
  }
  if (!unit?.looksOut) elaboration.modules.set(key, module);
  return module;
}
