import { Decisions } from '../src/decisions.ts';
import type { Signal } from '../src/schema.ts';
import type { Direction } from './circuit.ts';
import { button, counted, html, link, note } from './dom.ts';
import { type CellReference, type Line, STAGES, type Stage, countsText } from './model.ts';
import type { Probe } from './probe.ts';

type Row = readonly [string, ...(HTMLElement | string | false)[]];

const MOST_LINKS = 12;

const facts = (rows: readonly (Row | false | undefined)[]): HTMLElement =>
  html(
    'dl',
    {},
    rows.map(row => row && [html('dt', {}, row[0]), html('dd', {}, row.slice(1))]),
  );

const listed = (links: readonly HTMLElement[]): (HTMLElement | string)[] => [
  ...links.slice(0, MOST_LINKS).flatMap((each, i) => (i ? [', ', each] : [each])),
  links.length > MOST_LINKS ? ` and ${links.length - MOST_LINKS} more` : '',
];

/** A truth table as a sum of products, or the complement of one if that is shorter. */
function equationOf(table: string, inputs: readonly string[]): string {
  const decisions = new Decisions(Infinity);
  const from = (rows: string): number =>
    rows.length === 1
      ? Number(rows === '1')
      : decisions.mux(
          decisions.variable(Math.log2(rows.length) - 1),
          from(rows.slice(0, rows.length / 2)),
          from(rows.slice(rows.length / 2)),
        );
  const [on, off] = [from(table), decisions.not(from(table))].map(
    each =>
      decisions
        .cover(each)
        .cubes.map(cube => cube.map(literal => (literal & 1 ? '' : '!') + inputs[literal >> 1]).join(' & ') || '1')
        .join(' | ') || '0',
  );
  return off.length + 3 < on.length ? `!(${off})` : on;
}

export function cellDetails(
  probe: Probe,
  reference: CellReference,
  stage: Stage,
  cone: (direction: Direction) => void,
): HTMLElement[] {
  const { model } = probe;
  const [module, id] = reference;
  const circuit = model.circuit(module, stage);
  const { kind, type, at, scope, inputs, outputs, parameters = {} } = circuit.cells[id];
  const instance = model.instanceOf(module, scope);
  const { table = '', gate } = model.report.cellTypes[type];
  const truth = gate ?? parameters[table];
  const pins = kind === 'lut' ? inputs.inputs.map((_, i) => `I${i}`) : Object.keys(inputs);
  const connections = Object.entries({ ...inputs, ...outputs }).filter(([, nets]) => nets.length);
  const netsText = (nets: readonly number[]): string =>
    circuit.describe(nets, scope, 6) ?? (nets.length > 1 ? counted(nets.length, 'net') : `net ${nets[0]}`);
  return [
    html(
      'h3',
      {},
      html('span', {}, `${type} ${circuit.titleOf(id, scope) ?? ''}`),
      button('Input cone', () => cone('drivers')),
      button('Output cone', () => cone('readers')),
    ),
    facts([
      [
        'Source',
        at ? link(model.placeText(at[0], at[1]), () => probe.line(at[0], at[1], { stage, instance })) : 'none',
      ],
      ['Instance', link(model.pathOf(instance), () => probe.instance(instance))],
      truth !== undefined && truth.length === 2 ** pins.length && ['Function', equationOf(truth, pins)],
      ...connections.map(([pin, nets]): Row => [pin, netsText(nets)]),
      ...Object.entries(parameters),
    ]),
  ];
}

export function instanceDetails(probe: Probe, index: number): HTMLElement[] {
  const { entity, own, total } = probe.model.report.hierarchy[index];
  return [
    html(
      'h3',
      {},
      html('span', {}, `${probe.model.pathOf(index)}: ${entity}`),
      button('Draw', () => probe.instance(index)),
    ),
    facts([
      ['In all', countsText(total) || 'no cells'],
      probe.model.children[index].length > 0 && ['Its own', countsText(own) || 'no cells'],
    ]),
  ];
}

/** What a line became. `entry` is its own cells, or those of the statement around it. */
export function lineDetails(
  probe: Probe,
  [file, line]: readonly [number, number],
  entry: Line | undefined,
  instances: readonly number[],
  named: { readonly module: number; readonly signals: readonly Signal[] },
): HTMLElement[] {
  const { model } = probe;
  const stageRow = (stage: Stage): Row | undefined => {
    if (!entry?.[stage].length)
      return entry && [STAGES[stage], 'no cells of its own: they were merged with those of other lines'];
    const cost = countsText(model.costOf(entry[stage], stage)) || 'only connections';
    return [STAGES[stage], link(cost, () => probe.line(file, line, { stage }))];
  };
  const toInstance = (instance: number): HTMLElement =>
    link(model.pathOf(instance), () => probe.line(file, line, { instance }));
  const toSignal = (signal: Signal): HTMLElement => link(signal.name, () => probe.signal(named.module, signal, 'rtl'));
  const remark = entry
    ? `Its logic is counted with the statement at line ${entry.line}.`
    : 'No cell comes from this line.';
  return [
    html('h3', {}, model.placeText(file, line)),
    ...(entry?.line === line ? [] : [note(remark)]),
    facts([
      stageRow('rtl'),
      stageRow('mapped'),
      instances.length > 1 && ['Summed over', ...listed(instances.map(toInstance))],
      named.signals.length > 0 && ['Signals', ...listed(named.signals.map(toSignal))],
    ]),
  ];
}
