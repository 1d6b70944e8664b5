import type { Syntax } from '@gatewright/vhdl-syntax';
import { resolve, resolveStandard } from '../expressions/expressions.ts';
import { denote, subtypeIn, valueOf } from '../expressions/names.ts';
import { buildAlone, buildAs } from '../expressions/operands.ts';
import { subtypeIndication } from '../expressions/subtypes.ts';
import { declaredHere, fail } from '../faults.ts';
import type { Declaration, Expression, ObjectDeclaration, Subtype } from '../model/index.ts';
import type { RegionKind, Scope } from '../scopes/scope.ts';
import { type Mutable, named, type ObjectSymbol } from '../scopes/symbols.ts';
import { classOf, describeType } from '../types/classes.ts';
import { useOperationsOf } from './use-clauses.ts';

type Traits = Pick<ObjectSymbol, 'class' | 'role' | 'subtype'> &
  Partial<Pick<ObjectSymbol, 'mode' | 'value' | 'openKind' | 'guarded'>>;

/** Every object has the same shape, which keeps the elaborator's property accesses fast. */
export function makeObject(
  { name, key, span }: Pick<Syntax.Identifier, 'name' | 'key' | 'span'>,
  traits: Traits,
): Mutable<ObjectSymbol> {
  const { role, mode, subtype, value, openKind, guarded = false } = traits;
  return {
    kind: 'object',
    name,
    key,
    span,
    attributes: [],
    class: traits.class,
    role,
    mode,
    subtype,
    value,
    openKind,
    full: undefined,
    guarded,
  };
}

/** After an error in a declaration its names still exist, so that their uses are not reported too. */
export function declareFaulty(names: readonly Syntax.Identifier[], scope: Scope): void {
  for (const name of names)
    if (scope.explicit(name.key).length === 0) scope.add(name.key, { ...named(name), kind: 'faulty' });
}

/** A wrong initial value is reported, but does not spoil the object. */
function initialValue({ value }: Syntax.ObjectDeclaration, subtype: Subtype, scope: Scope): Expression | undefined {
  if (!value) return undefined;
  return (
    scope.run.faults.attempt(() => resolve(value, scope, subtype)) ?? {
      kind: 'unsupported',
      construct: 'a faulty value',
      type: subtype.type,
      span: value.span,
    }
  );
}

export function interfaceObjects(
  node: Syntax.ObjectDeclaration,
  role: 'generic' | 'port' | 'parameter',
  scope: Scope,
): ObjectSymbol[] {
  const subtype = subtypeIndication(node.subtype, scope);
  const implied =
    role === 'port' ? 'signal' : role === 'generic' || (node.mode ?? 'in') === 'in' ? 'constant' : 'variable';
  const objectClass = subtype.type.kind === 'file' ? 'file' : (node.class ?? implied);
  const mode = objectClass === 'file' ? undefined : (node.mode ?? 'in');
  if (role !== 'parameter' && objectClass !== implied)
    fail('misplaced', node.span, `a ${role} is a ${implied}, and cannot be a ${objectClass}`);
  if (objectClass === 'constant' && mode !== 'in')
    fail('misplaced', node.span, `a constant ${role} cannot have mode \`${mode}\``);
  const value = initialValue(node, subtype, scope);
  return node.names.map(name =>
    makeObject(name, { class: objectClass, role, mode, subtype, value, guarded: node.guarded }),
  );
}

const isSequential = (kind: RegionKind) => kind === 'process' || kind === 'subprogram' || kind === 'protected';

function checkPlace(node: Syntax.ObjectDeclaration, scope: Scope): void {
  const host = scope.enclosing(({ kind }) => kind !== 'package' && kind !== 'package-body') ?? scope;
  const { faults } = scope.run;
  const { span } = node;
  if (node.class === 'signal' && isSequential(host.kind)) {
    faults.error({
      code: 'misplaced',
      span,
      message: `a signal cannot be declared in a ${host.kind}`,
      help: 'declare it in the architecture, or make it a variable',
    });
  } else if (node.class === 'variable' && !node.shared && !isSequential(host.kind)) {
    faults.error({
      code: 'misplaced',
      span,
      message: 'a variable can be declared only in a process or a subprogram',
      help: 'make it a signal, or a `shared variable`',
    });
  } else if (node.class === 'constant' && !node.value && scope.kind !== 'package') {
    faults.error({
      code: 'misplaced',
      span,
      message: 'this constant needs a value; only a package can defer one to its body',
    });
  }
}

function fileDeclarations(node: Syntax.ObjectDeclaration, subtype: Subtype, scope: Scope): ObjectDeclaration[] {
  if (subtype.type.kind !== 'file')
    fail(
      'type-mismatch',
      node.subtype.span,
      `a file needs a file type, such as \`text\`, but this is ${describeType(subtype)}`,
    );
  const type = scope.run.standard.get('file_open_kind');
  const byMode: Expression | undefined = node.mode && {
    kind: 'number',
    value: Number(node.mode === 'out'),
    type,
    span: node.span,
  };
  const openKind = byMode ?? resolveStandard(node.openKind, scope, 'file_open_kind');
  const value = resolveStandard(node.value, scope, 'string');
  return node.names.map(name => makeObject(name, { class: 'file', role: 'declared', subtype, value, openKind }));
}

const fullDeclarations = new WeakMap<ObjectDeclaration, ObjectDeclaration>();

export function objectDeclarations(node: Syntax.ObjectDeclaration, scope: Scope): Declaration[] {
  checkPlace(node, scope);
  const subtype = subtypeIndication(node.subtype, scope);
  if (node.class === 'file') {
    const files = fileDeclarations(node, subtype, scope);
    files.forEach((file, i) => scope.declare(node.names[i], file));
    return files;
  }
  const value = initialValue(node, subtype, scope);
  return node.names.map(name => {
    const object = makeObject(name, {
      class: node.class ?? 'constant',
      role: node.shared ? 'shared' : 'declared',
      subtype,
      value,
      guarded: node.guarded,
    });
    if (object.class === 'constant' && !value) {
      object.full = () => {
        scope.complete?.();
        return fullDeclarations.get(object);
      };
    }
    const [deferred] = scope.continues?.explicit(name.key) ?? [];
    if (
      deferred?.kind === 'object' &&
      deferred.full &&
      object.class === 'constant' &&
      !fullDeclarations.has(deferred)
    ) {
      if (deferred.subtype.type !== subtype.type) {
        fail('type-mismatch', node.subtype.span, `\`${name.name}\` was declared as ${describeType(deferred.subtype)}`, {
          related: declaredHere(deferred),
        });
      }
      fullDeclarations.set(deferred, object);
      scope.add(name.key, object);
    } else scope.declare(name, object);
    return object;
  });
}

export function aliasDeclaration(
  { name, subtype: written, target }: Syntax.DeclarationOf<'alias'>,
  scope: Scope,
): Declaration[] {
  const denotation = denote(target, scope);
  if (denotation.kind === 'overloads') {
    if (denotation.overloads.length > 1)
      fail(
        'ambiguous',
        target.span,
        'an alias of an overloaded name needs a signature, such as `[integer return bit]`',
      );
    scope.declare(name, denotation.overloads[0]);
    return [];
  }
  if (denotation.kind === 'meaning' && denotation.meaning.kind !== 'object') {
    scope.declare(name, denotation.meaning);
    const aliased = subtypeIn(denotation);
    if (aliased) useOperationsOf(aliased.type, scope, 'alias');
    return [];
  }
  const aliasedSubtype = subtypeIn(denotation);
  if (aliasedSubtype) {
    const declaration = { ...named(name), kind: 'subtype', subtype: aliasedSubtype } as const;
    scope.declare(name, declaration);
    return [declaration];
  }
  const subtype = written && subtypeIndication(written, scope);
  const operand = valueOf(denotation, target);
  const value = subtype ? buildAs(operand, subtype) : buildAlone(operand);
  const objectClass = classOf(value) ?? 'constant';
  const alias = makeObject(name, {
    class: objectClass,
    role: 'alias',
    subtype: subtype ?? { kind: 'of', prefix: value, type: value.type },
    value,
  });
  scope.declare(name, alias);
  return [alias];
}
