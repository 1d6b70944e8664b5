import { apply, kright, nil, rule, seq } from 'typescript-parsec';
import type { Token } from '../tokens.ts';
import type {
  BareConcurrentStatement,
  ConcurrentStatement,
  Expression,
  GenerateBranch,
  Maps,
  Region,
} from '../tree/index.ts';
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
  dispatch,
  flag,
  kinds,
  nested,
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
import { declarations, declarationStarts } from './declarations.ts';
import { choices, expression, identifier, identifierOf, name, parenthesized, upTo } from './expressions.ts';
import { entityAspect, header, instantiated, maps } from './interfaces.ts';
import { hasLabel, labelled, type Unlabelled } from './labels.ts';
import { ending, semicolon, skippable, unread } from './recovery.ts';
import { iteration, statements } from './sequential.ts';
import { complain, requireEdition, session } from './session.ts';

type Bare = Unlabelled<BareConcurrentStatement>;

export const concurrentStatements = rule<string, ConcurrentStatement[]>();

const sensitivity = parenthesized(
  dispatch<Expression[] | 'all'>(
    {
      all: since(
        '08',
        '`process (all)`',
        apply(anyToken, () => 'all' as const),
      ),
    },
    separated(name, ','),
  ),
);

const processStatement = apply(
  seq(
    anyToken,
    optional('(', sensitivity),
    flag('is'),
    declarations,
    token('begin'),
    statements,
    ending('process', true),
  ),
  ([, list, , inside, , body, end]): Bare => ({ kind: 'process', sensitivity: list, declarations: inside, body, end }),
);

const block = apply(
  seq(
    anyToken,
    optional('(', parenthesized(expression)),
    flag('is'),
    header,
    declarations,
    token('begin'),
    concurrentStatements,
    ending('block', true),
  ),
  ([, guard, , interfaces, inside, , body, end]): Bare => ({
    kind: 'block',
    guard,
    header: interfaces,
    declarations: inside,
    statements: body,
    end,
  }),
);

// Generate statements

const startsDeclarativePart = startsWith(`${declarationStarts} begin`);

function hasDeclarativePart(first: Token): boolean {
  // Without a `begin`, these start a statement: a generate that lacks its label, or PSL.
  if (first.kind === 'for') return first.next.next.kind !== 'in';
  if (first.kind !== 'default' && first.kind !== 'property' && first.kind !== 'sequence')
    return startsDeclarativePart(first);
  const skipped = unread.parse(first);
  return skipped.successful && hasDeclarativePart(skipped.candidates[0].nextToken as Token);
}

const generateBody: Rule<Region> = apply(
  seq(
    optional(hasDeclarativePart, seq(declarations, token('begin'))),
    concurrentStatements,
    optional(
      first => first.kind === 'end' && (first.next.kind === ';' || first.next.kind === 'identifier'),
      seq(anyToken, flag('identifier'), semicolon),
    ),
  ),
  ([part, body]) => ({ declarations: part?.[0] ?? [], statements: body }),
);

const generateEnd = ending('generate', true);

const generateBranch = (when: Rule<Expression[]>): Rule<GenerateBranch> =>
  apply(seq(anyToken, optional(hasLabel, seq(identifier, anyToken)), when, generateBody), ([, label, read, body]) => ({
    label: label?.[0],
    when: read,
    ...body,
  }));

const conditionalBranch = generateBranch(apply(upTo(expression, 'generate'), condition => [condition]));

const ifGenerate = apply(
  seq(
    conditionalBranch,
    repeat(startsWith('elsif'), since('08', '`elsif generate`', conditionalBranch)),
    optional('else', since('08', '`else generate`', generateBranch(apply(token('generate'), () => [])))),
    generateEnd,
  ),
  ([first, rest, last, end]): Bare => ({
    kind: 'if-generate',
    branches: [first, ...rest, ...(last ? [last] : [])],
    end,
  }),
);

const caseGenerate = apply(
  seq(
    anyToken,
    upTo(expression, 'generate'),
    repeat(startsWith('when'), generateBranch(apply(seq(choices, token('=>')), ([read]) => read))),
    generateEnd,
  ),
  ([, selector, branches, end]): Bare => ({ kind: 'case-generate', selector, branches, end }),
);

const forGenerate = apply(seq(iteration('generate'), generateBody, generateEnd), ([scheme, body, end]): Bare => ({
  kind: 'for-generate',
  ...scheme,
  ...body,
  end,
}));

/** `if a then` and `for i in r loop` outside a process deserve better than "expected `generate`". */
function unlessSequential(keyword: string, generate: Rule<Bare>): Rule<Bare> {
  function isSequential(first: Token): boolean {
    let at = first;
    while (at.kind !== keyword && at.kind !== 'generate' && at.kind !== ';' && at.kind !== 'end-of-file') at = at.next;
    if (at.kind !== keyword) return false;
    const help = `put it in a process, or write \`label : ${first.kind} ... generate\` to choose hardware by a constant`;
    complain(first, {
      code: 'syntax',
      message: `\`${first.kind} ... ${keyword}\` can stand only in a process or a subprogram`,
      help,
    });
    return true;
  }
  return choose(isSequential, dispatch<Bare>({}, 'a concurrent statement'), generate);
}

// PSL

const pslDelimiters = kinds('{ -> @ ! next until');
const pslOperators = kinds(
  'always never eventually abort async_abort sync_abort before next_a next_e next_event within',
);
const pslFunctions = kinds('prev stable rose fell onehot onehot0 isunknown countones');

/** An `assert` is PSL's when it uses PSL's operators or functions. */
function isPslAssertion(first: Token): boolean {
  if (session.standard !== '08') return false;
  for (let at = first; at.kind !== ';' && at.kind !== 'report' && at.kind !== 'end-of-file'; at = at.next) {
    if (
      pslDelimiters.has(at.kind) ||
      (at.kind === '|' && at.next.kind === '=>') ||
      (at.kind === '[' && at.next.kind !== 'identifier')
    )
      return true;
    if (at.kind !== 'identifier' || at.previous.kind === "'" || at.previous.kind === '.') continue;
    if (pslOperators.has(at.key) || (pslFunctions.has(at.key) && at.next.kind === '(')) return true;
  }
  return false;
}

const psl = apply(unread, ({ kind, next }): Bare => ({
  kind: 'psl',
  declares: kind === 'property' || kind === 'sequence' ? identifierOf(next) : undefined,
}));

// Statements that start with a name

const namedStatement = pair(
  target,
  dispatch<AssignmentTail | Maps | undefined>(
    { ...assignmentTails, 'generic port': maps, ';': nil() },
    '`<=`, `port map` or `;`',
  ),
  semicolon,
  (named, tail): Bare => {
    if (tail && 'arms' in tail) return assignment(named, tail);
    instantiated(named);
    return tail
      ? { kind: 'instance', unit: { kind: 'component', name: named }, ...tail }
      : { kind: 'call', name: named };
  },
);

const instance = apply(seq(entityAspect, maps, semicolon), ([unit, actuals]): Bare => ({
  kind: 'instance',
  unit,
  ...actuals,
}));

const statement = dispatch<Bare | undefined>(
  {
    'identifier ( <<': skippable(namedStatement),
    process: processStatement,
    block,
    'entity configuration component': skippable(since('93', 'this form of instance', instance)),
    with: skippable(selectedAssignment),
    assert: choose<Bare | undefined>(isPslAssertion, psl, skippable(assertion)),
    'assume assume_guarantee cover restrict restrict_guarantee default property sequence': psl,
    for: unlessSequential('loop', forGenerate),
    if: unlessSequential('then', ifGenerate),
    case: unlessSequential('is', since('08', '`case generate`', caseGenerate)),
  },
  skippable(dispatch<Bare>({}, 'a concurrent statement')),
);

const needsLabel = kinds('instance block for-generate if-generate case-generate');

const checked = labelled<BareConcurrentStatement>(
  dispatch({ postponed: kright(anyToken, statement) }, statement),
  (read, label, first) => {
    if (!label && needsLabel.has(read.kind)) {
      complain(first, {
        code: 'syntax',
        message: `this ${read.kind.replace('-', ' ')} needs a label`,
        help: `write \`some_name : ${first.text} ...\``,
      });
    }
    if (read.kind === 'assignment' && read.matching) requireEdition('08', '`select?`', first);
  },
);

concurrentStatements.setPattern(nested(repeatUntil('end else elsif when', checked)));
