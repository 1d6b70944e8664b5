import type { Syntax } from '@gatewright/vhdl-syntax';
import { declarativePart } from '../declarations/declarations.ts';
import { declareInterface, specialise } from '../declarations/interfaces.ts';
import { makeObject } from '../declarations/objects.ts';
import { argumentsOf, associate } from '../expressions/associations.ts';
import { condition } from '../expressions/expressions.ts';
import { denote } from '../expressions/names.ts';
import { fail, failQuietly } from '../faults.ts';
import type { ConcurrentStatement, GenerateBranch, Named, Process, Region, Statement } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { named } from '../scopes/symbols.ts';
import { baseOf } from '../types/classes.ts';
import { assignment } from './assignments.ts';
import { selection } from './choices.ts';
import { checkSpecifications, instance } from './instances.ts';
import {
  assertion,
  callStatement,
  conditionOrStandIn,
  declareLabel,
  iterationOf,
  sequentialPart,
  signalName,
} from './sequential.ts';
import { requireStatic } from '../expressions/reads.ts';

const regionScopes = new WeakMap<Region['statements'], Scope>();

/** The scope of an architecture, a block or a generate, which a configuration of it sees into. */
export const scopeOfRegion = ({ statements }: Region) => regionScopes.get(statements) as Scope;

const NO_DECLARATIONS: Process['declarations'] = [];

function implicitProcess(body: Statement[], { span }: Syntax.Labelled, label: Named | undefined): Process {
  return { kind: 'process', label, span, implicit: true, sensitivity: 'all', declarations: NO_DECLARATIONS, body };
}

function processStatement(node: Syntax.StatementOf<'process'>, label: Named | undefined, scope: Scope): Process {
  const list = node.sensitivity;
  const sensitivity =
    typeof list === 'object'
      ? list.flatMap(name => scope.run.faults.attempt(() => signalName(name, scope)) ?? [])
      : list;
  const { declarations, statements } = sequentialPart(node.declarations, node.body, scope.child('process', label), {
    mayWait: !list,
  });
  return { kind: 'process', label, span: node.span, implicit: false, sensitivity, declarations, body: statements };
}

function blockStatement(
  node: Syntax.StatementOf<'block'>,
  label: Named,
  scope: Scope,
  conditional: boolean,
): ConcurrentStatement {
  const { header, span } = node;
  const inner = scope.child('concurrent', label);
  const subtype = baseOf(scope.run.standard.get('boolean'));
  const guard =
    node.guard &&
    makeObject(
      { name: 'guard', key: 'guard', span },
      { class: 'signal', role: 'declared', subtype, value: condition(node.guard, scope) },
    );
  if (guard) inner.add('guard', guard);
  const { generics: all, rest } = specialise(label, header.generics, inner, header.genericMap ?? [], scope);
  const generics = all.filter(generic => generic.kind === 'object');
  const { objects: ports, faulty } = declareInterface(header.ports, 'port', inner);
  if (faulty) failQuietly();
  const genericMap = associate(
    { owner: label, role: 'generic', formals: generics },
    argumentsOf(rest, scope),
    span,
    scope,
  );
  const portMap = associate(
    { owner: label, role: 'port', formals: ports },
    argumentsOf(header.portMap, scope),
    span,
    scope,
  );
  const { declarations, statements } = region(node, inner, conditional);
  const types = all.filter(generic => generic.kind === 'subtype');
  return {
    kind: 'block',
    label,
    span,
    guard,
    generics,
    genericMap,
    ports,
    portMap,
    declarations: [...types, ...declarations],
    statements,
  };
}

function generateBranch(node: Syntax.GenerateBranch, label: Named, scope: Scope): GenerateBranch {
  return { label: node.label && named(node.label), ...region(node, scope.child('concurrent', label), true) };
}

function namesPsl({ condition: asserted }: Syntax.Assertion, scope: Scope): boolean {
  const name = asserted?.kind === 'apply' ? asserted.prefix : asserted;
  return name?.kind === 'identifier' && scope.lookup(name.key)[0]?.kind === 'psl';
}

function statement(
  node: Syntax.ConcurrentStatement,
  scope: Scope,
  conditional: boolean,
): ConcurrentStatement | undefined {
  const { span } = node;
  // The parser insists on a label wherever the model has one.
  const label = (node.label && scope.labels.get(node.label.key)) as Named;
  switch (node.kind) {
    case 'assignment':
      if (node.class === 'variable')
        fail('misplaced', span, '`:=` assigns a variable, and can stand only in a process', {
          help: 'a signal is assigned with `<=`',
        });
      return implicitProcess(assignment(node, scope), node, label);
    case 'process':
      return processStatement(node, label, scope);
    case 'instance':
      return instance(node, label, scope, conditional);
    case 'call': {
      const denotation = node.name.kind === 'apply' ? undefined : denote(node.name, scope);
      if (denotation?.kind !== 'meaning' || denotation.meaning.kind !== 'component')
        return implicitProcess([callStatement(node, scope)], node, label);
      if (!label) fail('misplaced', span, 'an instance needs a label');
      return instance(
        {
          ...node,
          kind: 'instance',
          unit: { kind: 'component', name: node.name },
          genericMap: undefined,
          portMap: undefined,
        },
        label,
        scope,
        conditional,
      );
    }
    case 'assert':
      return namesPsl(node, scope) ? undefined : implicitProcess([assertion(node, scope)], node, label);
    case 'psl':
      if (node.declares) scope.add(node.declares.key, { ...named(node.declares), kind: 'psl' });
      return undefined;
    case 'block':
      return blockStatement(node, label, scope, conditional);
    case 'for-generate': {
      const inner = scope.child('concurrent', label);
      const { parameter, range } = iterationOf(node, scope, inner);
      if (range.kind === 'bounds') for (const bound of [range.left, range.right]) requireStatic(bound, 'a generate');
      return { kind: 'for-generate', label, span, parameter, range, ...region(node, inner, conditional) };
    }
    case 'if-generate': {
      const branches = node.branches.map(branch => ({
        condition: branch.when.length ? conditionOrStandIn(branch.when[0], scope) : undefined,
        ...generateBranch(branch, label, scope),
      }));
      for (const branch of branches) if (branch.condition) requireStatic(branch.condition, 'a generate');
      return { kind: 'if-generate', label, span, branches };
    }
    case 'case-generate': {
      const { selector, choices } = selection(
        node.selector,
        node.branches.map(({ when }) => when),
        false,
        span,
        scope,
      );
      const branches = node.branches.map((branch, i) => ({
        choices: choices[i],
        ...generateBranch(branch, label, scope),
      }));
      requireStatic(selector, 'a generate');
      return { kind: 'case-generate', label, span, selector, branches };
    }
  }
}

/** Analyses declarations and statements in `scope`. They are `conditional` within an if or case generate. */
export function region(node: Syntax.Region, scope: Scope, conditional = false): Region {
  const { faults } = scope.run;
  for (const { label } of node.statements) if (label) declareLabel(label, scope);
  const declarations = declarativePart(node.declarations, scope);
  checkSpecifications(scope);
  const statements: ConcurrentStatement[] = [];
  for (const written of node.statements) {
    const analysed = faults.attempt(() => statement(written, scope, conditional));
    if (analysed) statements.push(analysed);
  }
  regionScopes.set(statements, scope);
  return { declarations, statements };
}
