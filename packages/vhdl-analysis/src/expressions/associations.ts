import { didYouMean, type Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declaredHere, fail } from '../faults.ts';
import type { Association, Expression, Named, ObjectDeclaration } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { checkTarget } from '../statements/targets.ts';
import { areCloselyRelated, baseOf, classOf, describeType } from '../types/classes.ts';
import { interpret } from './expressions.ts';
import { type Denotation, denote, valueOf } from './names.ts';
import { buildAlone, buildAs, type Operand } from './operands.ts';
import { read, requireStatic } from './reads.ts';

/** One element between a name's parentheses. It is interpreted once, however many overloads try it. */
export class Argument {
  readonly formal: Syntax.Expression | undefined;
  readonly actual: Syntax.Expression;
  readonly isOpen: boolean;
  private denoted: Denotation | undefined;
  private value: Operand | undefined;

  constructor(
    { choices, value }: Syntax.Element,
    private readonly scope: Scope,
  ) {
    if (choices.length > 1) fail('association', choices[1].span, 'an association has only one formal');
    this.formal = choices[0];
    this.actual = value;
    this.isOpen = value.kind === 'open';
  }

  get denotation(): Denotation {
    return (this.denoted ??= denote(this.actual, this.scope));
  }

  get operand(): Operand {
    return (this.value ??= valueOf(this.denotation, this.actual));
  }
}

export const argumentsOf = (elements: readonly Syntax.Element[] | undefined, scope: Scope) =>
  (elements ?? []).map(element => new Argument(element, scope));

export interface Formals {
  readonly owner: Named;
  readonly role: 'generic' | 'port' | 'parameter';
  readonly formals: readonly ObjectDeclaration[];
}

interface Pair {
  readonly formal: ObjectDeclaration;
  readonly argument: Argument;
  /** The formal is named whole and without a conversion. */
  readonly whole: boolean;
  readonly converted: boolean;
}

function rootOf(name: Syntax.Expression): Syntax.Expression {
  let at = name;
  while (at.kind === 'apply' || at.kind === 'selected') at = at.prefix;
  return at;
}

function pairByName(
  find: (key: string) => ObjectDeclaration | undefined,
  argument: Argument,
  written: Syntax.Expression,
): Pair | undefined {
  const rooted = (name: Syntax.Expression) => {
    const root = rootOf(name);
    return root.kind === 'identifier' ? find(root.key) : undefined;
  };
  const direct = rooted(written);
  if (direct) return { formal: direct, argument, whole: written.kind === 'identifier', converted: false };
  const inner =
    written.kind === 'apply' && written.elements.length === 1 ? rooted(written.elements[0].value) : undefined;
  return inner && { formal: inner, argument, whole: false, converted: true };
}

/** The formal of each argument; undefined unless the arguments suit the formals in number and names. */
export function pairUp(formals: readonly ObjectDeclaration[], given: readonly Argument[]): Pair[] | undefined {
  const pairs: Pair[] = [];
  for (let position = 0; position < given.length; position++) {
    const argument = given[position];
    const pair = argument.formal
      ? pairByName(key => formals.find(formal => formal.key === key), argument, argument.formal)
      : formals[position] && { formal: formals[position], argument, whole: true, converted: false };
    if (!pair) return undefined;
    pairs.push(pair);
  }
  return formals.every(formal => formal.value || pairs.some(pair => pair.formal === formal)) ? pairs : undefined;
}

/** A name that no design can spell stands for the formal, so that the same name in an index means what it does outside. */
const FORMAL = ' formal';

function markRoot(name: Syntax.Expression): Syntax.Expression {
  if (name.kind === 'apply' || name.kind === 'selected') return { ...name, prefix: markRoot(name.prefix) };
  return name.kind === 'identifier' ? { ...name, key: FORMAL } : name;
}

/** What the formal's side says: a part of the formal, and a conversion of what comes out of it. */
function formalSide(
  { formal, argument, whole, converted }: Pair,
  scope: Scope,
): { part?: Expression; convert?: Operand } {
  const written = argument.formal;
  if (whole || !written) return {};
  const inner = scope.child('interface');
  inner.add(FORMAL, formal);
  const name = markRoot(converted && written.kind === 'apply' ? written.elements[0].value : written);
  const part = name.kind === 'identifier' ? undefined : buildAlone(interpret(name, inner));
  if (!converted || written.kind !== 'apply') return { part };
  return { part, convert: interpret({ ...written, elements: [{ choices: [], value: name }] }, inner) };
}

/** The name inside a conversion on the actual's side. */
function unconverted(actual: Expression): Expression {
  if (actual.kind === 'conversion') return actual.operand;
  return (actual.kind === 'call' && actual.associations.length === 1 && actual.associations[0].actual) || actual;
}

function associateOne(pair: Pair, role: Formals['role'], scope: Scope): Association {
  const { formal, argument } = pair;
  const { span } = argument.actual;
  const { part, convert } = formalSide(pair, scope);
  const wanted = part?.type ?? formal.subtype;
  const reads = formal.mode !== 'out' && formal.mode !== 'buffer';
  const writes = formal.mode !== 'in' && formal.mode !== undefined;
  if (!writes) {
    if (convert)
      fail(
        'association',
        span,
        `nothing comes out of \`${formal.name}\`, so a conversion belongs on the actual's side`,
      );
    const actual = buildAs(argument.operand, wanted);
    // A conversion on a formal's side takes that formal as its argument, whatever its mode.
    if (scope.explicit(FORMAL).length === 0) read(actual, scope);
    if (role === 'generic') requireStatic(actual, 'a generic');
    if (role === 'parameter' && formal.class !== 'constant' && classOf(actual) !== formal.class) {
      fail(
        'association',
        span,
        `\`${formal.name}\` is a ${formal.class} parameter, so its actual must be a ${formal.class}`,
        { related: declaredHere(formal) },
      );
    }
    return { formal, part, actual, target: undefined, output: undefined, span };
  }
  const written = convert && !reads ? buildAlone(argument.operand) : buildAs(argument.operand, wanted);
  const target = unconverted(written);
  let output = convert && buildAs(convert, target.type);
  if (!output && target !== written && classOf(target)) {
    const problem = `data comes out of \`${formal.name}\`, so a conversion belongs on its side`;
    const help = `write \`${describeType(target.type).slice(1, -1)}(${formal.name}) => ...\``;
    if (written.kind !== 'conversion' || !areCloselyRelated(written.type, target.type))
      fail('association', span, problem, { help });
    scope.run.faults.tolerate(span, problem, help);
    const operand = part ?? { kind: 'object', object: formal, type: formal.subtype.type, span };
    output = { kind: 'conversion', subtype: baseOf(target.type), operand, type: target.type, span };
  }
  for (
    let name = target;
    role === 'port' && (name.kind === 'index' || name.kind === 'slice' || name.kind === 'field');
    name = name.prefix
  ) {
    if (name.kind === 'index') for (const index of name.indexes) requireStatic(index, 'what an output is wired to');
  }
  if (target.kind === 'array-aggregate' || target.kind === 'record-aggregate') {
    const isPlain = target.kind === 'record-aggregate' || target.elements.every(({ choices }) => choices.length === 0);
    const problem = `standard VHDL does not let an aggregate take what comes out of \`${formal.name}\``;
    const help = `associate each part, as in \`${formal.name}(0) => ...\``;
    // The FPGA Express manual allows it in a port map.
    if (role !== 'port' || reads || !isPlain) fail('association', span, problem, { help });
    scope.run.faults.tolerate(span, problem, help);
  }
  if (formal.mode !== 'linkage') checkTarget(target, formal.class, `\`${formal.name}\``);
  return { formal, part, actual: reads ? written : undefined, target, output, span };
}

function pairOrFail(
  { owner, role, formals }: Formals,
  byKey: Map<string, ObjectDeclaration>,
  argument: Argument,
  position: number,
): Pair {
  const written = argument.formal;
  if (!written) {
    if (formals[position]) return { formal: formals[position], argument, whole: true, converted: false };
    const count = `${formals.length} ${role}${formals.length === 1 ? '' : 's'}`;
    return fail('association', argument.actual.span, `this is one too many: \`${owner.name}\` has ${count}`, {
      related: declaredHere(owner),
    });
  }
  const pair = pairByName(key => byKey.get(key), argument, written);
  if (pair) return pair;
  const root = rootOf(written);
  const name = root.kind === 'identifier' ? root.name : '';
  const help = didYouMean(
    name,
    formals.map(formal => formal.name),
  );
  return fail(
    'association',
    written.span,
    `\`${owner.name}\` has no ${role} ${name ? `\`${name}\`` : 'of this name'}`,
    { help, related: declaredHere(owner) },
  );
}

/** Checks a call or a map, and gives its associations in the order of the formals. */
export function associate(
  list: Formals,
  given: readonly Argument[],
  span: Span,
  scope: Scope,
  mayLack = false,
): Association[] {
  const { owner, role, formals } = list;
  if (
    role === 'parameter' &&
    given.length === formals.length &&
    given.every(({ formal, isOpen }) => !formal && !isOpen)
  ) {
    return given.map((argument, i) =>
      associateOne({ formal: formals[i], argument, whole: true, converted: false }, role, scope),
    );
  }
  const byKey = new Map(formals.map(formal => [formal.key, formal]));
  const found = new Map<ObjectDeclaration, { whole: boolean; associations: Association[] }>();
  let faulty = false;
  const add = (argument: Argument, position: number) => {
    if (!argument.formal && given[position - 1]?.formal)
      fail('association', argument.actual.span, 'a positional association cannot follow a named one');
    const pair = pairOrFail(list, byKey, argument, position);
    const entry = found.get(pair.formal) ?? { whole: false, associations: [] };
    if (entry.whole || (pair.whole && entry.associations.length)) {
      fail(
        'association',
        (argument.formal ?? argument.actual).span,
        `the ${role} \`${pair.formal.name}\` is associated twice`,
      );
    }
    found.set(pair.formal, entry);
    entry.whole = pair.whole;
    if (!argument.isOpen) entry.associations.push(associateOne(pair, role, scope));
    return true;
  };
  given.forEach((argument, position) => {
    // A map is long, and each of its lines deserves its own message.
    if (role === 'parameter') add(argument, position);
    else if (!scope.run.faults.attempt(() => add(argument, position))) faulty = true;
  });
  const isNeeded = ({ value, mode }: ObjectDeclaration) => !value && (role !== 'port' || mode === 'in');
  const missing =
    faulty || mayLack ? undefined : formals.find(formal => isNeeded(formal) && !found.get(formal)?.associations.length);
  if (missing) {
    const what = role === 'port' ? 'input' : role;
    fail(
      'association',
      span,
      `the ${what} \`${missing.name}\` of \`${owner.name}\` has no default, and nothing is given for it`,
      { related: declaredHere(missing) },
    );
  }
  return formals.flatMap(formal => found.get(formal)?.associations ?? []);
}
