import type { ReportCell } from '../src/schema.ts';
import { fill, html, link, note, numeral } from './dom.ts';
import { countsText, sumOf } from './model.ts';
import type { Probe } from './probe.ts';

const KEYWORDS =
  'abs after alias all and architecture array assert attribute begin block body buffer case component configuration ' +
  'constant downto else elsif end entity exit for function generate generic if impure in inout is library loop map mod ' +
  'nand next nor not null of on open or others out package port procedure process range record rem report return ' +
  'select severity signal subtype then to type until use variable wait when while with xnor xor';
const TOKEN = new RegExp(`(--.*)|("[^"]*"|'.'|\\b\\d[\\w.#]*)|\\b(?:${KEYWORDS.replaceAll(' ', '|')})\\b`, 'gi');

/** A longer file is shown this many lines at a time, and a longer line is cut. */
const [MOST_LINES, LONGEST_LINE] = [3000, 1000];

function coloured(text: string): (HTMLElement | string)[] {
  const pieces: (HTMLElement | string)[] = [];
  let end = 0;
  for (const { 0: token, 1: comment, 2: literal, index } of text.matchAll(TOKEN)) {
    pieces.push(
      text.slice(end, index),
      html('span', { class: comment ? 'comment' : literal ? 'literal' : 'keyword' }, token),
    );
    end = index + token.length;
  }
  return [...pieces, text.slice(end)];
}

/** The source files, with what each line costs in the margin. */
export class SourcePane {
  private readonly picker = html('select', {
    'aria-label': 'Source file',
    change: () => this.open(Number(this.picker.value), 1),
  });
  private readonly code = html('div', { class: 'code', click: event => this.clicked(event) });
  readonly element = html('div', { class: 'source' }, html('div', { class: 'tools' }, this.picker), this.code);
  private file = -1;
  private rows = new Map<number, HTMLElement>();

  constructor(private readonly probe: Probe) {
    const files = probe.model.report.sources.map(({ path }, index) => ({ path, index }));
    fill(
      this.picker,
      files
        .sort((a, b) => a.path.localeCompare(b.path))
        .map(({ path, index }) => html('option', { value: index }, path)),
    );
  }

  /** Marks the lines of a span, and brings the first into sight unless it is there. */
  show(at: ReportCell['at']): void {
    for (const row of this.code.querySelectorAll('.current, .within')) row.classList.remove('current', 'within');
    if (!at) return;
    const [file, line] = at;
    if (file !== this.file || !this.rows.has(line)) this.open(file, line);
    const [end] = this.probe.model.endOf(at);
    for (let each = line; each <= end; each++) this.rows.get(each)?.classList.add(each === line ? 'current' : 'within');
    const { offsetTop = 0 } = this.rows.get(line) ?? {};
    const { scrollTop, clientHeight } = this.code;
    if (offsetTop < scrollTop || offsetTop > scrollTop + clientHeight - 20)
      this.code.scrollTop = offsetTop - clientHeight / 3;
  }

  private open(file: number, around: number): void {
    const { model } = this.probe;
    const text = model.textOf(file);
    const first = Math.max(1, Math.min(around - MOST_LINES / 2, text.length - MOST_LINES + 1));
    const last = Math.min(text.length, first + MOST_LINES - 1);
    const colour = /\.vhdl?$/i.test(model.report.sources[file].path) ? coloured : (plain: string): string => plain;
    const costs = new Map([...model.lines[file]].map(([line, { mapped }]) => [line, model.costOf(mapped, 'mapped')]));
    const most = [...costs.values()].reduce((high, cost) => Math.max(high, sumOf(cost)), 1);
    [this.file, this.picker.value, this.rows] = [file, `${file}`, new Map()];
    for (let line = first; line <= last; line++) {
      const cost = costs.get(line);
      const total = cost ? sumOf(cost) : 0;
      const heat = total > 0 && `--heat:${Math.round(12 + 48 * Math.sqrt(total / most))}%`;
      const content = text[line - 1].trimEnd();
      const row = html(
        'div',
        { 'data-line': line },
        html(
          'span',
          { class: 'cost', style: heat, title: cost && countsText(cost) },
          total ? numeral(total) : cost && '·',
        ),
        html('span', { class: 'number' }, line),
        colour(content.length > LONGEST_LINE ? `${content.slice(0, LONGEST_LINE)}…` : content),
      );
      this.rows.set(line, row);
    }
    const further = (label: string, line: number): HTMLElement => link(label, () => this.show([file, line, 1, 0]));
    fill(
      this.code,
      first > 1 && further('Earlier lines', first - 1),
      model.report.sources[file].text
        ? [...this.rows.values()]
        : note('This file was not among the sources of the run.'),
      last < text.length && further('Later lines', last + 1),
    );
    this.code.scrollTop = 0;
  }

  private clicked({ target }: Event): void {
    const line = target instanceof Element ? target.closest<HTMLElement>('[data-line]')?.dataset.line : undefined;
    if (line && getSelection()?.isCollapsed !== false) this.probe.line(this.file, Number(line));
  }
}
