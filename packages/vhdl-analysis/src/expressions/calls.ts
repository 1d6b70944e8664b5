import type { Span } from '@gatewright/kernel';
import { fail } from '../faults.ts';
import type { Association, Call, Expression, Type } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { isBuiltIn, type Overload, type SubprogramSymbol } from '../scopes/symbols.ts';
import { type Argument, associate, pairUp } from './associations.ts';
import {
  cheapest,
  costAsParameter,
  describeOperand,
  describeOverload,
  failAmbiguous,
  IMPOSSIBLE,
  type Reading,
  TIE_BREAK,
} from './operands.ts';
import { isUniversal } from '../types/classes.ts';

/** The subprograms and literals that a name could mean. */
export interface Overloads {
  readonly overloads: readonly Overload[];
  /** The object of a protected type whose methods they are. */
  readonly receiver: Expression | undefined;
}

/** A call of a subprogram that is a generic becomes a call of its actual, with the generic's defaults. */
function forwarded(
  formal: SubprogramSymbol,
  actual: SubprogramSymbol,
  associations: readonly Association[],
  span: Span,
): Association[] {
  return formal.parameters.flatMap((parameter, position): Association[] => {
    const given = associations.filter(association => association.formal === parameter);
    if (given.some(({ part, output }) => part || output)) {
      fail(
        'association',
        span,
        `a parameter of the generic \`${formal.name}\` must be associated whole, and without a conversion`,
      );
    }
    const [association = { part: undefined, actual: parameter.value, target: undefined, output: undefined, span }] =
      given;
    return [{ ...association, formal: actual.parameters[position] }];
  });
}

export function functionCall(
  callee: Overload,
  associations: readonly Association[],
  receiver: Expression | undefined,
  span: Span,
): Expression {
  if (callee.kind === 'literal') return { kind: 'number', value: callee.position, type: callee.type, span };
  const { actual } = callee;
  if (actual)
    return functionCall(
      actual,
      actual.kind === 'literal' ? [] : forwarded(callee, actual, associations, span),
      receiver,
      span,
    );
  return { kind: 'call', callee, associations, receiver, type: callee.result?.type as Type, span };
}

function callCost(callee: SubprogramSymbol, given: readonly Argument[]): number {
  const pairs = pairUp(callee.parameters, given);
  if (!pairs) return IMPOSSIBLE;
  // What VHDL-2008 added, such as `to_string`, must not make a call of an older design's own function ambiguous.
  let cost = callee.implicit || isBuiltIn(callee) ? TIE_BREAK : 0;
  // On a literal, the universal `to_string` beats those of the integer types but still not the design's own.
  if (callee.implicit && isUniversal(callee.parameters[0].subtype.type)) cost = 1 + TIE_BREAK / 2;
  for (const { formal, argument, whole } of pairs) {
    // With a conversion, or for a part, the actual need not have the formal's type.
    if (whole && !argument.isOpen) cost += costAsParameter(argument.operand, formal.subtype);
  }
  return cost;
}

const associationsOf = (callee: SubprogramSymbol, given: readonly Argument[], span: Span, scope: Scope) =>
  associate({ owner: callee, role: 'parameter', formals: callee.parameters }, given, span, scope);

export function callReadings(
  { overloads, receiver }: Overloads,
  given: readonly Argument[],
  span: Span,
  scope: Scope | undefined,
): Reading[] {
  const readings: Reading[] = [];
  for (const overload of overloads) {
    if (overload.kind === 'literal') {
      if (given.length) continue;
      readings.push({
        type: overload.type,
        subtype: undefined,
        cost: 0,
        overload,
        build: () => functionCall(overload, [], undefined, span),
      });
      continue;
    }
    const { result } = overload;
    const cost = result ? callCost(overload, given) : IMPOSSIBLE;
    if (!result || cost === IMPOSSIBLE) continue;
    const build = () =>
      functionCall(overload, scope ? associationsOf(overload, given, span, scope) : [], receiver, span);
    readings.push({ type: result.type, subtype: result, cost, overload, build });
  }
  return readings;
}

/** Says why no overload fits. When only one comes near, checking that one gives the most precise message. */
export function failCall(
  { overloads }: Overloads,
  wanted: 'function' | 'procedure',
  given: readonly Argument[],
  span: Span,
  scope: Scope,
): never {
  const { name } = overloads[0];
  const subprograms = overloads.filter((overload): overload is SubprogramSymbol => overload.kind === 'subprogram');
  const rightKind = subprograms.filter(({ result }) => (result ? 'function' : 'procedure') === wanted);
  if (rightKind.length === 0) {
    const is =
      subprograms.length === 0
        ? 'a value'
        : wanted === 'function'
          ? 'a procedure, which gives no value'
          : 'a function, whose result must be used';
    fail('wrong-kind', span, `\`${name}\` is ${is}, and not a ${wanted}`);
  }
  const rightShape = rightKind.filter(({ parameters }) => pairUp(parameters, given));
  const near = rightShape.length ? rightShape : rightKind;
  if (near.length === 1) associationsOf(near[0], given, span, scope);
  const types = given.map(argument => (argument.isOpen ? '`open`' : describeOperand(argument.operand)));
  const shown = near.slice(0, 6);
  return fail('no-overload', span, `no ${wanted} \`${name}\` takes ${types.join(', ') || 'no arguments'}`, {
    help: `there ${near.length === 1 ? 'is' : 'are'} ${shown.map(describeOverload).join(', ')}${near.length > shown.length ? ' and others' : ''}`,
    related: shown
      .filter(overload => !isBuiltIn(overload))
      .map(overload => ({ span: overload.span, message: 'one is declared here' })),
  });
}

export function procedureCall(named: Overloads, given: readonly Argument[], span: Span, scope: Scope): Call {
  const procedures = named.overloads.filter(
    (overload): overload is SubprogramSymbol => overload.kind === 'subprogram' && !overload.result,
  );
  const best = cheapest(procedures, procedure => callCost(procedure, given));
  if (best.length === 0) failCall(named, 'procedure', given, span, scope);
  if (best.length > 1) failAmbiguous(span, best);
  let [callee] = best;
  let associations = associationsOf(callee, given, span, scope);
  while (callee.actual?.kind === 'subprogram')
    [associations, callee] = [forwarded(callee, callee.actual, associations, span), callee.actual];
  return { kind: 'call', callee, associations, receiver: named.receiver };
}
