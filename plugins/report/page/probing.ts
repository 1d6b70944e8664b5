import type { Place, Signal } from '../src/schema.ts';
import type { Direction } from './circuit.ts';
import { cellDetails, instanceDetails, lineDetails } from './details.ts';
import { fill, html, note, numeral } from './dom.ts';
import type { CellReference, Line, Model, Stage } from './model.ts';
import type { Probe } from './probe.ts';
import { MOST_ADDED, MOST_CELLS, Sheet, type View } from './schematic/sheet.ts';
import { SourcePane } from './source.ts';

/** Cells are drawn with their neighbours when that makes no more than this. */
const COSY = 24;

/** Keeps the schematic, the source and the details on the same thing. */
export class Probing implements Probe {
  readonly sheet: Sheet;
  readonly source: SourcePane;
  readonly details = html(
    'div',
    { class: 'details' },
    note('The margin shows how many cells each line became. Click a line to see them.'),
  );

  /** `reveal` brings the schematic to the front. */
  constructor(
    readonly model: Model,
    private readonly reveal: () => void,
  ) {
    this.source = new SourcePane(this);
    this.sheet = new Sheet(model, {
      opened: instance => this.instance(instance),
      selected: ({ cell, instance }, view) => {
        if (instance !== undefined) this.describeInstance(instance, 'span');
        else if (cell !== undefined)
          this.describeCell([model.report.hierarchy[view.instance].module, cell], view.stage);
      },
    });
  }

  place(place: Place): void {
    this.source.show(this.model.at(place));
  }

  instance(index: number): void {
    this.draw({ instance: index, stage: this.sheet.view.stage });
    this.describeInstance(index, 'declared');
  }

  cell(reference: CellReference, stage: Stage): void {
    const [module, id] = reference;
    this.draw({ ...this.viewOf(reference, stage), cells: this.withNeighbours(module, stage, [id]), marked: [id] });
    this.describeCell(reference, stage);
  }

  signal(module: number, signal: Signal, stage: Stage): void {
    const circuit = this.model.circuit(module, stage);
    const at = (each: Stage): Signal | undefined =>
      this.model
        .circuit(module, each)
        .signals.find(({ name, scope }) => name === signal.name && scope === signal.scope);
    const marked = circuit.cellsOn(at(stage)?.nets ?? [], 'drivers').slice(0, MOST_CELLS);
    if (!marked.length) return void fill(this.details, note(`No net is left of ${signal.name} after mapping.`));
    const cone = circuit.cone(marked, 'drivers', Math.max(marked.length, COSY / 2));
    this.draw({
      instance: this.model.instanceOf(module, signal.scope, this.sheet.view.instance),
      stage,
      cells: cone.length > 1 ? cone : circuit.cone(marked, 'readers', COSY / 2),
      marked,
      title: signal.name,
      restage: other => this.signal(module, signal, other),
    });
    this.describeCell([module, marked[0]], stage);
  }

  path(cells: readonly CellReference[], title: string): void {
    const [[module]] = cells;
    const marked = [...new Set(cells.filter(([each]) => each === module).map(([, id]) => id))];
    this.draw({ ...this.viewOf(cells[0], 'mapped'), cells: marked, title });
    this.describeCell(cells[0], 'mapped');
  }

  line(file: number, line: number, choice: { stage?: Stage; instance?: number } = {}): void {
    const { model, sheet } = this;
    const entry = this.entryFor(file, line);
    const wanted = choice.stage ?? sheet.view.stage;
    const stage = !entry || entry[wanted].length ? wanted : wanted === 'rtl' ? 'mapped' : 'rtl';
    const instances = this.instancesOf(entry?.[stage] ?? [], stage);
    const preferred = choice.instance ?? sheet.view.instance;
    const nearby = instances.length
      ? instances
      : this.instancesOf(
          [...model.lines[file].values()].flatMap(({ rtl }) => rtl),
          'rtl',
        );
    const instance = nearby.includes(preferred) ? preferred : (nearby.at(0) ?? 0);
    const { module, scope } = model.report.hierarchy[instance];
    const signals = this.signalsOn(model.textOf(file)[line - 1] ?? '', module, scope);
    const all = (entry?.[stage] ?? [])
      .filter(each => each[0] === module && model.cell(each, stage).scope === scope)
      .map(([, id]) => id);
    const marked = all.slice(0, MOST_CELLS);
    const title = `${model.placeText(file, entry?.line ?? line)}${all.length > marked.length ? `, the first of ${numeral(all.length)}` : ''}`;
    const restage = (other: Stage): void => this.line(file, line, { stage: other, instance });
    if (marked.length)
      this.draw({ instance, stage, cells: this.withNeighbours(module, stage, marked), marked, title, restage });
    else if (signals.length) this.signal(module, signals[0], 'rtl');
    this.source.show([file, line, 1, 0]);
    fill(this.details, lineDetails(this, [file, line], entry, instances, { module, signals }));
  }

  /** The line's own cells, or else those of the innermost statement around it that has any. */
  private entryFor(file: number, line: number): Line | undefined {
    const lines = this.model.lines[file];
    const isBlank = /^\s*(--|$)/.test(this.model.textOf(file)[line - 1] ?? '');
    const around = isBlank ? [] : [...lines.values()].filter(each => each.line < line && each.end >= line);
    return lines.get(line) ?? around.sort((a, b) => b.line - a.line).at(0);
  }

  private instancesOf(cells: readonly CellReference[], stage: Stage): number[] {
    const homes = new Set(cells.map(each => `${each[0]} ${this.model.cell(each, stage).scope}`));
    return this.model.report.hierarchy.flatMap(({ module, scope }, index) =>
      homes.has(`${module} ${scope}`) ? index : [],
    );
  }

  private signalsOn(text: string, module: number, scope: number): Signal[] {
    const words =
      text
        .replace(/--.*/, '')
        .toLowerCase()
        .match(/[a-z][\w.]*/g) ?? [];
    const signals = this.model.report.modules[module].rtl.signals.filter(signal => signal.scope === scope);
    const isCalled = ({ name }: Signal, word: string): boolean =>
      name.toLowerCase().startsWith(word) && /^($|[.(])/.test(name.slice(word.length));
    return [...new Set(words.flatMap(word => signals.filter(signal => isCalled(signal, word))))];
  }

  private withNeighbours(module: number, stage: Stage, roots: readonly number[]): number[] {
    const circuit = this.model.circuit(module, stage);
    const around = (cells: readonly number[], side: Direction): number[] =>
      cells.flatMap(id => circuit.neighbours(id, side));
    const drivers = around(roots, 'drivers');
    const logic = (cells: readonly number[]): number[] => cells.filter(id => !circuit.isStorage(id));
    // A register has many readers that say little about it, so they come last and only when they are few.
    const rings = [
      drivers,
      around(logic(roots), 'readers'),
      around(logic(drivers), 'drivers'),
      around(roots, 'readers'),
    ];
    return rings.reduce(
      (cells: number[], ring) => {
        const wider = [...new Set([...cells, ...ring])];
        return wider.length <= (ring === drivers ? COSY : COSY / 2) ? wider : cells;
      },
      [...roots],
    );
  }

  private viewOf(reference: CellReference, stage: Stage): View {
    const { scope, at } = this.model.cell(reference, stage);
    const instance = this.model.instanceOf(reference[0], scope, this.sheet.view.instance);
    return { instance, stage, restage: at && (other => this.line(at[0], at[1], { stage: other, instance })) };
  }

  private draw(view: View): void {
    this.sheet.show(view);
    this.reveal();
  }

  private describeInstance(index: number, place: 'span' | 'declared'): void {
    const span = this.model.report.hierarchy[index][place];
    if (span) this.place(span);
    fill(this.details, instanceDetails(this, index));
  }

  private describeCell(reference: CellReference, stage: Stage): void {
    const [module, id] = reference;
    const cone = (direction: Direction): void => {
      const cells = this.model.circuit(module, stage).cone([id], direction, MOST_ADDED);
      this.draw({
        ...this.viewOf(reference, stage),
        cells,
        title: direction === 'drivers' ? 'Input cone' : 'Output cone',
        marked: [id],
        fresh: true,
      });
    };
    this.source.show(this.model.cell(reference, stage).at);
    fill(this.details, cellDetails(this, reference, stage, cone));
  }
}
