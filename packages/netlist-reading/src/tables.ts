import type { Bus, Net, Span } from '@gatewright/kernel';
import { MOST_BITS, addBitPorts } from './ports.ts';
import { type Line, type Word, damaged } from './source-text.ts';
import type { Wiring } from './wiring.ts';

const SIDES = [
  { direction: 'in', count: '.i', names: ['.ilb', '.inputnames'], vector: 'inputs' },
  { direction: 'out', count: '.o', names: ['.ob', '.outputnames'], vector: 'outputs' },
] as const;

/** The lines that PLA and KISS2 tables share: the design's name, and the counts and names of the columns. */
export class TableHeader {
  name: string | undefined;
  private readonly counts = new Map<string, { value: number; span: Span }>();
  private readonly names: Word[][] = [[], []];

  /** `keywords` are the further ones that take a number. */
  constructor(private readonly keywords: readonly string[] = []) {}

  /** Whether the line is one of the header's. */
  accept([keyword, ...rest]: Line): boolean {
    const { text, span } = keyword;
    const side = SIDES.findIndex(({ names }) => names.some(name => name === text));
    if (side >= 0) this.names[side] = this.names[side].concat(rest);
    else if (['.design', '.model', '.name'].includes(text)) this.name = rest.at(0)?.text;
    else if (['.i', '.o', '.p', ...this.keywords].includes(text)) {
      if (rest.length !== 1 || !/^\d{1,9}$/.test(rest[0].text)) damaged(span, `\`${text}\` needs one number after it`);
      if (this.counts.has(text)) damaged(span, `\`${text}\` is given twice`);
      this.counts.set(text, { value: Number(rest[0].text), span });
    } else return false;
    return true;
  }

  /** The numbers of input and output columns, which are needed `at` this place. */
  widths(at: Span): number[] {
    return SIDES.map(({ count, direction }, side) => {
      const names = this.names[side];
      const { value, span } = this.counts.get(count) ?? { value: names.length || undefined, span: at };
      if (value === undefined) damaged(at, `expected \`${count}\` with the number of ${direction}puts before this`);
      if (value > MOST_BITS) damaged(span, `a table has at most ${MOST_BITS} ${direction}puts`);
      if (names.length && names.length !== value)
        damaged(names[0].span, `${names.length} ${direction}puts are named here, and \`${count}\` says ${value}`);
      return value;
    });
  }

  /** A count that the file states must be right, or the file has lost or gained lines. */
  check(keyword: string, found: number, things: string): void {
    const stated = this.counts.get(keyword);
    if (stated && stated.value !== found)
      damaged(stated.span, `\`${keyword}\` says ${stated.value} ${things}, and the table has ${found}`);
  }

  /** Adds the ports, and gives the wires of the input and output columns, leftmost first. */
  addPorts(wiring: Wiring, at: Span): Bus[] {
    return this.widths(at).map((width, side): Net[] => {
      const { direction, vector, count } = SIDES[side];
      const bits = this.names[side].map(({ text, span }) => ({
        name: text,
        direction,
        span,
        wire: wiring.wires(1, text, span)[0],
      }));
      addBitPorts(wiring, bits);
      if (bits.length) return bits.map(bit => bit.wire);
      const span = this.counts.get(count)?.span;
      const wires = wiring.wires(width, vector, span);
      wiring.addPort({ name: vector, direction, wires, range: { left: width - 1, right: 0 }, span });
      return wires.toReversed();
    });
  }
}
