import type { Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { fail, failQuietly } from '../faults.ts';
import type { Association, Expression, ObjectDeclaration, Subtype, Type } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import type { Meaning, SubprogramSymbol } from '../scopes/symbols.ts';
import { isUniversal } from '../types/classes.ts';
import { operatorAdvice } from './advice.ts';
import { functionCall } from './calls.ts';
import { interpret } from './expressions.ts';
import {
  buildAs,
  costAsParameter,
  describeOperand,
  IMPOSSIBLE,
  type Operand,
  type Reading,
  readingAs,
  withReadings,
} from './operands.ts';

class OperatorReading implements Reading {
  readonly type: Type;

  constructor(
    readonly overload: SubprogramSymbol,
    readonly subtype: Subtype,
    readonly cost: number,
    private readonly operands: readonly Operand[],
    private readonly span: Span,
  ) {
    this.type = subtype.type;
  }

  buildOn(first: Expression): Expression {
    const { operands, overload } = this;
    const { parameters } = overload;
    const left = passing(first, parameters[0]);
    const associations =
      operands.length > 1 ? [left, passing(buildAs(operands[1], parameters[1].subtype), parameters[1])] : [left];
    return functionCall(overload, associations, undefined, this.span);
  }

  /** Goes down the left operands by a loop, since `a xor b xor c ...` may be thousands deep. */
  build(): Expression {
    const chain: OperatorReading[] = [this];
    for (;;) {
      const { operands, overload } = chain[chain.length - 1];
      const wanted = overload.parameters[0].subtype;
      const left = readingAs(operands[0], wanted);
      if (left instanceof OperatorReading) {
        chain.push(left);
        continue;
      }
      let built = left?.build() ?? buildAs(operands[0], wanted);
      for (let i = chain.length - 1; i >= 0; i--) built = chain[i].buildOn(built);
      return built;
    }
  }
}

const passing = (actual: Expression, formal: ObjectDeclaration): Association => ({
  formal,
  part: undefined,
  actual,
  target: undefined,
  output: undefined,
  span: actual.span,
});

const byLeftType = new WeakMap<readonly Meaning[], Map<Type, readonly Meaning[]>>();

/** Of the hundreds of overloads that `=` may have, the few that take a left operand whose type is settled. */
function narrowed(candidates: readonly Meaning[], { readings }: Operand): readonly Meaning[] {
  if (readings.length !== 1 || isUniversal(readings[0].type)) return candidates;
  const { type } = readings[0];
  let table = byLeftType.get(candidates);
  if (!table) byLeftType.set(candidates, (table = new Map()));
  let taking = table.get(type);
  if (!taking)
    table.set(
      type,
      (taking = candidates.filter(
        candidate => candidate.kind === 'subprogram' && candidate.parameters[0].subtype.type === type,
      )),
    );
  return taking;
}

/** The readings of an operator on these operands; there may be none. */
export function applyOperator(key: string, operands: readonly Operand[], span: Span, scope: Scope): Operand {
  const candidates = narrowed(scope.lookup(key), operands[0]);
  const readings: OperatorReading[] = [];
  let universal: Type | undefined;
  for (let i = 0; i < candidates.length; i++) {
    const candidate = candidates[i];
    if (candidate.kind !== 'subprogram' || candidate.parameters.length !== operands.length || !candidate.result)
      continue;
    let cost = costAsParameter(operands[0], candidate.parameters[0].subtype);
    if (cost !== IMPOSSIBLE && operands.length > 1)
      cost += costAsParameter(operands[1], candidate.parameters[1].subtype);
    if (cost === IMPOSSIBLE) continue;
    readings.push(new OperatorReading(candidate, candidate.result, cost, operands, span));
    if (isUniversal(candidate.result.type)) universal = candidate.result.type;
  }
  // `2**31 - 1` is computed without bounds and converted once, and not in each integer type that is visible.
  const repeatsUniversal = ({ overload, type }: OperatorReading) =>
    overload.implicit && type !== universal && type.kind === universal?.kind;
  return withReadings(span, universal ? readings.filter(reading => !repeatsUniversal(reading)) : readings);
}

function applyOrFail(
  { operator, span }: Syntax.ExpressionOf<'operation'>,
  operands: readonly Operand[],
  scope: Scope,
): Operand {
  const applied = applyOperator(operator, operands, span, scope);
  if (applied.readings.length) return applied;
  if (scope.enclosing(outer => outer.lacks === true || outer.explicit(operator).some(({ kind }) => kind === 'faulty')))
    failQuietly();
  const symbol = operator.slice(1, -1);
  const unused = operands
    .flatMap(({ readings }) => readings.map(({ type }) => type))
    .find(
      type =>
        type.home &&
        !scope.lookup('"="').some(equal => equal.kind === 'subprogram' && equal.parameters[0]?.subtype.type === type),
    );
  const help = unused
    ? `add \`use ${unused.home}.all;\`, which has the operators of \`${unused.name}\``
    : operatorAdvice(symbol, operands);
  return fail('no-overload', span, `there is no \`${symbol}\` for ${operands.map(describeOperand).join(' and ')}`, {
    help,
  });
}

export function operation(node: Syntax.ExpressionOf<'operation'>, scope: Scope): Operand {
  const chain = [node];
  let first = node.operands[0];
  for (; first.kind === 'operation'; first = first.operands[0]) chain.push(first);
  let left = interpret(first, scope);
  for (let i = chain.length - 1; i >= 0; i--) {
    const { operands } = chain[i];
    left = applyOrFail(chain[i], operands.length > 1 ? [left, interpret(operands[1], scope)] : [left], scope);
  }
  return left;
}
