import type { Span } from '@gatewright/kernel';
import type { Association, Call, ObjectDeclaration, Subprogram, SubprogramBody } from '@gatewright/vhdl-analysis';
import { STEPS_OF, refuseOverLimit, spend, stepsThrough } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { declare } from '../scope/declarations.ts';
import { Frame, type ObjectBinding } from '../scope/frames.ts';
import { subtypeOf } from '../scope/subtypes.ts';
import { callPredefined } from '../standard/predefined.ts';
import { assignValue } from '../statements/assignments.ts';
import { executeAll } from '../statements/execution.ts';
import { grouped } from '../structure/grouping.ts';
import { ABSENT } from '../values/merging.ts';
import { frozen } from '../values/steps.ts';
import { constrainedBy, defaultValue } from '../values/subtypes.ts';
import { type Slot, type Value, isUnknowable } from '../values/values.ts';
import { byFormal, formalSubtype, valueIn, valueOut } from './associations.ts';
import { BuiltInContext } from './built-in-calls.ts';
import { conform } from './conforming.ts';
import { evaluate } from './evaluation.ts';
import { isName, read, referenceTo, viewedAs } from './names.ts';

export type CallSite = Call & { readonly span: Span };

/** Tags the scope that `return` leaves. */
export const RETURN = {};

/** The frame that a subprogram's body sees. */
export function homeOf(m: Machine, { callee, receiver, span }: CallSite): Frame {
  if (!receiver) return (m.frame.find(callee) as Frame | undefined) ?? m.elaboration.packages;
  const object = evaluate(m, receiver);
  if (typeof object !== 'number' && object.kind === 'protected') return object.frame;
  return m.refuse(
    isUnknowable(object)
      ? object.problem
      : { code: 'no-hardware', message: 'this protected object is not known at synthesis', span },
  );
}

function bindParameter(
  m: Machine,
  parameter: ObjectDeclaration,
  associations: readonly Association[],
  home: Frame,
  span: Span,
): ObjectBinding {
  const caller = m.frame;
  m.frame = home;
  const declared = subtypeOf(m, parameter.subtype);
  const fallback =
    !associations.length && parameter.value
      ? conform(m, evaluate(m, parameter.value, declared), declared, parameter.value)
      : undefined;
  m.frame = caller;
  if (!associations.length)
    return m.slot(
      fallback ?? defaultValue(declared),
      fallback === undefined ? declared : constrainedBy(declared, fallback),
    );
  const [{ part, actual, target }] = associations;
  const name = part ? undefined : (target ?? actual);
  if (parameter.class === 'signal' && name && isName(name))
    return viewedAs(m, referenceTo(m, name), declared, name.span);
  if (parameter.class === 'signal' && target)
    m.refuse({
      code: 'unsupported',
      message: 'a signal parameter that is written must be associated as a whole',
      span,
    });
  if (actual) {
    const value = valueIn(m, declared, associations);
    return m.slot(value, constrainedBy(declared, value));
  }
  // Simulators pass a composite by reference, and designs rely on the parts that a procedure leaves alone.
  if (name && isName(name) && !associations[0].output && declared.kind !== 'scalar') {
    const reference = viewedAs(m, referenceTo(m, name), declared, name.span);
    return m.slot(read(m, reference, name.span), reference.subtype);
  }
  const subtype = formalSubtype(m, declared, associations);
  return m.slot(defaultValue(subtype), subtype);
}

/** What each parameter stands for during a call. */
export function bindArguments(m: Machine, call: CallSite, home: Frame): ObjectBinding[] {
  const { parameters } = call.callee;
  return byFormal(parameters, call.associations).map((associations, i) =>
    bindParameter(m, parameters[i], associations, home, call.span),
  );
}

/** Copies `out` and `inout` variables back to the caller. */
export function copyBack(m: Machine, call: CallSite, bindings: readonly ObjectBinding[]): void {
  for (const [i, associations] of byFormal(call.callee.parameters, call.associations).entries()) {
    const binding = bindings[i];
    if (binding.kind === 'slot' && call.callee.parameters[i].class === 'variable')
      valueOut(m, binding, associations, (target, value) => assignValue(m, target, value));
  }
}

export function bodyOf(m: Machine, callee: Subprogram, span: Span): SubprogramBody {
  return (
    callee.body() ??
    m.refuse({
      code: 'no-body',
      message: `\`${callee.name}\` has no body`,
      span,
      related: [{ span: callee.span, message: 'it is declared here' }],
      help: 'add the file with its package body to the sources',
    })
  );
}

export function enterCall(m: Machine, { callee, span }: CallSite): void {
  if (++m.callDepth > m.elaboration.limits.recursion)
    refuseOverLimit(m, 'recursion', `calls of \`${callee.name}\` nest ${m.callDepth} deep`, span);
  spend(m, STEPS_OF.call, span);
}

function runBody(m: Machine, call: CallSite, bindings: readonly ObjectBinding[], home: Frame): Value {
  const { callee } = call;
  const body = bodyOf(m, callee, call.span);
  const { frame: caller, result: callerResult } = m;
  const frame = (m.frame = new Frame(home));
  for (let i = 0; i < bindings.length; i++) frame.bindings.set(body.parameters[i], bindings[i]);
  const result: Slot | undefined = (m.result = callee.result && m.slot(ABSENT, subtypeOf(m, callee.result)));
  enterCall(m, call);
  m.flow.open(RETURN);
  for (const declaration of body.declarations) declare(m, declaration, undefined);
  executeAll(m, body.statements);
  m.flow.close();
  m.callDepth--;
  m.frame = caller;
  m.result = callerResult;
  if (result?.value !== ABSENT) return result ? frozen(result.value) : 0;
  const problem = {
    code: 'missing-return',
    message: `\`${callee.name}\` ends without a return statement`,
    span: call.span,
    related: [{ span: callee.span, message: 'it is declared here' }],
  };
  return m.flow.certain ? m.refuse(problem) : { kind: 'unknowable', problem };
}

/** Runs a subprogram on parameters that are bound already. A procedure gives 0. */
export function invoke(m: Machine, call: CallSite, bindings: readonly ObjectBinding[], home: Frame): Value {
  const { callee, span } = call;
  const { elaboration } = m;
  const builtIn = elaboration.builtInOf(callee);
  if (!builtIn) {
    const outerSpan = elaboration.callSpan;
    if (!span.file.startsWith('<')) elaboration.callSpan = span;
    const value = elaboration.groups.has(callee.key)
      ? grouped(m, callee, () => runBody(m, call, bindings, home))
      : runBody(m, call, bindings, home);
    elaboration.callSpan = outerSpan;
    return value;
  }
  m.builder.span = elaboration.userSpan(span);
  const context = new BuiltInContext(m, call, bindings, home);
  const value = context.run(builtIn);
  elaboration.steps += STEPS_OF.call + stepsThrough(value);
  if (!callee.result) return 0;
  if (value === undefined) throw new Error(`the built-in for ${callee.name} gave no result`);
  const caller = m.frame;
  m.frame = home;
  const subtype = subtypeOf(m, callee.result);
  m.frame = caller;
  return conform(m, value, subtype, { span });
}

export function callFunction(m: Machine, call: CallSite): Value {
  const { implicit, home: owner, key } = call.callee;
  if (implicit ? key !== 'endfile' : owner === 'std.standard') return callPredefined(m, call);
  const home = homeOf(m, call);
  const value = invoke(m, call, bindArguments(m, call, home), home);
  m.builder.span = m.elaboration.userSpan(call.span);
  return value;
}

export function callProcedure(m: Machine, call: CallSite): void {
  const home = homeOf(m, call);
  const bindings = bindArguments(m, call, home);
  invoke(m, call, bindings, home);
  if (m.flow.alive) copyBack(m, call, bindings);
}
