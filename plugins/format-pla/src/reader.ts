import type { Definition, Run, SourceFile, Span } from '@gatewright/kernel';
import { Covers, type Line, SourceText, TableHeader, Wiring, damaged, unsupported } from '@gatewright/netlist-reading';

interface Row {
  readonly inputs: string;
  readonly outputs: string;
  readonly span: Span;
}

const TYPES = ['f', 'fd', 'fr', 'fdr', 'r', 'dr'];
const SYNONYMS: Readonly<Record<string, string>> = { 2: '-', 3: '~', 4: '1' };

class Table {
  readonly header = new TableHeader();
  readonly rows: Row[] = [];
  /** Which of the on-set, the don't-care set and the off-set the rows give. */
  type = 'fd';
  private partial: { text: string; span: Span } | undefined;

  constructor(source: SourceText) {
    for (const line of source.lines()) {
      const [{ text }] = line;
      if (text === '.e' || text === '.end') break;
      if (text.startsWith('.')) this.readKeyword(line);
      else this.readRow(line);
    }
    this.refusePartial();
    this.header.widths(source.end);
    this.header.check('.p', this.rows.length, 'rows');
  }

  private refusePartial(): void {
    if (this.partial) damaged(this.partial.span, 'this row has too few columns');
  }

  private readKeyword(line: Line): void {
    const [{ text, span }, ...rest] = line;
    this.refusePartial();
    if (this.rows.length && text !== '.p') damaged(span, `\`${text}\` must come before the rows`);
    if (this.header.accept(line)) return;
    const value = rest.map(word => word.text).join('');
    if (text === '.type')
      this.type = TYPES.includes(value) ? value : unsupported(span, `\`.type\` must be one of ${TYPES.join(', ')}`);
    else if (text !== '.phase' || !/^1+$/.test(value))
      unsupported(span, `\`${text}\` cannot be read: only tables of binary inputs and true outputs are`);
  }

  /** A row may have spaces and bars anywhere, and run over several lines. */
  private readRow(line: Line): void {
    const [inputs, outputs] = this.header.widths(line[0].span);
    const row = this.partial ?? { text: '', span: line[0].span };
    for (const { text, span } of line)
      for (const [i, character] of [...text].entries()) {
        if (character === '|') continue;
        const at = (): Span => ({ ...span, column: span.column + i, length: 1 });
        if (row.text.length === inputs + outputs)
          damaged(this.partial ? row.span : at(), `this row does not have ${inputs} inputs and ${outputs} outputs`);
        const value = SYNONYMS[character] ?? character;
        if (!(row.text.length < inputs ? '01-' : '01-~').includes(value))
          damaged(at(), `expected \`0\`, \`1\` or \`-\`, found \`${character}\``);
        row.text += value;
      }
    this.partial = row.text.length < inputs + outputs ? row : undefined;
    if (!this.partial)
      this.rows.push({ inputs: row.text.slice(0, inputs), outputs: row.text.slice(inputs), span: row.span });
  }
}

/** An output is 1 on its on-set and 0 elsewhere; where only the off-set is given, it is 0 there and 1 elsewhere. */
export function readPla(file: SourceFile, run: Run): Definition[] {
  const source = new SourceText(file);
  const { header, rows, type } = new Table(source);
  const build: Definition['build'] = module => {
    const wiring = new Wiring(module, run);
    const { builder } = wiring;
    const [inputs, outputs] = header.addPorts(wiring, source.end);
    const covers = new Covers(builder);
    const products = rows.map(row => {
      builder.span = row.span;
      wiring.checkSize(0, row.span);
      return covers.product(row.inputs, inputs);
    });
    builder.span = module.span;
    const level = type.includes('f') ? '1' : '0';
    const sums = outputs.map((_, i) =>
      builder.reduce(
        'or',
        products.filter((_product, row) => rows[row].outputs[i] === level),
      ),
    );
    wiring.drive(outputs, level === '1' ? sums : builder.not(sums));
    wiring.finish();
  };
  return [{ name: header.name ?? source.stem, build }];
}
