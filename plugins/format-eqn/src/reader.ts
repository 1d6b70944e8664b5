import { type Definition, type Net, type Run, type SourceFile, didYouMean } from '@gatewright/kernel';
import { SourceText, Wiring, type Word, addBitPorts, damaged } from '@gatewright/netlist-reading';
import { Equations, type Expression } from './parser.ts';

const isConstant = ({ text }: Word): boolean => text === '0' || text === '1';

/** Without a list of inputs, they are the names that have no equation; without one of outputs, those that none reads. */
function build(wiring: Wiring, file: Equations): void {
  const { builder } = wiring;
  const wire = ({ text, span }: Word): Net => wiring.wire(text, span);
  const read = new Map<string, Word>();
  const valueOf = (expression: Expression): Net => {
    if (expression.kind === 'not') return builder.notBit(valueOf(expression.operand));
    if (expression.kind !== 'name') return builder.reduce(expression.kind, expression.operands.map(valueOf));
    const { word } = expression;
    if (isConstant(word)) return Number(word.text);
    if (!read.has(word.text)) read.set(word.text, word);
    return wire(word);
  };
  const listed = new Set(file.inputs?.map(word => word.text));
  const defined = new Set<string>();
  for (const { target, value } of file.equations) {
    if (isConstant(target) || listed.has(target.text))
      damaged(target.span, `\`${target.text}\` is an input or a constant, so it can have no equation`);
    if (defined.has(target.text)) damaged(target.span, `\`${target.text}\` has two equations`);
    defined.add(target.text);
    builder.span = target.span;
    wiring.drive([wire(target)], [valueOf(value)]);
  }
  const free = [...read.values()].filter(word => !defined.has(word.text));
  const outputs = file.outputs ?? file.equations.map(({ target }) => target).filter(word => !read.has(word.text));
  const unknown = [
    ...(file.inputs ? free.filter(word => !listed.has(word.text)) : []),
    ...outputs.filter(word => !defined.has(word.text)),
  ].at(0);
  if (unknown)
    damaged(unknown.span, `\`${unknown.text}\` has no equation`, didYouMean(unknown.text, [...listed, ...defined]));
  const sides = [
    ['in', file.inputs ?? free],
    ['out', outputs],
  ] as const;
  addBitPorts(
    wiring,
    sides.flatMap(([direction, words]) =>
      words.map(word => ({ name: word.text, direction, wire: wire(word), span: word.span })),
    ),
  );
  wiring.finish();
}

export function readEquations(file: SourceFile, run: Run): Definition[] {
  const source = new SourceText(file);
  const equations = new Equations(source);
  if (!equations.equations.length) damaged(source.end, 'the file has no equation');
  return [{ name: equations.name ?? source.stem, build: module => build(new Wiring(module, run), equations) }];
}
