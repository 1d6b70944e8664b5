import type { Syntax } from '@gatewright/vhdl-syntax';
import { meaningsOf } from '../expressions/names.ts';
import { typeMark } from '../expressions/subtypes.ts';
import { declaredHere, fail, failQuietly } from '../faults.ts';
import type { Comment, Declaration, ObjectDeclaration } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { named, SubprogramSymbol, type SubprogramTemplate } from '../scopes/symbols.ts';
import { profileOf } from '../scopes/visibility.ts';
import { sequentialPart } from '../statements/sequential.ts';
import { describeType } from '../types/classes.ts';
import { bindGenerics, declareInterface } from './interfaces.ts';

type SubprogramSyntax = Syntax.DeclarationOf<'subprogram'>;

const unaryOperators = new Set(['abs', 'not', '??']);
const eitherOperators = new Set('+ - and or nand nor xor xnor'.split(' '));
const binaryOperators = new Set(
  '= /= < <= > >= ?= ?/= ?< ?<= ?> ?>= sll srl sla sra rol ror & * / mod rem **'.split(' '),
);

function checkOperator({ key, name, span, parameters, result }: SubprogramSymbol): void {
  const counts = unaryOperators.has(key)
    ? [1]
    : binaryOperators.has(key)
      ? [2]
      : eitherOperators.has(key)
        ? [1, 2]
        : undefined;
  if (!counts) fail('misplaced', span, `"${name}" is not an operator of VHDL`);
  if (!result || !counts.includes(parameters.length))
    fail('misplaced', span, `"${name}" must be a function of ${counts.join(' or ')} operands`);
}

/** The subprogram that a specification describes, and the scope of its parameters. */
export function specify(
  node: Syntax.SubprogramSpecification,
  scope: Scope,
  name = node.name,
): [SubprogramSymbol, Scope] {
  const inner = scope.child('subprogram', named(node.name));
  const { objects, faulty } = declareInterface(node.parameters, 'parameter', inner);
  const result = node.result && typeMark(node.result, scope);
  if (faulty) failQuietly();
  const subprogram = new SubprogramSymbol(named(name), objects, result, node.pure, scope.home, false);
  if (name.key[0] === '"') checkOperator(subprogram);
  const output = result && objects.find(({ mode }) => mode !== undefined && mode !== 'in');
  if (output)
    fail('misplaced', output.span, `a function's parameters have mode \`in\``, {
      help: 'return the value, or make this a procedure',
    });
  return [subprogram, inner];
}

function commentsIn({ start, end, declarations }: Syntax.SubprogramBody, scope: Scope): Comment[] {
  const nested = declarations.flatMap(inner => (inner.kind === 'subprogram' && inner.body ? [inner.body] : []));
  const isOwn = (offset: number) =>
    offset > start && offset < end && !nested.some(body => offset > body.start && offset < body.end);
  return scope.origin.file.comments.filter(({ offset }) => isOwn(offset));
}

function define(
  subprogram: SubprogramSymbol,
  parameters: readonly ObjectDeclaration[],
  node: SubprogramSyntax,
  inner: Scope,
): void {
  const written = node.body as Syntax.SubprogramBody;
  const { declarations, statements } = sequentialPart(written.declarations, written.statements, inner, {
    subprogram,
    mayWait: !subprogram.result,
  });
  let comments: Comment[] | undefined;
  subprogram.definition = {
    body: { parameters, declarations, statements, span: node.span },
    comments: () => (comments ??= commentsIn(written, inner)),
  };
}

function templateDeclaration(node: SubprogramSyntax, scope: Scope): void {
  const earlier = [...scope.explicit(node.name.key), ...(scope.continues?.explicit(node.name.key) ?? [])];
  const awaiting = earlier.find(
    (meaning): meaning is SubprogramTemplate => meaning.kind === 'generic-subprogram' && !meaning.body,
  );
  const body = node.body && { syntax: node, scope: scope.snapshot() };
  if (awaiting && body) awaiting.body = body;
  else
    scope.add(node.name.key, {
      ...named(node.name),
      kind: 'generic-subprogram',
      syntax: node,
      scope: scope.snapshot(),
      complete: () => scope.complete?.(),
      body,
    });
}

function failRedefinition(subprogram: SubprogramSymbol, earlier: SubprogramSymbol): never {
  const marks = (of: SubprogramSymbol) =>
    [...of.parameters.map(({ subtype }) => subtype), ...(of.result ? [of.result] : [])].map(describeType).join();
  const merged = marks(subprogram) !== marks(earlier) && /std_ulogic_vector/i.test(marks(subprogram) + marks(earlier));
  return fail('duplicate', subprogram.span, `\`${subprogram.name}\` is already declared with these types`, {
    related: declaredHere(earlier),
    help: merged
      ? 'VHDL-2008 makes `std_logic_vector` a subtype of `std_ulogic_vector`; read this design with `--std 93`'
      : undefined,
  });
}

export function subprogramDeclaration(node: SubprogramSyntax, scope: Scope): Declaration[] {
  if (node.generics.length && !node.genericMap) {
    templateDeclaration(node, scope);
    return [];
  }
  const outer = node.genericMap ? scope.child('interface') : scope;
  const generics = node.genericMap ? bindGenerics(node.name, node.generics, outer, node.genericMap, scope) : [];
  const [subprogram, inner] = specify(node, outer);
  const earlier = [...scope.explicit(node.name.key), ...(scope.continues?.explicit(node.name.key) ?? [])].find(
    (meaning): meaning is SubprogramSymbol =>
      meaning.kind === 'subprogram' && !meaning.implicit && profileOf(meaning) === profileOf(subprogram),
  );
  if (earlier && (earlier.definition || !node.body)) failRedefinition(subprogram, earlier);
  const renamed = earlier && subprogram.parameters.find(({ key }, i) => key !== earlier.parameters[i].key);
  if (renamed)
    scope.run.faults.tolerate(
      renamed.span,
      'the declaration has another name for this parameter; they are matched by position',
    );
  if (!earlier) {
    subprogram.complete = node.body ? undefined : () => scope.complete?.();
    scope.declare(node.name, subprogram);
  }
  if (node.body) define(earlier ?? subprogram, subprogram.parameters, node, inner);
  return earlier ? generics : [...generics, subprogram];
}

export function subprogramInstance(node: Syntax.DeclarationOf<'subprogram-instance'>, scope: Scope): Declaration[] {
  const signature = node.template.kind === 'signed' ? node.template : undefined;
  const templates = meaningsOf(signature?.prefix ?? node.template, scope).filter(
    (meaning): meaning is SubprogramTemplate =>
      meaning.kind === 'generic-subprogram' &&
      (!signature ||
        meaning.syntax.parameters.flatMap(item => (item.kind === 'object' ? item.names : [])).length ===
          signature.signature.parameters.length),
  );
  if (templates.length !== 1)
    fail(
      templates.length ? 'ambiguous' : 'wrong-kind',
      node.template.span,
      'expected the name of one generic subprogram',
    );
  const [template] = templates;
  const bound = template.scope.child('interface');
  const generics = bindGenerics(
    { ...template, span: node.span },
    template.syntax.generics,
    bound,
    node.genericMap,
    scope,
  );
  const [subprogram] = specify(template.syntax, bound, node.name);
  subprogram.complete = scope.run.faults.lazily(() => {
    template.complete?.();
    if (!template.body) return;
    // The body sees what stands before it in the package body, and calls this instance when it calls itself.
    const outer = template.body.scope.child('interface');
    outer.adopt(bound);
    outer.add(template.syntax.name.key, subprogram);
    const [{ parameters }, inner] = specify(template.body.syntax, outer);
    define(subprogram, parameters, template.body.syntax, inner);
  });
  scope.declare(node.name, subprogram);
  return [...generics, subprogram];
}
