import type { Token } from '../tokens.ts';
import type { Expression } from '../tree/index.ts';
import { type Output, primitive, restOf, resultOf, type Rule, success, tooDeep } from './combinators.ts';
import { complain, requireEdition, session, spanOf, tolerate } from './session.ts';

const levels = [
  'and or xor xnor nand nor',
  '= /= < <= > >= ?= ?/= ?< ?<= ?> ?>=',
  'sll srl sla sra rol ror',
  '+ - &',
  '* / mod rem',
  '**',
];
const [LOGICAL, ADDING, MULTIPLYING, PRIMARY] = [0, 3, 4, 6];

const table = (entries: [string, number][]) =>
  new Map(
    entries.flatMap(([list, level]) => list.split(' ').map(kind => [kind, { key: `"${kind}"`, level }] as const)),
  );

const binary = table(levels.map((list, level) => [list, level]));
/** With the level of the operand: `-a * b` is `-(a * b)`, and `not a * b` is `(not a) * b`. */
const unary = table([
  ['+ -', MULTIPLYING],
  [`abs not ?? ${levels[LOGICAL]}`, PRIMARY],
]);

function checkChain(earlier: Token, later: Token, level: number): void {
  const associative = earlier.kind === later.kind && later.kind !== 'nand' && later.kind !== 'nor';
  if (level === ADDING || level === MULTIPLYING || (level === LOGICAL && associative)) return;
  complain(later, {
    code: 'syntax',
    message: `\`${later.text}\` cannot follow \`${earlier.text}\` without parentheses, since VHDL gives neither of them precedence`,
    help: `write \`(a ${earlier.text} b) ${later.text} c\` or \`a ${earlier.text} (b ${later.text} c)\``,
  });
}

/** Precedence climbing over `primary`. A chain of operators is read by a loop, however long it is. */
export function operations(primary: Rule<Expression>): Rule<Expression> {
  function operand(first: Token, lowest: number): Output<Expression> {
    const operator = unary.get(first.kind);
    if (!operator) return primary.parse(first);
    if (session.depth >= session.nesting) return tooDeep(first);
    if (operator.level === MULTIPLYING) {
      if (lowest > ADDING) tolerate(first, 'standard VHDL needs parentheses around a sign that follows an operator');
    } else if (first.kind !== 'not' && first.kind !== 'abs') requireEdition('08', `unary \`${first.text}\``, first);
    session.depth++;
    const output = climb(first.next, Math.max(operator.level, lowest));
    session.depth--;
    if (!output.successful) return output;
    const rest = restOf(output);
    return success(first, rest, {
      kind: 'operation',
      operator: operator.key,
      operands: [resultOf(output)],
      span: spanOf(first, rest),
    });
  }

  function climb(first: Token, lowest: number): Output<Expression> {
    const output = operand(first, lowest);
    if (!output.successful) return output;
    let left = resultOf(output);
    let rest = restOf(output);
    let earlier: Token | undefined;
    for (let operator = binary.get(rest.kind); operator && operator.level >= lowest; operator = binary.get(rest.kind)) {
      if (earlier && binary.get(earlier.kind)?.level === operator.level) checkChain(earlier, rest, operator.level);
      if (rest.kind[0] === '?') requireEdition('08', `the operator \`${rest.text}\``, rest);
      earlier = rest;
      const right = climb(rest.next, operator.level + 1);
      if (!right.successful) return right;
      rest = restOf(right);
      left = {
        kind: 'operation',
        operator: operator.key,
        operands: [left, resultOf(right)],
        span: spanOf(first, rest),
      };
    }
    return earlier ? success(first, rest, left) : output;
  }

  return primitive(first => climb(first, LOGICAL));
}
