import type { Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { interpret } from '../expressions/expressions.ts';
import { buildAlone, cheapest, IMPOSSIBLE } from '../expressions/operands.ts';
import { checkOthers, choiceOf } from '../expressions/ranges.ts';
import { fail } from '../faults.ts';
import type { ArrayType, Choice, Expression, Type } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { classOf, describeType, isDiscrete, isStdULogic, isUniversal, isVector, rootObject } from '../types/classes.ts';
import {
  highOf,
  lengthOf,
  lowOf,
  rangeBounds,
  staticNumber,
  staticString,
  subtypeBounds,
  subtypeOf,
} from '../types/static-values.ts';
import { read } from '../expressions/reads.ts';

const isSelectable = (type: Type) => isDiscrete(type) || (isVector(type) && isDiscrete(type.element.type));

function selectorOf(node: Syntax.Expression, scope: Scope): Expression {
  const operand = interpret(node, scope);
  const best = cheapest(operand.readings, ({ type, cost }) => (isSelectable(type) ? cost : IMPOSSIBLE));
  const element = (type: Type) => (type.kind === 'array' ? type.element.type : undefined);
  if (
    best.length > 1 &&
    best.every(({ overload, type }) => overload?.key === '&' && element(type) === element(best[0].type))
  ) {
    const mark = describeType(best[0].type).slice(1, -1);
    scope.run.faults.tolerate(
      node.span,
      `this concatenation could be of several array types; it is read as \`${mark}\``,
      `write \`${mark}'(...)\``,
    );
    return best[0].build();
  }
  return buildAlone(operand, isSelectable, 'an integer, an enumeration or a vector to select by');
}

const spell = (type: Type, value: number) => (type.kind === 'enumeration' ? type.literals[value] : String(value));
const spanOf = (choice: Choice & { kind: 'value' | 'range' }) =>
  choice.kind === 'value' ? choice.value.span : choice.range.span;

function failOverlap(value: string, first: Span, second: Span): never {
  const [earlier, later] = [first, second].sort((a, b) => a.line - b.line || a.column - b.column);
  return fail('choice', later, `${value} is chosen twice`, {
    related: [{ span: earlier, message: 'it is chosen here too' }],
  });
}

function failUncovered(missing: readonly string[], span: Span): never {
  const list = `${missing.slice(0, 4).join(', ')}${missing.length > 4 ? ' and more' : ''}`;
  return fail('choice', span, `no choice covers ${list}`, { help: 'add the missing choices, or `when others`' });
}

function checkScalar(selector: Expression, choices: readonly Choice[], span: Span): void {
  const intervals: { low: number; high: number; span: Span }[] = [];
  let decidable = true;
  for (const choice of choices) {
    const value = choice.kind === 'value' ? staticNumber(choice.value) : undefined;
    const bounds =
      choice.kind === 'range'
        ? rangeBounds(choice.range)
        : value === undefined
          ? undefined
          : { left: value, right: value, ascending: true };
    if (!bounds || choice.kind === 'others') decidable = false;
    else if (lengthOf(bounds)) intervals.push({ low: lowOf(bounds), high: highOf(bounds), span: spanOf(choice) });
  }
  intervals.sort((a, b) => a.low - b.low);
  const { type } = selector;
  intervals.forEach((interval, i) => {
    if (i > 0 && interval.low <= intervals[i - 1].high)
      failOverlap(spell(type, interval.low), intervals[i - 1].span, interval.span);
  });
  const whole = decidable ? subtypeBounds(subtypeOf(selector), 0) : undefined;
  if (!whole) return;
  const missing: string[] = [];
  let next = lowOf(whole);
  for (const { low, high } of [...intervals, { low: highOf(whole) + 1, high: Infinity }]) {
    const last = Math.min(low - 1, highOf(whole));
    if (next <= last) missing.push(next === last ? spell(type, next) : `${spell(type, next)} to ${spell(type, last)}`);
    next = Math.max(next, high + 1);
  }
  if (missing.length) failUncovered(missing, span);
}

function checkVector(
  selector: Expression,
  { element }: ArrayType,
  choices: readonly Choice[],
  span: Span,
  scope: Scope,
): void {
  const text = (elements: readonly number[]) =>
    `"${elements.map(value => spell(element.type, value).replaceAll("'", '')).join('')}"`;
  const bounds = subtypeBounds(subtypeOf(selector), 0);
  let length = bounds && lengthOf(bounds);
  const seen = new Map<string, Span>();
  let decidable = true;
  for (const choice of choices) {
    const elements = choice.kind === 'value' ? staticString(choice.value) : undefined;
    if (!elements || choice.kind !== 'value') {
      decidable = false;
      continue;
    }
    const [at, key] = [choice.value.span, elements.join()];
    if (elements.length !== (length ??= elements.length))
      fail('choice', at, `this choice has ${elements.length} elements, but ${length} are selected on`);
    if (seen.has(key)) failOverlap(text(elements), seen.get(key) as Span, at);
    seen.set(key, at);
  }
  const values = subtypeBounds(element, 0);
  if (!decidable || !values || length === undefined || seen.size >= lengthOf(values) ** length) return;
  // Only '0' and '1' exist in hardware, and they are at positions 2 and 3 of std_ulogic.
  const [low, radix] = isStdULogic(element.type) ? [2, 2] : [lowOf(values), lengthOf(values)];
  const missing: string[] = [];
  for (let code = 0; code < radix ** length && missing.length < 5; code++) {
    const elements = Array.from({ length }, (_, i) => low + (Math.floor(code / radix ** (length - 1 - i)) % radix));
    if (!seen.has(elements.join())) missing.push(text(elements));
  }
  if (missing.length) failUncovered(missing, span);
  scope.run.faults.tolerate(
    span,
    "these choices cover every pattern of '0' and '1', but not values such as 'X'",
    'add `when others`',
  );
}

/** The selector of a case, a selected assignment or a case generate, and the choices of each alternative. */
export function selection(
  node: Syntax.Expression,
  lists: readonly (readonly Syntax.Expression[])[],
  matching: boolean,
  span: Span,
  scope: Scope,
) {
  const selector = read(selectorOf(node, scope), scope);
  const type = isUniversal(selector.type) ? scope.run.standard.get('integer') : selector.type;
  checkOthers(lists);
  const choices = lists.map(list => list.map(choice => choiceOf(choice, scope, type)));
  const all = choices.flat();
  for (const choice of all) {
    const changing = choice.kind === 'value' && ['signal', 'variable'].includes(classOf(choice.value) ?? '');
    if (changing)
      fail(
        'choice',
        choice.value.span,
        `a choice must be a constant, but \`${rootObject(choice.value)?.name}\` can change`,
        { help: 'compare with `if` instead' },
      );
  }
  if (!matching)
    scope.run.faults.attempt(() =>
      type.kind === 'array' ? checkVector(selector, type, all, span, scope) : checkScalar(selector, all, span),
    );
  return { selector, choices };
}
