import { apply, kleft, kright, nil, rule, seq } from 'typescript-parsec';
import type { BareStatement, Iteration, Statement } from '../tree/index.ts';
import {
  assertion,
  assignment,
  type AssignmentTail,
  assignmentTails,
  selectedAssignment,
  target,
} from './assignments.ts';
import {
  anyToken,
  choose,
  clause,
  dispatch,
  nested,
  node,
  optional,
  pair,
  repeat,
  repeatUntil,
  type Rule,
  separated,
  since,
  startsWith,
  token,
} from './combinators.ts';
import { choices, discreteRange, expression, identifier, name, upTo } from './expressions.ts';
import { labelled, type Unlabelled } from './labels.ts';
import { ending, semicolon, skippable } from './recovery.ts';
import { requireEdition } from './session.ts';

type Bare = Unlabelled<BareStatement>;

export const statements = rule<string, Statement[]>();

const branch = apply(seq(anyToken, upTo(expression, 'then'), statements), ([, condition, body]) => ({
  condition,
  body,
}));

const ifStatement = apply(
  seq(branch, repeat(startsWith('elsif'), branch), clause('else', statements), ending('if', true)),
  ([first, rest, otherwise, end]): Bare => ({ kind: 'if', branches: [first, ...rest], otherwise, end }),
);

const alternative = node(seq(anyToken, choices, token('=>'), statements), ([, read, , body], span) => ({
  choices: read,
  body,
  span,
}));

const matchingEnd = ending('case ?', true);

const caseStatement = apply(
  seq(
    anyToken,
    optional('?', since('08', '`case?`', anyToken)),
    upTo(expression, 'is'),
    dispatch({ when: repeat(startsWith('when'), alternative) }, '`when`'),
    choose(first => first.next.next.kind === '?', matchingEnd, ending('case', true)),
  ),
  ([, matching, selector, alternatives, end]): Bare => ({
    kind: 'case',
    selector,
    matching: matching !== undefined,
    alternatives,
    end,
  }),
);

export const iteration = (keyword: string): Rule<Iteration> =>
  apply(seq(anyToken, identifier, token('in'), upTo(discreteRange, keyword)), ([, parameter, , range]) => ({
    parameter,
    range,
  }));

const loop = apply(
  seq(
    dispatch<Pick<BareStatement & { kind: 'loop' }, 'condition' | 'iteration'>>(
      {
        while: apply(kright(anyToken, upTo(expression, 'loop')), condition => ({ condition, iteration: undefined })),
        for: apply(iteration('loop'), read => ({ condition: undefined, iteration: read })),
      },
      apply(anyToken, () => ({ condition: undefined, iteration: undefined })),
    ),
    statements,
    ending('loop', true),
  ),
  ([scheme, body, end]): Bare => ({ kind: 'loop', ...scheme, body, end }),
);

const jump = apply(
  seq(anyToken, optional('identifier', identifier), clause('when', expression)),
  ([{ kind }, label, condition]): Bare => ({ kind: kind as 'next' | 'exit', loop: label, condition }),
);

const wait = apply(
  seq(anyToken, clause('on', separated(name, ',')), clause('until', expression), clause('for', expression)),
  ([, on = [], until, timeout]): Bare => ({ kind: 'wait', on, until, timeout }),
);

const returnStatement = apply(
  kright(
    anyToken,
    optional(first => first.kind !== ';', expression),
  ),
  (value): Bare => ({ kind: 'return', value }),
);

const callEnd = choose<undefined>(
  first => first.kind === ';' || first.line > first.previous.line,
  nil(),
  dispatch({}, '`<=`, `:=` or `;`'),
);

const assignmentOrCall = pair(
  target,
  dispatch<AssignmentTail | undefined>(assignmentTails, callEnd),
  semicolon,
  (to, tail): Bare => (tail ? assignment(to, tail) : { kind: 'call', name: to }),
);

const simple = (inside: Rule<Bare>) => skippable(kleft(inside, semicolon));

const statement = dispatch<Bare | undefined>(
  {
    'identifier ( << string': skippable(assignmentOrCall),
    if: ifStatement,
    case: caseStatement,
    'for while loop': loop,
    'next exit': simple(jump),
    return: simple(returnStatement),
    wait: simple(wait),
    null: simple(apply(anyToken, (): Bare => ({ kind: 'null' }))),
    assert: skippable(assertion),
    report: skippable(since('93', 'a report statement', assertion)),
    with: skippable(since('08', 'a selected assignment in a process', selectedAssignment)),
  },
  skippable(dispatch<Bare>({}, 'a sequential statement')),
);

const checked = labelled<BareStatement>(statement, (read, label, first) => {
  if (label && read.kind !== 'loop') requireEdition('93', 'a label on this statement', first);
  if (read.kind === 'assignment' && !read.selector && read.arms[0]?.when.length) {
    requireEdition('08', 'a conditional assignment in a process', first);
  }
});

statements.setPattern(nested(repeatUntil('end else elsif when', checked)));
