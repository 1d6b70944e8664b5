import { isFixed } from '../../src/naming.ts';
import { counted, shortened, svg } from '../dom.ts';
import type { Terminal, Wired } from './wiring.ts';

const PITCH = 18;
/** The width of a character of the drawing's 10-pixel monospaced font. */
const LETTER = 6.1;
const LONGEST = 30;
const BUBBLE = 3.5;

const widthOf = (texts: readonly (string | undefined)[]): number =>
  Math.ceil(LETTER * Math.max(0, ...texts.map(text => Math.min(LONGEST, text?.length ?? 0))));

/** A part's measures. Its body starts at (`left`, `top`), and leads run from there to the edges. */
export interface Figure {
  readonly part: Wired;
  readonly width: number;
  readonly height: number;
  readonly left: number;
  readonly top: number;
  readonly body: { readonly width: number; readonly height: number };
  /** The height of each input and output. */
  readonly levels: ReadonlyMap<Terminal, number>;
}

const isBoxed = ({ outline }: Wired): boolean => ['box', 'register', 'instance'].includes(outline);

function bodyOf(part: Wired, rows: number): Figure['body'] {
  const [inputs, outputs] = [part.inputs, part.outputs].map(pins => widthOf(pins.map(({ label }) => label)));
  const height = Math.max(rows, 1) * PITCH;
  switch (part.outline) {
    case 'input':
    case 'output':
      return { width: widthOf([part.text]) + 18, height };
    case 'buffer':
      return { width: 20, height: 20 };
    case 'round':
      return { width: 36, height: 36 };
    case 'mux':
      return { width: Math.max(20, inputs + 10), height: height + 16 };
    case 'and':
    case 'or':
    case 'xor':
      return { width: 36, height };
    default:
      return {
        width: Math.max(44, inputs + outputs + 26, widthOf([part.text]) + 12),
        height: height + (part.text ? 18 : 4),
      };
  }
}

export function figureOf(part: Wired): Figure {
  const sides = part.inputs.filter(({ role }) => role !== 'control');
  const body = bodyOf(part, Math.max(sides.length, part.outputs.length));
  const top = part.title ? 16 : 4;
  const levels = new Map<Terminal, number>();
  for (const pins of [sides, part.outputs]) {
    const first = isBoxed(part) ? (part.text ? 16 : 2) : (body.height - pins.length * PITCH) / 2;
    for (const [i, pin] of pins.entries()) levels.set(pin, top + first + (i + 0.5) * PITCH);
  }
  const control = part.inputs.find(({ role }) => role === 'control');
  if (control) levels.set(control, top + body.height + 11);
  const margin = (pins: readonly Terminal[]): number =>
    Math.max(
      0,
      ...pins.map(
        ({ note, hidden, nets }) =>
          widthOf([note]) + (hidden.length ? 26 : 12) + (nets.length > 1 && pins === part.outputs ? 18 : 0),
      ),
    );
  const left = margin(part.inputs);
  const width =
    left + Math.max(body.width + margin(part.outputs) + (part.inverted ? 2 * BUBBLE : 0), widthOf([part.title]));
  return { part, width, height: top + body.height + (control ? 18 : 4), left, top, body, levels };
}

function outlineOf({ part, body: { width: w, height: h } }: Figure): string {
  const shield = (x: number): string =>
    `M${x} 0Q${w * 0.7} 0 ${w} ${h / 2}Q${w * 0.7} ${h} ${x} ${h}Q${x + 11} ${h / 2} ${x} 0Z`;
  switch (part.outline) {
    case 'and':
      return `M0 0H${w / 2}A${w / 2} ${h / 2} 0 0 1 ${w / 2} ${h}H0Z`;
    case 'or':
      return shield(0);
    case 'xor':
      return `${shield(5)}M0 0Q11 ${h / 2} 0 ${h}Q11 ${h / 2} 0 0`;
    case 'buffer':
      return `M0 0L${w} ${h / 2}L0 ${h}Z`;
    case 'mux':
      return `M0 0L${w} 10V${h - 10}L0 ${h}Z`;
    case 'round':
      return `M0 ${h / 2}a${w / 2} ${h / 2} 0 0 1 ${w} 0a${w / 2} ${h / 2} 0 0 1 ${-w} 0Z`;
    case 'input':
    case 'output':
      return `M0 0H${w - 8}L${w} ${h / 2}L${w - 8} ${h}H0Z`;
    default:
      return `M0 0H${w}V${h}H0Z`;
  }
}

const text = (content: string, x: number, y: number, kind: string): SVGElement | false =>
  content !== '' &&
  svg(
    'text',
    { x, y, class: kind },
    shortened(content, LONGEST),
    content.length > LONGEST && svg('title', {}, content),
  );

export const wireClass = (nets: readonly number[]): string =>
  nets.some(net => net !== nets[0] || (isFixed(net) && nets.length > 1)) ? 'wire bus' : 'wire';

/** `expand` is for a click on the mark of a pin that has more cells on it. */
export function drawFigure(figure: Figure, expand: (cells: readonly number[]) => void): SVGGElement {
  const { part, width, left, top, body, levels } = figure;
  const [right, middle] = [left + body.width, left + body.width / 2];
  const more = ({ hidden }: Terminal, x: number, y: number, noun: string): SVGElement | false =>
    hidden.length > 0 &&
    svg(
      'g',
      { class: 'more', transform: `translate(${x} ${y})`, click: event => (event.stopPropagation(), expand(hidden)) },
      svg('title', {}, `Draw ${counted(hidden.length, noun)}`),
      svg('rect', { x: -5, y: -5, width: 10, height: 10, rx: 2 }),
      svg('path', { d: 'M-2.5 0H2.5M0 -2.5V2.5' }),
    );
  const [leads, labels]: (SVGElement | false)[][] = [[], []];
  for (const pin of part.inputs) {
    const y = levels.get(pin) ?? 0;
    const end = pin.role === 'control' ? `H${middle}V${top + body.height / 2}` : `H${left + 8}`;
    const kind = pin.nets.every(isFixed) ? 'constant' : 'name';
    leads.push(svg('path', { class: wireClass(pin.nets), d: `M${pin.wired ? 0 : left - 7} ${y}${end}` }));
    labels.push(
      pin.wired ? text(pin.note, left - 4, y - 7, 'name end') : text(pin.note, left - 9, y, `${kind} end`),
      text(pin.label, left + (pin.role === 'clock' ? 10 : 4), y, 'pin'),
      pin.role === 'clock' && svg('path', { class: 'edge', d: `M${left} ${y - 5}l7 5l-7 5` }),
      more(pin, pin.wired ? 7 : left - widthOf([pin.note]) - (pin.note ? 18 : 12), y, 'driver'),
    );
  }
  for (const pin of part.outputs) {
    const y = levels.get(pin) ?? 0;
    const x = right + (part.inverted ? 2 * BUBBLE : 0);
    const isBus = pin.nets.length > 1;
    leads.push(svg('path', { class: wireClass(pin.nets), d: `M${right - 2} ${y}H${width}` }));
    labels.push(
      part.inverted === true && svg('circle', { class: 'body', cx: right + BUBBLE, cy: y, r: BUBBLE }),
      text(pin.label, right - 4, y, 'pin end'),
      isBus && svg('path', { class: 'edge', d: `M${x + 7} ${y + 4}l5 -8` }),
      isBus && text(`${pin.nets.length}`, x + 10, y - 8, 'size middle'),
      text(pin.note, x + (isBus ? 22 : 4), y - 7, 'name'),
      more(pin, width - 5, y, 'reader'),
    );
  }
  const caption = isBoxed(part) ? top + 10 : top + body.height / 2;
  const isPort = part.outline === 'input' || part.outline === 'output';
  return svg(
    'g',
    { class: `part ${part.outline}`, 'data-cell': part.cell, 'data-instance': part.instance },
    leads,
    svg('path', { class: 'body', transform: `translate(${left} ${top})`, d: outlineOf(figure) }),
    text(
      part.text ?? '',
      middle - (isPort ? 3 : 0),
      caption,
      part.outline === 'round' ? 'operator middle' : 'caption middle',
    ),
    text(part.title ?? '', left, top - 8, 'title'),
    labels,
  );
}
