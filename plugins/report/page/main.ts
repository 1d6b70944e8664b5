import type { Report } from '../src/schema.ts';
import { button, html } from './dom.ts';
import { Model } from './model.ts';
import { Probing } from './probing.ts';
import { searchBox } from './search.ts';
import { diagnostics, inference, passes, timing } from './tabs/listings.ts';
import { machines } from './tabs/machines.ts';
import { overview } from './tabs/overview.ts';

const report: Report = JSON.parse(document.getElementById('report')?.textContent ?? '');
const probe = new Probing(new Model(report), () => select('Schematic'));

/** Each tab's contents are made when it is first chosen. */
const TABS: Readonly<Record<string, { make(): HTMLElement; count?: number }>> = {
  Overview: { make: () => overview(probe) },
  Schematic: { make: () => (probe.sheet.start(), probe.sheet.element) },
  Timing: { make: () => timing(probe) },
  'State machines': { make: () => machines(probe), count: report.stateMachines.length },
  Inference: { make: () => inference(probe), count: report.inferred.length },
  Diagnostics: { make: () => diagnostics(probe), count: report.diagnostics.length },
  Passes: { make: () => passes(probe) },
};

const main = html('main');
const panels = new Map<string, HTMLElement>();
const tabs = new Map(
  Object.entries(TABS).map(([name, { count }]) => [
    name,
    button([name, !!count && html('small', {}, count)], () => select(name), { role: 'tab' }),
  ]),
);

function select(name: string): void {
  if (!panels.has(name)) panels.set(name, main.appendChild(html('section', { role: 'tabpanel' }, TABS[name].make())));
  for (const [each, panel] of panels) panel.hidden = each !== name;
  for (const [each, tab] of tabs) tab.setAttribute('aria-selected', `${each === name}`);
}

const aside = html('aside', {}, probe.source.element, probe.details);
const splitter = html('div', { class: 'splitter', title: 'Drag to resize' });
splitter.onpointerdown = ({ pointerId }) => splitter.setPointerCapture(pointerId);
splitter.onpointermove = ({ pointerId, clientX }) => {
  if (splitter.hasPointerCapture(pointerId)) aside.style.width = `${innerWidth - clientX}px`;
};

const title = html(
  'h1',
  {},
  report.top,
  html('small', {}, [report.target, report.device?.name].filter(Boolean).join(' ')),
);
document.body.append(
  html('header', {}, title, html('nav', { role: 'tablist' }, [...tabs.values()]), searchBox(probe)),
  html('div', { class: 'panes' }, main, splitter, aside),
);
select('Overview');
if (report.hierarchy[0].span) probe.place(report.hierarchy[0].span);
