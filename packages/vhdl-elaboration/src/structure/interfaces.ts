import { type Bus, type Direction, type Span } from '@gatewright/kernel';
import type { Association, ObjectDeclaration, SubtypeDeclaration } from '@gatewright/vhdl-analysis';
import { byFormal, formalSubtype, valueIn, valueOut } from '../expressions/associations.ts';
import { conform } from '../expressions/conforming.ts';
import { evaluate, refuseRunTime } from '../expressions/evaluation.ts';
import type { Machine } from '../machine.ts';
import type { Frame } from '../scope/frames.ts';
import { subtypeOf } from '../scope/subtypes.ts';
import { assignValue } from '../statements/assignments.ts';
import { drive } from '../statements/processes.ts';
import { newSignal } from '../storage/signals.ts';
import { type RuntimeSubtype, constrainedBy, defaultValue, isConstrained, isHardware } from '../values/subtypes.ts';
import { type Value, isStatic, isUnknowable } from '../values/values.ts';

/** Gives generics their values in `frame`. The actuals are read in the current frame. */
export function bindGenerics(
  m: Machine,
  formals: readonly (ObjectDeclaration | SubtypeDeclaration)[],
  associations: readonly Association[],
  frame: Frame,
  span: Span,
): void {
  for (const [i, own] of byFormal(formals, associations).entries()) {
    const formal = formals[i];
    const declared = m.within(frame, () => subtypeOf(m, formal.subtype));
    if (formal.kind === 'subtype') {
      frame.bindings.set(formal, declared);
      continue;
    }
    const fallback = formal.value;
    let value = own.length ? valueIn(m, declared, own) : undefined;
    if (value !== undefined && !isUnknowable(value) && !isStatic(value) && own[0].actual)
      refuseRunTime(m, value, own[0].actual, 'a generic');
    if (fallback && (value === undefined || (isUnknowable(value) && value.problem.code === 'missing-generic')))
      value = m.within(frame, () => conform(m, evaluate(m, fallback, declared), declared, fallback));
    const help = `give it a default or an actual; for the top, \`-g ${formal.name}=VALUE\``;
    value ??= {
      kind: 'unknowable',
      problem: { code: 'missing-generic', message: `the generic \`${formal.name}\` has no value`, span, help },
    };
    frame.bindings.set(formal, m.slot(value, constrainedBy(declared, value)));
  }
}

/** A port of one instance, with its bounds settled. */
export interface FormalPort {
  readonly declaration: ObjectDeclaration;
  readonly direction: Direction;
  readonly subtype: RuntimeSubtype;
  readonly initial: Value | undefined;
  readonly associations: readonly Association[];
}

/** Works out the ports' subtypes in `frame`, where the generics are bound already. */
export function formalPorts(
  m: Machine,
  formals: readonly ObjectDeclaration[],
  all: readonly Association[],
  frame: Frame,
): FormalPort[] {
  return byFormal(formals, all).map((associations, i) => {
    const declaration = formals[i];
    const { mode, value, name, span } = declaration;
    const declared = m.within(frame, () => subtypeOf(m, declaration.subtype));
    let subtype = formalSubtype(m, declared, associations);
    const initial =
      value &&
      m.within(frame, () =>
        conform(m, evaluate(m, value, subtype), associations.length && mode === 'in' ? declared : subtype, value),
      );
    if (initial !== undefined) subtype = constrainedBy(subtype, initial);
    if (!isConstrained(subtype) && !associations.length)
      m.refuse({
        code: 'unconstrained',
        message: `the port \`${name}\` has no bounds, and no actual to take them from`,
        span,
        help: 'give it bounds, or wrap this entity in one that does',
      });
    // A later port may ask for this one's bounds.
    frame.bindings.set(declaration, m.slot(initial ?? defaultValue(subtype), subtype));
    const direction = mode === 'in' ? 'in' : mode === 'inout' || mode === 'linkage' ? 'inout' : 'out';
    return {
      declaration,
      direction,
      subtype,
      initial: associations.length && mode === 'in' && !associations[0].part ? undefined : initial,
      associations,
    };
  });
}

/** The nets that go into a port. An open one has its default. */
export function netsIn(m: Machine, { subtype, initial, associations, direction }: FormalPort): Bus | undefined {
  if (!associations.some(each => each.actual))
    return direction === 'in' && initial !== undefined ? m.codec.encode(initial, subtype) : undefined;
  let nets: Bus = [];
  drive(m, () => {
    m.builder.span = associations[0].span;
    nets = m.codec.encode(valueIn(m, subtype, associations, initial), subtype);
  });
  return nets;
}

/** Makes the nets that come out of a port a driver of its actuals. */
export function netsOut(m: Machine, { subtype, associations }: FormalPort, nets: Bus): void {
  if (!associations.some(each => each.target)) return;
  const slot = m.slot(m.codec.decode(nets, subtype), subtype);
  for (const association of associations)
    drive(m, () => valueOut(m, slot, [association], (target, value) => assignValue(m, target, value)));
}

/** Makes the ports of a block or a component signals of the current module. */
export function connectInPlace(m: Machine, ports: readonly FormalPort[], frame: Frame): void {
  for (const port of ports) {
    const { declaration, direction, subtype, initial, associations } = port;
    if (!isHardware(subtype)) {
      frame.bindings.set(
        declaration,
        m.slot(
          m.unknowable(`the port \`${declaration.name}\` has a type with no hardware form`, declaration.span),
          subtype,
        ),
      );
      continue;
    }
    const signal = newSignal(m, declaration, subtype, initial);
    signal.labelled = false;
    const given = direction === 'out' ? undefined : netsIn(m, port);
    // The wire keeps a constant actual from reading as static within, where it is a signal like any other.
    if (given && direction === 'in') signal.driven.inputs.value = given;
    else if (given) signal.nets = m.module.add('wire', { value: given }, {}, given.length, associations[0].span).output;
    if (direction !== 'in') netsOut(m, port, signal.driven.output);
    frame.bindings.set(declaration, signal);
  }
}
