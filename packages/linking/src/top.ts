import { Refusal, didYouMean, nameKey } from '@gatewright/kernel';
import type { Entities } from './entities.ts';
import type { Entry, Shelf } from './shelf.ts';

/** A netlist's module; or an entity, which is left to the front end to find where it has no name. */
export type Top = { readonly entry: Entry } | { readonly entity: string | undefined };

const listed = (names: readonly string[]): string =>
  names
    .slice(0, 12)
    .map(name => `\`${name}\``)
    .join(', ') + (names.length > 12 ? ' and more' : '');

export function namedTop(name: string, entry: Entry | undefined, shelf: Shelf, entities: Entities): Top {
  if (entry) return { entry };
  const problem = entities.declared.has(nameKey(name)) ? undefined : shelf.skipped.get(nameKey(name));
  if (problem) throw new Refusal(problem);
  const names = shelf.entries
    .filter(({ definition }) => !definition.isLocal && !definition.isBlackBox)
    .map(each => each.name);
  if (entities.declared.size) return { entity: name };
  throw new Refusal(
    { code: 'top', message: `the sources have no module \`${name}\``, help: didYouMean(name, names) },
    'usage',
  );
}

/** The one module or entity that nothing instantiates. A library of gates for a netlist may have some to spare. */
export function soleTop(shelf: Shelf, entities: Entities): Top {
  const used = new Set(
    shelf.entries.flatMap(({ definition, siblings }) =>
      (definition.uses ?? [])
        .filter(name => !siblings.has(name) || siblings.get(name)?.definition.isBlackBox)
        .map(nameKey),
    ),
  );
  const isFree = (name: string): boolean => !used.has(nameKey(name)) && !entities.uses.has(nameKey(name));
  const modules = shelf.entries.filter(({ name, isRoot, spare }) => isRoot && !spare && isFree(name));
  const replaced = new Set(modules.map(({ name }) => nameKey(name)));
  let roots = entities.roots.filter(({ name }) => isFree(name) && !replaced.has(nameKey(name)));
  const hasGates = [...used].some(key => entities.declared.has(key));
  if (hasGates && (modules.length || roots.some(root => !root.isLeaf))) roots = roots.filter(root => !root.isLeaf);
  if (modules.length === 1 && !roots.length) return { entry: modules[0] };
  if (!modules.length && entities.roots.length && !hasGates) return { entity: undefined };
  if (!modules.length && roots.length === 1) return { entity: roots[0].name };
  const names = [...modules, ...roots].map(({ name }) => name);
  if (names.length)
    throw new Refusal(
      {
        code: 'top',
        message: `${names.length} designs could be the top: ${listed(names)}`,
        help: 'choose one with `--top`',
      },
      'usage',
    );
  if (!shelf.entries.length) return { entity: undefined };
  const message = 'the sources have no module that could be the top: each is empty, or is instantiated by another';
  throw new Refusal({ code: 'top', message, span: shelf.entries[0].span });
}
