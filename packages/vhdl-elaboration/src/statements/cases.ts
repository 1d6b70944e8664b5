import { type Net, ONE, ZERO } from '@gatewright/kernel';
import type { Choice, EnumerationType, Expression, StatementOf, Type } from '@gatewright/vhdl-analysis';
import { refuseLength } from '../expressions/conforming.ts';
import { evaluate, refuseRunTime } from '../expressions/evaluation.ts';
import type { Machine } from '../machine.ts';
import { rangeOf } from '../scope/subtypes.ts';
import { isPlainCode } from '../values/encodings.ts';
import {
  type Scalar,
  type Value,
  contains,
  highOf,
  isComposite,
  isStatic,
  isUnknowable,
  lowOf,
} from '../values/values.ts';
import type { Runner } from './execution.ts';

type Alternatives = readonly { readonly choices: readonly Choice[] }[];

const DONT_CARE = 8;

function staticChoice(m: Machine, choice: Expression): Value {
  const value = evaluate(m, choice);
  return isStatic(value) ? value : refuseRunTime(m, value, choice, 'a choice');
}

const partsOf = (value: Value): readonly Value[] => (isComposite(value) ? value.elements : [value]);

function choiceParts(m: Machine, choice: Expression, selector: Value): readonly number[] {
  const parts = partsOf(staticChoice(m, choice));
  if (parts.length !== partsOf(selector).length) refuseLength(m, parts.length, partsOf(selector).length, choice.span);
  return parts as number[];
}

const literalType = (type: Type): EnumerationType =>
  (type.kind === 'array' ? type.element.type : type) as EnumerationType;

/** The alternative that a static value takes, or -1. */
export function staticAlternative(
  m: Machine,
  selector: Value,
  type: Type,
  alternatives: Alternatives,
  matching = false,
): number {
  const given = partsOf(selector) as number[];
  const { codes } = matching ? m.encodings.of(literalType(type)) : { codes: [] };
  const agrees = (a: number, b: number): boolean =>
    matching ? b === DONT_CARE || (isPlainCode(codes[a]) && codes[a] === codes[b]) : a === b;
  const covers = (choice: Choice): boolean => {
    if (choice.kind !== 'value') return choice.kind === 'others' || contains(rangeOf(m, choice.range), given[0]);
    return choice.value.kind === 'number'
      ? agrees(given[0], choice.value.value)
      : choiceParts(m, choice.value, selector).every((part, i) => agrees(given[i], part));
  };
  return alternatives.findIndex(({ choices }) => choices.some(covers));
}

/** A condition for each alternative, no two of which hold together, and whether one of them always does. */
interface Decoding {
  readonly selects: Net[];
  readonly complete: boolean;
}

function refuseOverlap(m: Machine, choice: Exclude<Choice, { kind: 'others' }>): never {
  return m.refuse({
    code: 'overlapping-choices',
    message: 'an earlier choice covers some of the same values',
    span: choice.kind === 'value' ? choice.value.span : choice.range.span,
  });
}

function decodeInteger(m: Machine, selector: Scalar, alternatives: Alternatives): Decoding {
  const [least, most] = typeof selector === 'number' ? [selector, selector] : [selector.low, selector.high];
  const intervals: { low: number; high: number; choice: Exclude<Choice, { kind: 'others' }> }[] = [];
  const test = (choice: Choice): Net => {
    if (choice.kind === 'others') return ZERO;
    const only = choice.kind === 'value' ? (staticChoice(m, choice.value) as number) : 0;
    const bounds = choice.kind === 'range' ? rangeOf(m, choice.range) : { left: only, right: only, ascending: true };
    const [low, high] = [Math.max(least, lowOf(bounds)), Math.min(most, highOf(bounds))];
    if (low > high) return ZERO;
    intervals.push({ low, high, choice });
    if (low === high) return m.integers.equal(selector, low);
    return m.builder.notBit(m.builder.orBit(m.integers.less(selector, low), m.integers.less(high, selector)));
  };
  const selects = alternatives.map(({ choices }) => m.builder.reduce('or', choices.map(test)));
  intervals.sort((a, b) => a.low - b.low);
  for (const [i, { low, choice }] of intervals.entries())
    if (i && low <= intervals[i - 1].high) refuseOverlap(m, choice);
  return { selects, complete: intervals.reduce((sum, { low, high }) => sum + high - low + 1, 0) > most - least };
}

/** For an enumeration or an array of one. A choice that no wires can spell, such as 'Z', is never taken. */
function decodeLiterals(
  m: Machine,
  selector: Value,
  type: EnumerationType,
  alternatives: Alternatives,
  matching: boolean,
): Decoding {
  const { codes, positions, style } = m.encodings.of(type);
  const given = partsOf(selector).map(part => m.codec.scalar(part));
  const bits = given.map(part => (typeof part === 'number' ? undefined : part.bits));
  const patterns = alternatives.flatMap(({ choices }, alternative) =>
    choices.flatMap(choice => {
      if (choice.kind === 'others') return [];
      const range = choice.kind === 'range' ? rangeOf(m, choice.range) : undefined;
      const values =
        choice.kind === 'value'
          ? [choiceParts(m, choice.value, selector)]
          : [...codes.keys()].filter(each => range && contains(range, each)).map(each => [each]);
      return values.map(parts => ({
        alternative,
        choice,
        parts,
        weak: parts.some(part => (positions.get(codes[part]) ?? part) !== part),
      }));
    }),
  );
  const terms: Net[][] = alternatives.map(() => []);
  const seen = new Set<string>();
  const masked: string[] = [];
  let covered = 0;
  // 'H' and 'L' come last, and stand for '1' and '0' only where no choice names those.
  for (const { alternative, choice, parts, weak } of patterns.toSorted((a, b) => Number(a.weak) - Number(b.weak))) {
    const free = parts.map(part => matching && style === 'nine-valued' && part === DONT_CARE);
    const possible = parts.every(
      (part, i) =>
        free[i] ||
        (bits[i]
          ? isPlainCode(codes[part])
          : given[i] === part || (matching && codes[given[i] as number] === codes[part] && isPlainCode(codes[part]))),
    );
    if (!possible && !matching && style === 'nine-valued' && parts.length > 1 && parts.includes(DONT_CARE))
      m.warn({
        code: 'metavalue-comparison',
        message: "a plain `case` takes '-' literally, so this choice never matches",
        span: choice.kind === 'value' ? choice.value.span : undefined,
        help: 'use `case?`',
      });
    if (!possible) continue;
    const key = parts.map((part, i) => (!bits[i] ? '' : free[i] ? '-' : codes[part])).join('');
    const overlaps = (other: string): boolean =>
      [...key].every((bit, i) => bit === other[i] || bit === '-' || other[i] === '-');
    if (seen.has(key) || (key.includes('-') ? [...seen] : masked).some(overlaps)) {
      if (weak) continue;
      refuseOverlap(m, choice);
    }
    seen.add(key);
    if (key.includes('-')) masked.push(key);
    covered += 2 ** (key.split('-').length - 1);
    const cared = [...parts.keys()].filter(i => bits[i] && !free[i]).reverse();
    terms[alternative].push(
      m.builder.equal(
        cared.flatMap(i => bits[i] ?? []),
        cared.flatMap(i => m.codec.code(parts[i], type)),
      ),
    );
  }
  const unknown = bits.filter(Boolean).length;
  return {
    selects: terms.map(each => m.builder.reduce('or', each)),
    complete: unknown < 50 && covered >= positions.size ** unknown,
  };
}

export function executeCase(m: Machine, statement: StatementOf<'case'>, run: Runner): void {
  const { alternatives, matching, span } = statement;
  const { type } = statement.selector;
  const selector = evaluate(m, statement.selector);
  if (isUnknowable(selector)) {
    if (!m.process || m.process.once) m.refuse(selector.problem);
    const conditions = alternatives.map(() => m.codec.placeholder(selector));
    return m.flow.join(
      conditions.slice(1),
      [...alternatives.keys()].map(i => m.flow.branch(conditions[i], () => run(m, alternatives[i].body))),
    );
  }
  if (isStatic(selector)) {
    const taken = alternatives[staticAlternative(m, selector, type, alternatives, matching)];
    if (!taken && !matching)
      m.refuse({
        code: 'out-of-range',
        message: 'no choice covers the value of this selector',
        span: statement.selector.span,
      });
    return run(m, taken?.body ?? []);
  }
  m.builder.span = m.elaboration.userSpan(span);
  const { selects, complete } =
    type.kind === 'integer'
      ? decodeInteger(m, m.codec.scalar(selector), alternatives)
      : decodeLiterals(m, selector, literalType(type), alternatives, matching);
  if (selects.includes(ONE)) return run(m, alternatives[selects.indexOf(ONE)].body);
  const reached = [...selects.keys()].filter(i => selects[i] !== ZERO);
  const others = alternatives.find(({ choices }) => choices.some(choice => choice.kind === 'others'));
  if (!reached.length) return run(m, others?.body ?? []);
  const outcomes = reached.map(i => m.flow.branch(selects[i], () => run(m, alternatives[i].body)));
  const conditions = reached.map(i => selects[i]);
  m.builder.span = m.elaboration.userSpan(span);
  if (complete) conditions.pop();
  else
    outcomes.push(
      m.flow.branch(m.builder.notBit(m.builder.reduce('or', conditions)), () => run(m, others?.body ?? [])),
    );
  m.builder.span = m.elaboration.userSpan(span);
  m.flow.join(conditions, outcomes);
}
