import { type Definition, type Net, ONE, type Resolve, type Run, type SourceFile, X, ZERO } from '@gatewright/kernel';
import {
  type BitPort,
  Covers,
  SourceText,
  Wiring,
  type Word,
  addBitPorts,
  addInstance,
  damaged,
  designAttributes,
} from '@gatewright/netlist-reading';
import { type Latch, type Model, type Subcircuit, readModels } from './models.ts';

/** For each model with a latch that names no clock, here or below: the port that is its global clock. */
function globalClocks(models: readonly Model[]): Map<string, string> {
  const clocked = new Set(models.filter(model => model.latches.some(latch => !latch.control)));
  const parents = new Map<string, Model[]>(models.map(model => [model.name, []]));
  for (const model of models) for (const { type } of model.subcircuits) parents.get(type.text)?.push(model);
  for (const model of clocked) for (const parent of parents.get(model.name) ?? []) clocked.add(parent);
  return new Map([...clocked].map(model => [model.name, clockOf(model)]));
}

/** The one that `.clock` names, or an input `clock` or `clk` that nothing reads, or else a new port. */
function clockOf({ clocks, inputs, outputs, covers, latches, subcircuits, span }: Model): string {
  if (clocks.length > 1) damaged(span, 'this model has several clocks, and a latch that does not say which is its own');
  const used = new Set(
    [
      ...outputs,
      ...covers.flatMap(cover => [...cover.inputs, cover.output]),
      ...latches.flatMap(latch => [latch.data, latch.output]),
      ...subcircuits.flatMap(({ pins }) => pins.map(([, actual]) => actual)),
    ].map(word => word.text),
  );
  let name = (clocks.at(0) ?? inputs.find(({ text }) => /^(clock|clk)$/i.test(text) && !used.has(text)))?.text;
  for (let n = 1; name === undefined; n++)
    if (!used.has(n > 1 ? `clock_${n}` : 'clock')) name = n > 1 ? `clock_${n}` : 'clock';
  return name;
}

class ModelBuilder {
  constructor(
    private readonly wiring: Wiring,
    private readonly model: Model,
    private readonly clocks: ReadonlyMap<string, string>,
  ) {}

  private readonly wire = ({ text, span }: Word): Net => this.wiring.wire(text, span);

  private get clock(): Word {
    return { text: this.clocks.get(this.model.name) ?? '', span: this.model.span };
  }

  /** A name in both lists is a bidirectional port. */
  addPorts(lowestFirst: boolean): void {
    const { inputs, outputs, clocks } = this.model;
    const ports = new Map<string, BitPort>();
    const add = (word: Word, direction: BitPort['direction']): void =>
      void ports.set(word.text, { name: word.text, direction, wire: this.wire(word), span: word.span });
    for (const word of [...inputs, ...clocks, this.clock]) if (word.text && !ports.has(word.text)) add(word, 'in');
    for (const word of outputs) add(word, ports.get(word.text)?.direction.startsWith('in') ? 'inout' : 'out');
    addBitPorts(this.wiring, [...ports.values()], lowestFirst);
  }

  addContents(resolve: Resolve): void {
    const { wiring, model, wire } = this;
    const { builder } = wiring;
    const covers = new Covers(builder);
    for (const { inputs, output, cubes, level } of model.covers) {
      builder.span = output.span;
      wiring.checkSize(0, output.span);
      const sum = output.text === '$undef' && !cubes.length ? X : covers.sum(cubes, inputs.map(wire));
      wiring.drive([wire(output)], [level === '1' ? sum : builder.notBit(sum)]);
    }
    for (const latch of model.latches) this.addLatch(latch);
    for (const subcircuit of model.subcircuits) this.addSubcircuit(subcircuit, resolve);
    const [lost] = model.isEnded ? [] : wiring.undriven();
    if (lost)
      damaged(
        lost.span,
        `nothing drives \`${lost.name}\`, and the model has no \`.end\`: the file seems to be cut short`,
      );
    wiring.finish();
  }

  private addLatch({ data, output, type, control, init }: Latch): void {
    const { builder } = this.wiring;
    builder.span = output.span;
    const timing = [this.wire(control ?? this.clock)];
    const inputs = { data: [this.wire(data)], clear: [ZERO], set: [ZERO] };
    const params = { name: output.text, init, exclusive: false };
    const clocked = { clock: timing, enable: [ONE], syncReset: [ZERO], load: [ZERO], loadData: [ZERO] };
    const stored =
      type === 'ah' || type === 'al'
        ? builder.cell('latch', { ...inputs, enable: type === 'ah' ? timing : builder.not(timing) }, params, 1)
        : builder.cell(
            'flip-flop',
            { ...inputs, ...clocked },
            { ...params, edge: type === 're' ? 'rising' : 'falling', resetValue: '0' },
            1,
          );
    this.wiring.drive([this.wire(output)], stored);
  }

  private addSubcircuit({ type, pins, name, parameters, attributes }: Subcircuit, resolve: Resolve): void {
    const clock = this.clocks.get(type.text);
    const implied =
      clock === undefined || pins.some(([formal]) => formal === clock) ? [] : [[clock, this.clock] as const];
    addInstance(this.wiring, resolve, {
      name,
      type: type.text,
      span: type.span,
      connections: [...pins, ...implied].map(([pin, actual]) => ({
        pin,
        nets: [this.wire(actual)],
        span: actual.span,
      })),
      parameters,
      attributes: type.text.startsWith('$') ? attributes : designAttributes(attributes),
    });
  }
}

/** The first model is the top. */
export function readBlif(file: SourceFile, run: Run): Definition[] {
  const models = readModels(new SourceText(file));
  const clocks = globalClocks(models);
  // Our own writer lists each vector from its lowest bit, which tells `d(0 to 3)` from `d(3 downto 0)`.
  const lowestFirst = file.text.startsWith('# Written by Gatewright');
  return models.map((model, i) => ({
    name: model.name,
    span: model.span,
    uses: [...new Set(model.subcircuits.map(({ type }) => type.text))],
    isTop: i === 0,
    isBlackBox: model.isBlackBox,
    build(module, resolve) {
      const builder = new ModelBuilder(new Wiring(module, run), model, clocks);
      builder.addPorts(lowestFirst);
      if (!model.isBlackBox) builder.addContents(resolve);
    },
  }));
}
