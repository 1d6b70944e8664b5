import type { Counts, Place } from '../../src/schema.ts';
import { type Child, bar, button, counted, fill, html, link, note, numeral, push, table } from '../dom.ts';
import { sumOf } from '../model.ts';
import { type Probe, placeLink } from '../probe.ts';

const MOST_ROWS = 500;
const MOST_CHANGES = 5;

/** A list that may be long, with a box that narrows it. */
function filtered<T>(items: readonly T[], render: (items: readonly T[]) => HTMLElement | HTMLElement[]): HTMLElement {
  const [input, holder] = [
    html('input', { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter' }),
    html('div'),
  ];
  const textOf = (value: unknown): string =>
    typeof value === 'object' && value ? Object.values(value).map(textOf).join(' ') : String(value);
  const update = (): void => {
    const found = items.filter(item => textOf(item).toLowerCase().includes(input.value.toLowerCase()));
    fill(
      holder,
      render(found.slice(0, MOST_ROWS)),
      found.length > MOST_ROWS && note(`Filter to see the other ${numeral(found.length - MOST_ROWS)}.`),
    );
  };
  input.oninput = update;
  update();
  return html('div', { class: 'prose' }, items.length > 10 && input, holder);
}

const empty = (text: string): HTMLElement => html('div', { class: 'prose' }, note(text));

export function inference(probe: Probe): HTMLElement {
  const { inferred, modules, top } = probe.model.report;
  if (!inferred.length) return empty('The design has no registers, latches, memories or three-state buffers.');
  const scopesOf = new Map(modules.map(({ name, scopes }) => [name, scopes.toSorted((a, b) => b.length - a.length)]));
  return filtered(inferred, items => {
    const groups = new Map<string, Child[][]>();
    for (const { kind, module, name, width, details, span } of items) {
      const path = scopesOf.get(module)?.find(each => name.startsWith(`${each}.`));
      const local = (text: string): string => (path ? text.replaceAll(`${path}.`, '') : text);
      push(groups, path && modules.length > 1 ? `${module}: ${path}` : path || module, [
        html('span', { class: `kind ${kind}` }, kind),
        html('code', {}, local(name)),
        numeral(width),
        Object.entries(details).map(([key, value]) =>
          html('span', { class: 'control' }, html('small', {}, `${key} `), local(value)),
        ),
        placeLink(probe, span),
      ]);
    }
    return [...groups.keys()]
      .sort((a, b) => Number(b === top) - Number(a === top) || a.localeCompare(b))
      .map(heading =>
        html(
          'div',
          { class: 'inferred' },
          html('h2', {}, heading),
          table(['Kind', 'Name', '#Bits', 'Controls', 'Source'], groups.get(heading) ?? []),
        ),
      );
  });
}

export function diagnostics(probe: Probe): HTMLElement {
  const { model } = probe;
  if (!model.report.diagnostics.length) return empty('There are no warnings or notes.');
  return filtered(model.report.diagnostics, items =>
    items.map(({ severity, code, message, span, related = [], help }) => {
      const at = span && model.at(span);
      const text = at && model.textOf(at[0]).at(at[1] - 1);
      const [start, end] = at ? [at[2] - 1, at[2] - 1 + at[3]] : [0, 0];
      return html(
        'article',
        { class: severity },
        html('div', {}, html('b', {}, `${severity}[${code}] `), placeLink(probe, span)),
        html(message.includes('\n') ? 'pre' : 'div', {}, message),
        !!text &&
          html('pre', {}, text.slice(0, start).trimStart(), html('mark', {}, text.slice(start, end)), text.slice(end)),
        related.map(each => html('div', {}, placeLink(probe, each.span), ` ${each.message}`)),
        help !== undefined && note(`help: ${help}`),
      );
    }),
  );
}

export function timing(probe: Probe): HTMLElement {
  const { timing: clocks, modules, target } = probe.model.report;
  if (!clocks.length)
    return empty(
      `No path was timed: the design has none from register to register, or the target ${target} has no delays.`,
    );
  const textAt = (span: Place | undefined): string | undefined => {
    const at = span && probe.model.at(span);
    return at && probe.model.excerpt(at[0], at[1]);
  };
  const sections = clocks.map(({ clock, period, constraint, path }) => {
    const cells = path.flatMap(({ mapped }) => (mapped ? [mapped] : []));
    const homes = [...new Set(cells.map(([module]) => module))];
    const slack = (constraint ?? 0) - period;
    const drawing = (module: number): HTMLElement =>
      button(homes.length > 1 ? `Draw it in ${modules[module].name}` : 'Draw the path', () =>
        probe.path(
          cells.filter(([each]) => each === module),
          `The slowest path of ${clock}`,
        ),
      );
    const rows = path.map(({ name, cell, time, span, mapped }, i) => {
      const delay = time - (i && path[i - 1].time);
      return [
        time.toFixed(2),
        `+${delay.toFixed(2)}`,
        bar(time / path[path.length - 1].time),
        mapped ? link(cell, () => probe.cell(mapped, 'mapped')) : cell,
        name === undefined ? html('code', { class: 'excerpt muted' }, textAt(span)) : html('code', {}, name),
        placeLink(probe, span),
      ];
    });
    return [
      html('h2', {}, `${clock}: ${period.toFixed(2)} ns, about ${Math.round(1000 / period)} MHz `, homes.map(drawing)),
      constraint !== undefined &&
        html(
          'p',
          { class: slack < 0 ? 'bad' : '' },
          `It ${slack < 0 ? 'misses' : 'meets'} ${constraint.toFixed(2)} ns by ${Math.abs(slack).toFixed(2)} ns.`,
        ),
      table(['#ns', '#Delay', '', 'Cell', 'Signal or statement', 'Source'], rows),
    ];
  });
  return html(
    'div',
    { class: 'prose' },
    note("The slowest path of each clock, estimated from the library's delays before placement."),
    sections,
  );
}

function changes(before: Counts, after: Counts): (HTMLElement | false)[] {
  const all = Object.keys({ ...before, ...after })
    .map(type => ({ type, change: (after[type] ?? 0) - (before[type] ?? 0) }))
    .filter(({ change }) => change)
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change))
    .map(({ type, change }) =>
      html(
        'span',
        { class: change > 0 ? 'gain' : 'loss' },
        `${change > 0 ? '+' : '−'}${numeral(Math.abs(change))} ${type}`,
      ),
    );
  const rest = all.splice(MOST_CHANGES);
  const more = link(`${rest.length} more`, () => more.replaceWith(...rest));
  return [...all, rest.length > 0 && more];
}

export function passes({ model: { report } }: Probe): HTMLElement {
  const times = report.passes.map(({ milliseconds }) => milliseconds);
  const rows = report.passes.map(({ name, milliseconds, cells }, i) => [
    html('code', { class: 'unbroken' }, name),
    numeral(milliseconds),
    bar(milliseconds / Math.max(...times)),
    numeral(sumOf(cells)),
    changes(i ? report.passes[i - 1].cells : {}, cells),
  ]);
  const total = `${numeral(times.reduce((sum, time) => sum + time, 0))} ms over ${counted(times.length, 'step')}.`;
  return html(
    'div',
    { class: 'prose' },
    note(
      `${total} Gates and registers count by the bit and other operators whole, so a pass that takes words apart adds cells.`,
    ),
    table(['Pass', '#ms', '', '#Cells after', 'Effect'], rows),
  );
}
