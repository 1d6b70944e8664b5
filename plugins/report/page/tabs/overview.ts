import { bar, button, fill, html, link, note, numeral, table } from '../dom.ts';
import { RESOURCES, countsText, sumOf } from '../model.ts';
import type { Probe } from '../probe.ts';

const COSTLIEST = 12;
/** The tree starts open as far as keeps it to about this many rows. */
const OPEN_ROWS = 30;

const tile = (value: string, label: string, kind = ''): HTMLElement =>
  html('div', { class: `tile ${kind}` }, html('b', {}, value), label);

function hierarchyTable(probe: Probe, resources: readonly (readonly [string, string])[]): HTMLElement {
  const { model } = probe;
  const { hierarchy, cells } = model.report;
  const open = new Set([0]);
  let rows = model.children[0].length;
  for (const index of open)
    for (const child of model.children[index].toSorted((a, b) => sumOf(hierarchy[b].total) - sumOf(hierarchy[a].total)))
      if (rows + model.children[child].length <= OPEN_ROWS) {
        open.add(child);
        rows += model.children[child].length;
      }
  const holder = html('div');
  const rowsOf = (index: number, depth: number): (HTMLElement | string)[][] => {
    const { name, entity, own, total } = hierarchy[index];
    const children = model.children[index];
    const toggle = (): void => (open.delete(index) || open.add(index), render());
    const amount = (resource: string): HTMLElement | string => {
      const [all, itself] = [total, own].map(counts => model.amountOf(counts, resource));
      return all
        ? html('span', {}, itself > 0 && itself !== all && html('small', {}, `(${numeral(itself)}) `), numeral(all))
        : '';
    };
    const label = html(
      'span',
      { class: 'branch', style: `margin-left:${depth}em` },
      children.length
        ? button(open.has(index) ? '▾' : '▸', toggle, { class: 'link twisty', 'aria-expanded': `${open.has(index)}` })
        : html('span', { class: 'twisty' }),
      link(name, () => probe.instance(index)),
      name !== entity && html('small', {}, entity),
    );
    const row = [label, ...resources.map(([resource]) => amount(resource)), bar(sumOf(total) / sumOf(cells))];
    return [row, ...(open.has(index) ? children.flatMap(child => rowsOf(child, depth + 1)) : [])];
  };
  const render = (): void =>
    void fill(holder, table(['Instance', ...resources.map(([, name]) => `#${name}`), 'Share'], rowsOf(0, 0)));
  render();
  return holder;
}

function costliestLines(probe: Probe): HTMLElement {
  const { model } = probe;
  const lines = model.lines
    .flatMap(file => [...file.values()])
    .map(each => ({ ...each, cost: model.costOf(each.mapped, 'mapped') }));
  const worst = lines.filter(({ cost }) => sumOf(cost)).sort((a, b) => sumOf(b.cost) - sumOf(a.cost));
  return table(
    ['Line', 'Text', '#Cells', ''],
    worst
      .slice(0, COSTLIEST)
      .map(({ file, line, cost }) => [
        link(model.placeText(file, line), () => probe.line(file, line, { stage: 'mapped' })),
        html('code', { class: 'excerpt' }, model.excerpt(file, line)),
        numeral(sumOf(cost)),
        html('small', {}, countsText(cost)),
      ]),
  );
}

export function overview(probe: Probe): HTMLElement {
  const { model } = probe;
  const { cells, depth, device, timing, diagnostics, hierarchy, modules } = model.report;
  const resources = Object.entries(RESOURCES).filter(([resource]) => model.amountOf(cells, resource));
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  const clocks = timing.filter(({ period }) => period > 0).sort((a, b) => b.period - a.period);
  return html(
    'div',
    { class: 'prose' },
    html(
      'div',
      { class: 'tiles' },
      resources.map(([resource, name]) => tile(numeral(model.amountOf(cells, resource)), name)),
      tile(`${depth}`, 'Logic levels'),
      clocks
        .slice(0, 4)
        .map(({ clock, period, constraint = Infinity }) =>
          tile(`${Math.round(1000 / period)} MHz`, `${clock}, estimated`, period > constraint ? 'bad' : ''),
        ),
      tile(numeral(warnings), 'Warnings', warnings ? 'warned' : ''),
    ),
    device && [
      html('h2', {}, `Device ${device.name}`),
      table(
        ['Resource', '#Used', '#Available', '#Share', ''],
        device.resources
          .filter(({ used, capacity }) => used || capacity)
          .map(({ name, used, capacity }) => [
            name,
            numeral(used),
            numeral(capacity),
            capacity ? `${Math.round((100 * used) / capacity)}%` : '',
            bar(used / capacity),
          ]),
      ),
    ],
    html('h2', {}, 'Utilisation by hierarchy'),
    hierarchyTable(probe, resources),
    hierarchy.length > 1 &&
      note(
        'Figures include the instances within; in brackets is what an instance has of its own.',
        modules.some(({ scopes }) => scopes.length > 1) &&
          ' A cell that joins the logic of several flattened instances is counted with one of them.',
      ),
    html('h2', {}, 'Costliest lines'),
    costliestLines(probe),
    html('h2', {}, 'Cells'),
    table(
      ['Type', '#Count', ''],
      Object.entries(cells).map(([type, count]) => [type, numeral(count), bar(count / sumOf(cells))]),
    ),
  );
}
