import { didYouMean } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declarativePart } from '../declarations/declarations.ts';
import { applyContext, useClause } from '../declarations/use-clauses.ts';
import { choiceOf } from '../expressions/ranges.ts';
import { fail } from '../faults.ts';
import type { Binding, BlockConfiguration, ConcurrentStatement, Entity, Instance, Region } from '../model/index.ts';
import { Scope } from '../scopes/scope.ts';
import { named } from '../scopes/symbols.ts';
import { scopeOfRegion } from '../statements/concurrent.ts';
import { checkLabels, componentUseOf, covering } from '../statements/instances.ts';
import { bindComponent } from './bindings.ts';
import type { Unit } from './libraries.ts';

type ConfigurationSyntax = Syntax.UnitOf<'configuration'>;

export function configuredEntity({ syntax, origin }: Unit): Unit {
  const { entity: name } = syntax as ConfigurationSyntax;
  const unit = origin.run.libraries.primary(origin.library, name.key);
  if (unit?.syntax.kind === 'entity') return unit;
  return fail('unknown-unit', name.span, `there is no entity \`${name.name}\` in library \`${origin.library}\``);
}

function configureArchitecture(node: Syntax.BlockConfiguration, entity: Entity, clauses: Scope) {
  const name = node.block;
  const architecture = name.kind === 'identifier' ? entity.architecture(name.key) : undefined;
  if (!architecture) return fail('unknown-unit', name.span, `\`${entity.name}\` has no architecture of this name`);
  return { architecture: architecture.key, configuration: configureRegion(node, architecture, clauses) };
}

function configureInstances(
  items: readonly Syntax.ComponentConfiguration[],
  region: Region,
  scope: Scope,
  clauses: Scope,
) {
  const instances = new Map<Instance, Binding | undefined>();
  for (const item of items) checkLabels(item, scopeOfRegion(region).labels);
  for (const statement of region.statements) {
    const use = statement.kind === 'instance' ? componentUseOf(statement) : undefined;
    const item = use && covering(items, use.instance.label, use.declared, scope);
    if (!use || !item) continue;
    const syntax = item.binding ?? { aspect: undefined, genericMap: undefined, portMap: undefined, span: item.span };
    const binding = bindComponent(use, { syntax, scope });
    instances.set(
      use.instance,
      binding && item.block ? { ...binding, ...configureArchitecture(item.block, binding.entity, clauses) } : binding,
    );
  }
  return instances;
}

function configureNested(
  node: Syntax.BlockConfiguration,
  region: Region,
  scope: Scope,
  clauses: Scope,
): BlockConfiguration['blocks'] {
  const [name, index] = node.block.kind === 'apply' ? [node.block.prefix, node.block.elements[0].value] : [node.block];
  const key = name.kind === 'identifier' ? name.key : '';
  const statement: ConcurrentStatement | undefined = region.statements.find(({ label }) => label?.key === key);
  if (!statement || statement.kind === 'process' || statement.kind === 'instance') {
    return fail('binding', name.span, 'no block or generate here has this label', {
      help: didYouMean(key, scopeOfRegion(region).labels.keys()),
    });
  }
  if (statement.kind === 'block' || statement.kind === 'for-generate') {
    const only = index && statement.kind === 'for-generate' ? choiceOf(index, scope, statement.range.type) : undefined;
    return [{ label: key, only, configuration: configureRegion(node, statement, clauses) }];
  }
  const only = index?.kind === 'identifier' ? index.key : undefined;
  const branch = index ? statement.branches.find(({ label }) => label && label.key === only) : statement.branches[0];
  if (!branch) return fail('binding', node.block.span, `\`${statement.label.name}\` has no such alternative`);
  return [{ label: key, only, configuration: configureRegion(node, branch, clauses) }];
}

/** `outer` holds the library and use clauses of the configuration so far, which add to what the region sees. */
function configureRegion(node: Syntax.BlockConfiguration, region: Region, outer: Scope): BlockConfiguration {
  const clauses = outer.child('context');
  clauses.adopt(outer);
  for (const clause of node.uses) useClause(clause, clauses);
  const scope = new Scope(scopeOfRegion(region), clauses.origin, 'context');
  scope.adopt(clauses);
  return {
    instances: configureInstances(
      node.items.filter(item => item.kind === 'component'),
      region,
      scope,
      clauses,
    ),
    blocks: node.items.flatMap(item => (item.kind === 'block' ? configureNested(item, region, scope, clauses) : [])),
  };
}

const underWay = new WeakSet<Unit>();

/** Applies a configuration declaration to its entity. */
export function configure(unit: Unit, entity: Entity): { architecture: string; configuration: BlockConfiguration } {
  const syntax = unit.syntax as ConfigurationSyntax;
  if (underWay.has(unit)) fail('circular', syntax.name.span, `the configuration \`${syntax.name.name}\` uses itself`);
  underWay.add(unit);
  try {
    const { libraries } = unit.origin.run;
    const clauses = new Scope(libraries.rootScope(), unit.origin, 'context', named(syntax.name));
    applyContext(configuredEntity(unit).context, clauses);
    applyContext(unit.context, clauses);
    declarativePart(syntax.declarations, clauses);
    return configureArchitecture(syntax.block, entity, clauses);
  } finally {
    underWay.delete(unit);
  }
}
