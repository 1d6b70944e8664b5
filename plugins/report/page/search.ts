import { fill, html, note } from './dom.ts';
import type { Probe } from './probe.ts';

interface Entry {
  readonly name: string;
  readonly kind: string;
  go(): void;
}

const MOST_RESULTS = 40;

function entriesOf(probe: Probe): Entry[] {
  const { model } = probe;
  const { hierarchy, modules, sources } = model.report;
  const entries: Entry[] = hierarchy.map(({ entity }, index) => ({
    name: model.pathOf(index),
    kind: `instance of ${entity}`,
    go: () => probe.instance(index),
  }));
  for (const [module, { scopes, rtl, mapped }] of modules.entries()) {
    const prefixes = scopes
      .map((_, scope) => model.instanceOf(module, scope))
      .map(index => (index ? `${model.pathOf(index)}.` : ''));
    for (const signal of rtl.signals) {
      const kind = `${signal.port ?? 'signal'}${signal.nets.length > 1 ? `, ${signal.nets.length} bits` : ''}`;
      entries.push({ name: prefixes[signal.scope] + signal.name, kind, go: () => probe.signal(module, signal, 'rtl') });
    }
    for (const [id, { name, kind }] of rtl.cells.entries())
      if (name && kind === 'memory')
        entries.push({ name: prefixes[0] + name, kind, go: () => probe.cell([module, id], 'rtl') });
    for (const [id, { name, type, count, scope }] of mapped.cells.entries()) {
      const title = count ? (model.circuit(module, 'mapped').titleOf(id, scope) ?? name ?? `#${id}`) : undefined;
      if (title)
        entries.push({ name: prefixes[scope] + title, kind: type, go: () => probe.cell([module, id], 'mapped') });
    }
  }
  for (const [file, { path }] of sources.entries())
    entries.push({ name: path, kind: 'file', go: () => probe.line(file, 1) });
  return entries;
}

/** Finds instances, signals, cells and files by any words of their names and kinds. */
export function searchBox(probe: Probe): HTMLElement {
  let entries: Entry[] | undefined;
  let [found, chosen]: [Entry[], number] = [[], 0];
  const input = html('input', {
    type: 'search',
    placeholder: 'Search signals, cells, instances  ( / )',
    'aria-label': 'Search',
  });
  const results = html('div', { class: 'results', role: 'listbox', hidden: true });
  const choose = (entry: Entry | undefined): void => {
    input.blur();
    entry?.go();
  };
  const list = (): void => {
    const rows = found
      .slice(0, MOST_RESULTS)
      .map((entry, i) =>
        html(
          'div',
          { role: 'option', 'aria-selected': `${i === chosen}`, pointerdown: () => choose(entry) },
          html('span', {}, entry.name),
          html('small', {}, entry.kind),
        ),
      );
    fill(
      results,
      rows,
      found.length > MOST_RESULTS && note(`and ${found.length - MOST_RESULTS} more`),
      !found.length && note('Nothing has that name.'),
    );
    rows.at(chosen)?.scrollIntoView({ block: 'nearest' });
  };
  const search = (): void => {
    const query = input.value.trim().toLowerCase();
    results.hidden = !query;
    if (!query) return;
    const words = query.split(/\s+/);
    const rank = ({ name }: Entry): number => Number(!`.${name.toLowerCase()}`.endsWith(`.${query}`));
    entries ??= entriesOf(probe);
    found = entries
      .filter(({ name, kind }) => words.every(word => `${name} ${kind}`.toLowerCase().includes(word)))
      .sort((a, b) => rank(a) - rank(b));
    chosen = 0;
    list();
  };
  input.oninput = input.onfocus = search;
  input.onblur = () => (results.hidden = true);
  input.onkeydown = ({ key }) => {
    if (key === 'Enter' || key === 'Escape') choose(key === 'Enter' && !results.hidden ? found.at(chosen) : undefined);
    if (key !== 'ArrowDown' && key !== 'ArrowUp') return;
    chosen = Math.max(0, Math.min(found.length - 1, MOST_RESULTS - 1, chosen + (key === 'ArrowDown' ? 1 : -1)));
    list();
  };
  addEventListener('keydown', event => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.select();
  });
  return html('div', { class: 'search' }, input, results);
}
