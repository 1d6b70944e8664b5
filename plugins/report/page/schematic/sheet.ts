import type { Circuit } from '../circuit.ts';
import { button, counted, fill, html, link, numeral } from '../dom.ts';
import { Layouts } from '../layout.ts';
import { type Model, STAGES, type Stage } from '../model.ts';
import { type Box, Viewport } from '../viewport.ts';
import { cellsIn, frameOf, partsFor } from './contents.ts';
import { type Drawing, draw } from './drawing.ts';
import type { Part } from './parts.ts';

/** What the schematic shows. */
export interface View {
  readonly instance: number;
  readonly stage: Stage;
  /** Undefined for the whole instance. */
  readonly cells?: readonly number[] | undefined;
  /** Draws the whole of an instance however large. */
  readonly insist?: boolean;
  readonly marked?: readonly number[] | undefined;
  /** Draws `cells` by themselves even where the whole instance is there already. */
  readonly fresh?: boolean;
  readonly title?: string | undefined;
  /** Shows the same thing at the other stage. */
  readonly restage?: ((stage: Stage) => void) | undefined;
}

export interface SheetListener {
  selected(part: Part, view: View): void;
  opened(instance: number): void;
}

/** The most cells that are drawn unasked, that one step adds, and that are drawn at all. */
export const [MOST_CELLS, MOST_ADDED, MOST_EVER] = [200, 40, 1500];

const LEGIBLE = 0.75;

function around(boxes: readonly Box[]): Box {
  const [x, y] = [Math.min(...boxes.map(box => box.x)) - 80, Math.min(...boxes.map(box => box.y)) - 80];
  const [right, bottom] = [
    Math.max(...boxes.map(box => box.x + box.width)),
    Math.max(...boxes.map(box => box.y + box.height)),
  ];
  return { x, y, width: right + 80 - x, height: bottom + 80 - y };
}

/** The schematic and its tool bar. */
export class Sheet {
  view: View = { instance: 0, stage: 'rtl' };
  private readonly tools = html('div', { class: 'tools' });
  private readonly status = html('div', { class: 'status', role: 'status' });
  private readonly viewport = new Viewport();
  readonly element = html('div', { class: 'sheet' }, this.tools, this.viewport.element, this.status);
  private readonly layouts = new Layouts();
  private readonly history: View[] = [];
  private drawing: Drawing | undefined;
  private started = false;
  private isWhole = false;

  constructor(
    private readonly model: Model,
    private readonly listener: SheetListener,
  ) {}

  get circuit(): Circuit {
    return this.model.circuit(this.model.report.hierarchy[this.view.instance].module, this.view.stage);
  }

  start(): void {
    if (!this.started) this.show(this.view);
  }

  /** Where the whole of the view's instance is there already, marked cells that lie close together are only framed. */
  show(view: View): void {
    const { instance, stage } = this.view;
    const { marked = [], fresh } = view;
    const isSame = this.isWhole && !fresh && view.instance === instance && view.stage === stage;
    const boxes = marked.flatMap(id => this.drawing?.cells.get(id)?.box ?? []);
    if (isSame && boxes.length && boxes.length === marked.length && this.viewport.scaleFor(around(boxes)) >= LEGIBLE) {
      this.view = { ...view, cells: undefined, insist: true, title: undefined };
      this.mark();
      return this.viewport.frame(around(boxes));
    }
    if (this.started) this.history.push(this.view);
    void this.render(view);
  }

  /** Adds cells to those that are drawn. */
  expand(more: readonly number[]): void {
    const shown = this.view.cells ?? [...(this.drawing?.cells.keys() ?? [])];
    const added = more.filter(id => !shown.includes(id)).slice(0, MOST_ADDED);
    if (added.length) this.show({ ...this.view, cells: [...shown, ...added] });
  }

  private async render(view: View): Promise<void> {
    [this.view, this.started, this.drawing] = [view, true, undefined];
    const { model, circuit } = this;
    const { scope } = model.report.hierarchy[view.instance];
    const own = cellsIn(circuit, scope);
    const isWhole = (this.isWhole = !view.cells && (own.length <= MOST_CELLS || view.insist === true));
    const cells = view.cells ?? (isWhole ? own : this.landmarks(own));
    const frame = view.cells ? [] : frameOf(model, circuit, view.instance);
    const parts = [
      ...frame.filter(({ outline }) => isWhole || outline === 'instance'),
      ...partsFor(model, circuit, view.instance, cells),
    ];
    this.showTools();
    this.element.setAttribute('aria-busy', 'true');
    fill(this.status, `Laying out ${counted(parts.length, 'cell')}…`);
    try {
      this.drawing = await draw(
        { circuit, scope, parts, isWhole, chosen: view.marked?.length === 1 ? view.marked[0] : undefined },
        this.layouts,
        {
          select: part => this.select(part),
          open: part => this.open(part),
          expand: hidden => this.expand(hidden),
        },
      );
      this.viewport.show(this.drawing.element, this.drawing.size);
      this.mark();
      fill(this.status, this.describe(own.length, isWhole, parts.length));
    } catch (thrown) {
      fill(this.status, `The layout failed: ${thrown instanceof Error ? thrown.message : JSON.stringify(thrown)}`);
    }
    this.element.setAttribute('aria-busy', 'false');
  }

  /** Where to start in an instance that is too large to draw: its instances, memories and widest registers. */
  private landmarks(own: readonly number[]): number[] {
    const { circuit } = this;
    const weightOf = (id: number): number => {
      const { kind, outputs } = circuit.cells[id];
      const width = Object.values(outputs).reduce((sum, nets) => sum + nets.length, 0);
      return kind === 'instance' ? 1e6 : circuit.isStorage(id) ? 1 + width : kind === 'output' ? 1 : 0;
    };
    const marks = own.filter(id => weightOf(id) > 0).sort((a, b) => weightOf(b) - weightOf(a));
    return (marks.length ? marks : own).slice(0, MOST_ADDED);
  }

  private describe(own: number, isWhole: boolean, drawn: number): (string | HTMLElement)[] {
    const { cells, title } = this.view;
    if (!drawn) return ['Nothing is left of this instance: its logic was constant, unused or merged with other logic.'];
    if (isWhole)
      return [
        'Click a cell for its line, and double-click for its cone or to enter an instance. Drag to pan, scroll to zoom.',
      ];
    if (cells)
      return [
        `${title ?? 'Cone'}: ${counted(cells.length, 'cell')}. Click the + on a pin, or double-click a cell, to draw more.`,
      ];
    const all = own <= MOST_EVER && link(`draw all ${numeral(own)}`, () => this.show({ ...this.view, insist: true }));
    return [
      `${numeral(own)} cells, so only the main registers and instances are drawn. Double-click one, click a source line`,
      ...(all ? [', or ', all] : [' or search']),
      '.',
    ];
  }

  private showTools(): void {
    const { model, view } = this;
    const back = (): void => void this.render(this.history.pop() ?? view);
    const restage = (stage: Stage): void => this.show({ instance: view.instance, stage });
    const stages = (['rtl', 'mapped'] as const).map(stage =>
      button(STAGES[stage], () => (this.view.restage ?? restage)(stage), { 'aria-pressed': `${stage === view.stage}` }),
    );
    const crumbs = model
      .ancestry(view.instance)
      .map(index => [link(model.report.hierarchy[index].name, () => this.listener.opened(index)), ' / ']);
    const children = model.children[view.instance];
    const picker = html(
      'select',
      { 'aria-label': 'Enter an instance', change: () => this.listener.opened(children[picker.selectedIndex - 1]) },
      html('option', {}, `${counted(children.length, 'instance')}…`),
      children.map(index => html('option', {}, model.report.hierarchy[index].name)),
    );
    fill(
      this.tools,
      button('←', back, { title: 'The drawing before this one', disabled: !this.history.length }),
      html('span', { class: 'switch' }, stages),
      html('span', { class: 'crumbs' }, children.length ? [crumbs, picker] : crumbs.flat().slice(0, -1)),
      view.cells && button('Whole instance', () => this.listener.opened(view.instance)),
    );
  }

  private mark(): void {
    const marked = new Set(this.view.marked);
    for (const [id, { element }] of this.drawing?.cells ?? []) element.classList.toggle('marked', marked.has(id));
  }

  private select(part: Part): void {
    this.view = { ...this.view, marked: part.cell === undefined ? [] : [part.cell] };
    this.mark();
    this.listener.selected(part, this.view);
  }

  private open({ cell, instance }: Part): void {
    if (instance !== undefined) return this.listener.opened(instance);
    if (cell === undefined) return;
    const near = (['drivers', 'readers'] as const).flatMap(side =>
      this.circuit.neighbours(cell, side).slice(0, MOST_ADDED / 2),
    );
    if (this.view.cells) this.expand(near);
    else
      this.show({
        ...this.view,
        fresh: true,
        cells: [...new Set([...this.circuit.cone([cell], 'drivers', MOST_ADDED / 2), ...near])],
      });
  }
}
