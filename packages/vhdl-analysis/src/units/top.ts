import { type Problem, Refusal } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { failQuietly } from '../faults.ts';
import { closeMatch } from '../scopes/lookup.ts';
import { type Chosen, chosenUnit } from './bindings.ts';
import type { Libraries, Unit } from './libraries.ts';

const nameOf = ({ syntax }: Unit) => syntax.name.name;
const list = (units: readonly Unit[]) =>
  units
    .slice(0, 12)
    .map(unit => `\`${nameOf(unit)}\``)
    .join(', ') + (units.length > 12 ? ' and more' : '');

function refuse(problem: Omit<Problem, 'code'>, blame: 'design' | 'usage' = 'usage'): never {
  throw new Refusal({ code: 'top', ...problem }, blame);
}

/** Entities that nothing instantiates. One without ports is a test bench, and does not count while others exist. */
function roots({ userUnits, work }: Libraries): Unit[] {
  const entities = [
    ...new Map(
      userUnits
        .filter(({ syntax }) => syntax.kind === 'entity')
        .map(unit => [`${unit.origin.library}.${unit.syntax.name.key}`, unit]),
    ).values(),
  ];
  const withPorts = entities.filter(({ syntax }) => syntax.kind === 'entity' && syntax.header.ports.length);
  const designs = withPorts.length ? withPorts : entities;
  const keys = new Set(designs.map(({ syntax }) => syntax.name.key));
  const configured = new Map(
    userUnits.flatMap(({ syntax }) => (syntax.kind === 'configuration' ? [[syntax.name.key, syntax.entity.key]] : [])),
  );
  const used = new Set<string>();
  for (const { syntax, instantiates } of userUnits) {
    if ((syntax.kind !== 'architecture' && syntax.kind !== 'configuration') || !keys.has(syntax.entity.key)) continue;
    for (const key of instantiates) if (key !== syntax.entity.key) used.add(configured.get(key) ?? key);
  }
  const free = designs.filter(({ syntax }) => !used.has(syntax.name.key));
  const inWork = free.filter(({ origin }) => origin.library === work);
  return inWork.length ? inWork : free;
}

export function soleRoot(libraries: Libraries): Chosen {
  const found = roots(libraries);
  if (found.length === 0) refuse({ message: 'the sources have no entity that could be the top' }, 'design');
  if (found.length > 1)
    refuse({ message: `${found.length} entities could be the top: ${list(found)}`, help: 'choose one with `--top`' });
  const [{ origin, syntax: entity }] = found;
  const configurations = libraries.userUnits.filter(
    unit =>
      unit.syntax.kind === 'configuration' &&
      unit.syntax.entity.key === entity.name.key &&
      unit.origin.library === origin.library,
  );
  const { key } = (configurations.length === 1 ? configurations[0].syntax : entity).name;
  return chosenUnit(libraries.primary(origin.library, key) ?? failQuietly());
}

const NAME = /^\s*(?:(\w+)\.)?(\w+|\\.*\\)\s*(?:\(\s*(\w+)\s*\))?\s*$/;

/** `[library.]unit[(architecture)]`; undefined when there is no such entity or configuration. */
export function unitNamed(text: string, libraries: Libraries): Chosen | undefined {
  const [, library, name, architecture] = NAME.exec(text) ?? [];
  if (!name) return undefined;
  const key = name[0] === '\\' ? name : name.toLowerCase();
  const places =
    library && library.toLowerCase() !== 'work' ? [library.toLowerCase()] : [libraries.work, ...libraries.names()];
  const place = places.find(candidate => libraries.peek(candidate, key));
  const unit = place === undefined ? undefined : libraries.primary(place, key);
  if (unit?.syntax.kind !== 'entity' && unit?.syntax.kind !== 'configuration') return undefined;
  const wanted: Syntax.Identifier | undefined = architecture
    ? { ...unit.syntax.name, name: architecture, key: architecture.toLowerCase() }
    : undefined;
  return chosenUnit(unit, wanted);
}

export function refuseUnknownTop(name: string, libraries: Libraries): never {
  const names = libraries.userUnits
    .filter(({ syntax }) => syntax.kind === 'entity' || syntax.kind === 'configuration')
    .map(nameOf);
  const candidates = roots(libraries);
  const help = closeMatch(name, names) ?? (candidates.length ? `the top could be ${list(candidates)}` : undefined);
  return refuse({ message: `the sources have no entity or configuration \`${name}\``, help });
}
