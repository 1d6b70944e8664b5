import type { StateMachine } from '../../src/schema.ts';
import { counted, fill, html, note, shortened, svg, table } from '../dom.ts';
import { Layouts, pointsOf } from '../layout.ts';
import { type Probe, placeLink } from '../probe.ts';
import { Viewport } from '../viewport.ts';

const [LETTER, LINE] = [6.1, 12];
const [WRAP, MOST_LINES] = [30, 3];
/** With more transitions, the conditions are only in the table and in tool tips. */
const MOST_LABELLED = 60;

function wrapped(text: string): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${WRAP}}(?= |$)|\\S+`, 'g')) ?? [];
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), `${lines[MOST_LINES - 1]} …`] : lines;
}

async function drawMachine(
  machine: StateMachine,
  layouts: Layouts,
  viewport: Viewport,
  rows: readonly HTMLElement[],
): Promise<void> {
  const { states, start, reset, transitions } = machine;
  const labelled = transitions.length <= MOST_LABELLED;
  const entry = start === undefined ? [] : [{ from: -1, to: start, when: reset ?? 'power-up' }];
  const arcs = [...transitions, ...entry].map(arc => ({
    ...arc,
    lines: labelled && arc.from !== arc.to ? wrapped(arc.when) : [],
  }));
  // With the states in order of their distance from the start, the usual way through the machine runs down the page.
  const order = new Set(start === undefined ? [] : [-1]);
  for (const seed of [...order, ...states.keys()]) {
    order.add(seed);
    for (const state of order) for (const { from, to } of arcs) if (from === state) order.add(to);
  }
  const graph = await layouts.arrange({
    id: 'root',
    layoutOptions: {
      algorithm: 'layered',
      'elk.direction': 'DOWN',
      'elk.edgeRouting': 'SPLINES',
      'elk.layered.cycleBreaking.strategy': 'MODEL_ORDER',
      'elk.spacing.nodeNode': '36',
      'elk.spacing.edgeLabel': '5',
      'elk.spacing.nodeSelfLoop': '16',
      'elk.layered.spacing.nodeNodeBetweenLayers': '22',
    },
    children: [...order].map(id => ({
      id: `${id}`,
      width: id < 0 ? 10 : 7.3 * states[id].name.length + 36,
      height: id < 0 ? 10 : 32,
    })),
    edges: arcs.map(({ from, to, lines }, i) => ({
      id: `t${i}`,
      sources: [`${from}`],
      targets: [`${to}`],
      labels: lines.length
        ? [{ text: ' ', width: LETTER * Math.max(...lines.map(line => line.length)), height: LINE * lines.length }]
        : [],
    })),
  });
  const arrows = (graph.edges ?? []).map((edge, i) => {
    const [first, ...rest] = pointsOf(edge);
    const { x = 0, y = 0 } = edge.labels?.[0] ?? {};
    return svg(
      'g',
      { class: 'arc' },
      svg('title', {}, arcs[i].when || 'always'),
      svg('path', { d: `M${first}${rest.length % 3 ? 'L' : 'C'}${rest.join(' ')}`, 'marker-end': 'url(#arrow)' }),
      arcs[i].lines.map((line, n) => svg('text', { x, y: y + LINE * (n + 0.5) }, line)),
    );
  });
  const choose = (state: number): void => {
    for (const [i, { from }] of transitions.entries())
      for (const each of [arrows[i], rows[i]]) each.classList.toggle('marked', from === state);
    rows[transitions.findIndex(({ from }) => from === state)]?.scrollIntoView({ block: 'nearest' });
  };
  const bubbles = (graph.children ?? []).map(({ id, x = 0, y = 0, width = 0, height = 0 }) =>
    svg(
      'g',
      { class: `state${+id < 0 ? ' entry' : +id === start ? ' start' : ''}`, click: () => choose(+id) },
      svg('rect', { x, y, width, height, rx: Math.min(12, height / 2) }),
      +id >= 0 && [
        svg('text', { x: x + width / 2, y: y + height / 2, class: 'middle' }, states[+id].name),
        svg('title', {}, `"${states[+id].code}"`),
      ],
    ),
  );
  const head = svg(
    'marker',
    { id: 'arrow', viewBox: '0 0 10 10', refX: 9, refY: 5, markerWidth: 7, markerHeight: 7, orient: 'auto' },
    svg('path', { d: 'M0 0L10 5L0 10Z' }),
  );
  viewport.show(svg('g', {}, head, arrows, bubbles), graph);
}

export function machines(probe: Probe): HTMLElement {
  const { modules } = probe.model.report;
  const stateMachines = probe.model.report.stateMachines.toSorted((a, b) => b.states.length - a.states.length);
  if (!stateMachines.length)
    return html(
      'div',
      { class: 'prose' },
      note('No register of the design chooses its next value by testing its own, as a state machine does.'),
    );
  const [layouts, viewport] = [new Layouts(), new Viewport()];
  const [summary, listing] = [html('span'), html('div', { class: 'transitions' })];
  const picker = html(
    'select',
    { 'aria-label': 'State machine', change: () => void show(stateMachines[picker.selectedIndex]) },
    stateMachines.map(({ name, module }) =>
      html('option', {}, shortened(modules.length > 1 ? `${modules[module].name}: ${name}` : name, 64)),
    ),
  );
  const element = html(
    'div',
    { class: 'sheet' },
    html('div', { class: 'tools' }, picker, summary),
    viewport.element,
    listing,
  );
  const show = async (machine: StateMachine): Promise<void> => {
    const { states, transitions, span } = machine;
    const rows = table(
      ['From', 'To', 'When'],
      transitions.map(({ from, to, when }) => [states[from].name, states[to].name, html('code', {}, when || 'always')]),
    );
    fill(
      summary,
      `${counted(states.length, 'state')}, ${counted(transitions.length, 'transition')} `,
      placeLink(probe, span),
    );
    fill(listing, rows);
    if (span) probe.place(span);
    element.setAttribute('aria-busy', 'true');
    await drawMachine(machine, layouts, viewport, [...rows.tBodies[0].rows]);
    element.setAttribute('aria-busy', 'false');
  };
  void show(stateMachines[0]);
  return element;
}
