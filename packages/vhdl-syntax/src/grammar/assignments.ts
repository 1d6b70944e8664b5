import { apply, kleft, kright, seq, succ } from 'typescript-parsec';
import type { Arm, Assertion, Assignment, Expression } from '../tree/index.ts';
import {
  anyToken,
  clause,
  dispatch,
  flag,
  optional,
  primitive,
  restOf,
  resultOf,
  type Rule,
  separated,
  success,
  token,
} from './combinators.ts';
import { aggregate, choices, expression, name } from './expressions.ts';
import { semicolon } from './recovery.ts';
import type { Token } from '../tokens.ts';

/** An assignment without its target, which has been read before anything tells it from a call. */
export type AssignmentTail = Pick<Assignment, 'class' | 'guarded' | 'delayMechanism' | 'arms'>;

export const target = dispatch({ '(': aggregate }, name);

const NO_CONDITION: readonly Expression[] = [];

const delayed = seq(anyToken, expression);

/** Written out, since generated netlists are tens of thousands of plain assignments. */
const waveformElement = primitive<Arm['waveform'][number]>(first => {
  const value = expression.parse(first);
  if (!value.successful) return value;
  if (restOf(value).kind !== 'after')
    return success(first, restOf(value), { value: resultOf(value), after: undefined });
  const delay = delayed.parse(restOf(value));
  return delay.successful
    ? success(first, restOf(delay), { value: resultOf(value), after: resultOf(delay)[1] })
    : delay;
});

const waveform = dispatch({ unaffected: apply(anyToken, () => []) }, separated(waveformElement, ','));
const oneValue = apply(expression, value => [{ value, after: undefined }]);

/** A `when` that starts a line and leads to `=>` belongs to a case, and a `;` is missing before it. */
function startsAlternative(when: Token): boolean {
  if (when.line === when.previous.line) return false;
  let depth = 0;
  for (let at = when; at.kind !== ';' && at.kind !== 'else' && at.kind !== 'end-of-file'; at = at.next) {
    if (at.kind === '=>' && depth === 0) return true;
    depth += Number(at.kind === '(') - Number(at.kind === ')');
  }
  return false;
}

function conditional(values: Rule<Arm['waveform']>): Rule<Arm[]> {
  return primitive(first => {
    const arms: Arm[] = [];
    for (let rest = first; ; rest = rest.next) {
      const value = values.parse(rest);
      if (!value.successful) return value;
      rest = restOf(value);
      if (rest.kind !== 'when' || startsAlternative(rest)) {
        const last = { waveform: resultOf(value), when: NO_CONDITION };
        return success(first, rest, arms.length ? [...arms, last] : [last]);
      }
      const condition = expression.parse(rest.next);
      if (!condition.successful) return condition;
      arms.push({ waveform: resultOf(value), when: [resultOf(condition)] });
      rest = restOf(condition);
      if (rest.kind !== 'else') return success(first, rest, arms);
    }
  });
}

const selected = (values: Rule<Arm['waveform']>): Rule<Arm[]> =>
  separated(
    apply(seq(values, token('when'), choices), ([read, , when]) => ({ waveform: read, when })),
    ',',
  );

const delayMechanism = dispatch<unknown>(
  { reject: seq(anyToken, expression, token('inertial')), 'transport inertial': anyToken },
  succ(undefined),
);

function tails(arms: (values: Rule<Arm['waveform']>) => Rule<Arm[]>): Record<'<=' | ':=', Rule<AssignmentTail>> {
  const plain = (kind: Assignment['class']) => (read: Arm[]) => ({
    class: kind,
    guarded: false,
    delayMechanism: false,
    arms: read,
  });
  const forceMode = seq(anyToken, flag('in out'));
  const signal = dispatch<AssignmentTail>(
    {
      'guarded transport inertial reject': apply(
        seq(flag('guarded'), delayMechanism, arms(waveform)),
        ([guarded, mechanism, read]) => ({
          class: 'signal',
          guarded,
          delayMechanism: mechanism !== undefined,
          arms: read,
        }),
      ),
      force: apply(kright(forceMode, arms(oneValue)), plain('force')),
      release: apply(forceMode, () => plain('force')([])),
    },
    apply(arms(waveform), plain('signal')),
  );
  return {
    '<=': clause('<=', signal) as Rule<AssignmentTail>,
    ':=': clause(':=', apply(arms(oneValue), plain('variable'))) as Rule<AssignmentTail>,
  };
}

export const assignmentTails = tails(conditional);

export function assignment(to: Expression, tail: AssignmentTail, selector?: Expression, matching = false): Assignment {
  const { guarded, arms } = tail;
  return {
    kind: 'assignment',
    class: tail.class,
    target: to,
    guarded,
    delayMechanism: tail.delayMechanism,
    selector,
    matching,
    arms,
  };
}

export const selectedAssignment: Rule<Assignment> = apply(
  seq(
    anyToken,
    expression,
    token('select'),
    optional('?', anyToken),
    target,
    dispatch(tails(selected), '`<=`'),
    semicolon,
  ),
  ([, selector, , matching, to, tail]) => assignment(to, tail, selector, matching !== undefined),
);

export const assertion: Rule<Assertion> = apply(
  kleft(seq(clause('assert', expression), clause('report', expression), clause('severity', expression)), semicolon),
  ([condition, report, severity]) => ({ kind: 'assert', condition, report, severity }),
);
