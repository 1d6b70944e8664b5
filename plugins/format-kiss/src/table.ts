import { Refusal, type Span, didYouMean } from '@gatewright/kernel';
import { type Line, type SourceText, TableHeader, type Word, damaged } from '@gatewright/netlist-reading';

/** A state is undefined where the row says `*`: any present state, or no particular next one. */
export interface Transition {
  readonly inputs: string;
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly outputs: string;
  readonly span: Span;
}

const stateOf = ({ text }: Word): string | undefined => (['*', '-', 'ANY'].includes(text) ? undefined : text);

function clash(a: string, b: string): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && a[i] !== '-' && b[i] !== '-') return true;
  return false;
}

/** A KISS2 table whose rows do not contradict each other. */
export class StateTable {
  readonly header = new TableHeader(['.s']);
  readonly transitions: Transition[] = [];
  /** The reset state is the first. */
  readonly states: readonly string[];

  constructor(source: SourceText) {
    let reset: Word | undefined;
    for (const line of source.lines()) {
      const [{ text, span }, first] = line;
      if (['.e', '.end', '.end_kiss'].includes(text)) break;
      if (!text.startsWith('.')) this.transitions.push(this.readRow(line));
      else if (this.transitions.length) damaged(span, `\`${text}\` must come before the rows`);
      else if (text === '.r') reset = line.length === 2 ? first : damaged(span, '`.r` needs the name of one state');
      else if (text !== '.start_kiss' && !this.header.accept(line))
        damaged(span, `\`${text}\` is not a keyword of KISS2`);
    }
    const named = new Set([...this.transitions.map(row => row.from), ...this.transitions.map(row => row.to)]);
    const states = [...named].filter(state => state !== undefined);
    if (!states.length) damaged(source.end, 'the table has no state');
    if (reset && !named.has(reset.text))
      damaged(reset.span, `no row has the state \`${reset.text}\``, didYouMean(reset.text, states));
    this.states = [...new Set([reset?.text ?? states[0], ...states])];
    this.header.check('.p', this.transitions.length, 'rows');
    this.header.check('.s', states.length, 'states');
    this.checkOverlaps();
  }

  private readRow(line: Line): Transition {
    const { span } = line[0];
    const [inputs, outputs] = this.header.widths(span);
    const expected = 2 + Math.sign(inputs) + Math.sign(outputs);
    if (line.length !== expected)
      damaged(
        span,
        `a row has ${expected} fields: inputs, present state, next state and outputs; this has ${line.length}`,
      );
    const cube = ({ text, span: at }: Word, width: number): string =>
      !width
        ? ''
        : /^[01-]*$/.test(text) && text.length === width
          ? text
          : damaged(at, `expected ${width} of \`0\`, \`1\` and \`-\``);
    const [from, to] = line.slice(Math.sign(inputs));
    return {
      inputs: cube(line[0], inputs),
      from: stateOf(from),
      to: stateOf(to),
      outputs: cube(line[expected - 1], outputs),
      span,
    };
  }

  private checkOverlaps(): void {
    const earlier = new Map<string | undefined, Transition[]>();
    for (const row of this.transitions) {
      const rivals =
        row.from === undefined ? [...earlier.values()] : [earlier.get(row.from) ?? [], earlier.get(undefined) ?? []];
      const differs = (other: Transition): boolean =>
        (row.to !== undefined && other.to !== undefined && row.to !== other.to) || clash(row.outputs, other.outputs);
      for (const rows of rivals) {
        const other = rows.find(each => !clash(row.inputs, each.inputs) && differs(each));
        if (other)
          throw new Refusal({
            code: 'netlist-syntax',
            message: 'two rows apply to the same state and inputs, and give different results',
            span: row.span,
            related: [{ span: other.span, message: 'the other row is here' }],
          });
      }
      if (!earlier.has(row.from)) earlier.set(row.from, []);
      earlier.get(row.from)?.push(row);
    }
  }
}
