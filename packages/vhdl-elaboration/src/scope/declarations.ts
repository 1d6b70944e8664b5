import type { Declaration, ObjectDeclaration } from '@gatewright/vhdl-analysis';
import { conform } from '../expressions/conforming.ts';
import { evaluate } from '../expressions/evaluation.ts';
import { isName, referenceTo, viewedAs } from '../expressions/names.ts';
import { checkSize } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { declareFile } from '../standard/files.ts';
import { processVariable } from '../storage/registers.ts';
import { declareSignal } from '../storage/signals.ts';
import { storedArray } from '../storage/stored-arrays.ts';
import { applyAttribute } from '../structure/attributes.ts';
import { type RuntimeSubtype, constrainedBy, defaultValue, isConstrained, isHardware } from '../values/subtypes.ts';
import { BEFORE_PROCESSES, type Slot, type Value } from '../values/values.ts';
import { type Binding, Frame, type ObjectBinding } from './frames.ts';
import { declareType, subtypeOf } from './subtypes.ts';
import { Writes } from './writes.ts';

/** What a declaration stands for here. What a library's package declares is elaborated when it is first used. */
export function bindingOf(m: Machine, declaration: Declaration): Binding {
  const known = m.frame.find(declaration);
  if (known) return known;
  if (declaration.kind === 'object' && declaration.external && m.elaboration.externalNames) {
    const bound = m.elaboration.externalNames.bind(m, declaration, declaration.external);
    m.frame.bindings.set(declaration, bound);
    return bound;
  }
  const isSignal = declaration.kind === 'object' && declaration.class === 'signal';
  const frame = isSignal ? m.rootFrame : m.elaboration.packages;
  if (isSignal && m.elaboration.depth > 1)
    m.warn({
      code: 'package-signal',
      message: `each instance gets its own copy of \`${declaration.name}\`, while in simulation they all share one`,
      span: declaration.span,
      help: 'pass it through ports',
    });
  const { span } = m.builder;
  const { underway } = m.elaboration;
  if (underway.has(declaration))
    m.refuse({
      code: 'not-static',
      message: 'this declaration needs its own value to be worked out',
      span: declaration.span,
    });
  underway.add(declaration);
  try {
    m.within(frame, () => m.apart(undefined, () => declare(m, declaration, undefined)));
  } finally {
    underway.delete(declaration);
  }
  m.builder.span = span;
  return frame.bindings.get(declaration) ?? frame;
}

/**
 * Elaborates a declaration into the current frame. With `writes`, it belongs to an architecture or a process, and a
 * variable keeps its value from one run to the next.
 */
export function declare(m: Machine, declaration: Declaration, writes: Writes | undefined): void {
  const { bindings } = m.frame;
  switch (declaration.kind) {
    case 'object':
      m.builder.span = declaration.span;
      return void bindings.set(declaration, declareObject(m, declaration, writes));
    case 'type':
      if (declaration.type.kind === 'protected') m.elaboration.protectedHomes.set(declaration.type, m.frame);
      return void bindings.set(declaration, declareType(m, declaration));
    case 'subtype':
      return void bindings.set(declaration, subtypeOf(m, declaration.subtype));
    case 'subprogram':
      return void bindings.set(declaration, m.frame);
    case 'attribute-specification':
      return applyAttribute(m, declaration);
    case 'component':
      return;
  }
}

function declareObject(m: Machine, given: ObjectDeclaration, writes: Writes | undefined): ObjectBinding {
  const object = (!given.value && given.full?.()) || given;
  const declared = subtypeOf(m, object.subtype);
  if (object.role === 'alias' && object.value && isName(object.value))
    return viewedAs(m, referenceTo(m, object.value), declared, object.span);
  if (object.class === 'file') return m.slot(declareFile(m, object), declared);
  if (declared.type.kind === 'protected')
    return m.slot(protectedValue(m, declared, writes !== undefined, object.role === 'shared'), declared);
  if (object.class === 'constant' && !object.value)
    m.refuse({
      code: 'no-body',
      message: `the deferred constant \`${object.name}\` gets no value`,
      span: object.span,
      help: 'give it one in the package body',
    });
  if (declared.kind !== 'scalar') checkSize(m, object.name, declared);
  const explicit = object.value && conform(m, evaluate(m, object.value, declared), declared, object.value);
  const subtype = explicit === undefined ? declared : constrainedBy(declared, explicit);
  if (explicit === undefined && !isConstrained(subtype))
    m.refuse({
      code: 'unconstrained',
      message: `\`${object.name}\` needs bounds, as \`${subtype.type.name}\` has none`,
      span: object.span,
    });
  m.builder.span = object.span;
  if (subtype !== declared) checkSize(m, object.name, subtype);
  if (object.class === 'signal' || (object.class === 'variable' && writes))
    return declareStorage(m, object, subtype, explicit, writes);
  return object.role === 'shared' || (m.declaringShared && object.class === 'variable')
    ? unchangingSlot(m, subtype, explicit)
    : m.slot(explicit ?? defaultValue(subtype), subtype);
}

/** An object that has no place in the netlist. Declarations may change it, and processes may not. */
function unchangingSlot(m: Machine, subtype: RuntimeSubtype, explicit: Value | undefined): Slot {
  return { ...m.slot(explicit ?? defaultValue(subtype), subtype), birth: BEFORE_PROCESSES };
}

function declareStorage(
  m: Machine,
  object: ObjectDeclaration,
  subtype: RuntimeSubtype,
  explicit: Value | undefined,
  writes: Writes | undefined,
): ObjectBinding {
  const isTable = subtype.kind === 'array' && !m.encodings.isLogic(subtype.element.type);
  const isSignal = object.class === 'signal';
  const mayBeConstant = !isSignal || (explicit !== undefined && (isTable || subtype.type.kind === 'integer'));
  const written = subtype.kind === 'array' || mayBeConstant ? writes?.to(object) : undefined;
  // What nothing writes is a constant: it can bound a loop, and a big table is never spread into nets.
  if (written?.length === 0 && mayBeConstant) return unchangingSlot(m, subtype, explicit);
  const stored = written && isHardware(subtype) ? storedArray(m, object, subtype, explicit, written) : undefined;
  if (stored) return stored;
  if (isSignal) return declareSignal(m, object, subtype, explicit);
  if (object.role === 'shared' || m.declaringShared) return unchangingSlot(m, subtype, explicit);
  return processVariable(m, object, subtype, explicit);
}

function protectedValue(m: Machine, { type }: RuntimeSubtype, lasting: boolean, shared: boolean): Value {
  const body = type.kind === 'protected' ? type.body() : undefined;
  if (!body) return m.unknowable(`the protected type \`${type.name}\` has no body`);
  const frame = new Frame(m.elaboration.protectedHomes.get(type));
  const writes = lasting ? new Writes(walk => walk.body(body, [])) : undefined;
  const outer = m.declaringShared;
  m.declaringShared ||= shared;
  m.within(frame, () => body.forEach(declaration => declare(m, declaration, writes)));
  m.declaringShared = outer;
  return { kind: 'protected', frame };
}
