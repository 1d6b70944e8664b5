// VHDL-2008 made `std_logic_vector` a subtype of `std_ulogic_vector`, so a package that overloads a subprogram on the
// two is legal only with the older standard packages. Those must be chosen before anything is analysed.
import type { Syntax } from '@gatewright/vhdl-syntax';
import type { Unit } from './libraries.ts';

function markOf(subtype: Syntax.Expression | undefined): string {
  let at = subtype?.kind === 'subtype' ? subtype.mark : subtype;
  while (at?.kind === 'apply') at = at.prefix;
  return at?.kind === 'selected' ? at.suffix.key : at?.kind === 'identifier' ? at.key : '';
}

function overloadOnResolution({ syntax }: Unit): Syntax.Identifier | undefined {
  const profiles = new Map<string, string>();
  for (const declared of 'declarations' in syntax ? syntax.declarations : []) {
    if (declared.kind !== 'subprogram') continue;
    const marks = declared.parameters.flatMap(item =>
      item.kind === 'object' ? item.names.map(() => markOf(item.subtype)) : [],
    );
    const written = [declared.name.key, ...marks, markOf(declared.result)].join();
    const merged = written.replaceAll('std_ulogic_vector', 'std_logic_vector');
    if ((profiles.get(merged) ?? written) !== written) return declared.name;
    profiles.set(merged, written);
  }
  return undefined;
}

function usedKeys({ context, syntax, instantiates }: Unit): string[] {
  const clauses = [...context, ...('declarations' in syntax ? syntax.declarations : [])];
  const keys = [...instantiates, ...(syntax.kind === 'configuration' ? [syntax.entity.key] : [])];
  for (const clause of clauses) {
    for (let name of clause.kind === 'use' ? clause.names : []) {
      for (; name.kind === 'selected'; name = name.prefix) keys.push(name.suffix.key);
    }
  }
  return keys;
}

/** Such an overload in the units that `top` names, directly or not. */
export function overloadOfOlderEdition(top: Unit, units: readonly Unit[]): Syntax.Identifier | undefined {
  const byKey = new Map<string, Unit[]>();
  for (const unit of units) {
    const { key } = unit.syntax.kind === 'architecture' ? unit.syntax.entity : unit.syntax.name;
    byKey.set(key, [...(byKey.get(key) ?? []), unit]);
  }
  const reached = new Set([top.syntax.name.key]);
  for (const key of reached) {
    for (const unit of byKey.get(key) ?? []) {
      const found = overloadOnResolution(unit);
      if (found) return found;
      for (const used of usedKeys(unit)) reached.add(used);
    }
  }
  return undefined;
}
