import {
  type Builder,
  type Cell,
  type Net,
  ONE,
  type Problem,
  type Run,
  X,
  ZERO,
  bitAt,
  forEachInputNet,
  toBits,
} from '@gatewright/kernel';
import {
  type ClockEdge,
  Events,
  type LevelControls,
  Names,
  dropDeadVariables,
  groupBy,
} from '@gatewright/storage-analysis';
import { Clocking, type TimedBit, type Verdict } from './clocking.ts';
import { warnOfEarlyReads } from './early-reads.ts';
import { sampleWritePorts, splitReadPorts } from './memory-ports.ts';
import { type SyncReset, hintedResets, plainReset } from './sync-reset.ts';

interface ClockedBit {
  readonly bit: TimedBit;
  readonly event: ClockEdge;
  readonly data: Net;
}

interface RegisterBit {
  readonly bit: TimedBit;
  readonly event: ClockEdge;
  readonly controls: LevelControls;
  readonly sync: SyncReset;
  /** The synchronous reset, whether or not it goes on the pin here. */
  readonly plain: SyncReset | undefined;
}

interface Context {
  readonly run: Run;
  readonly builder: Builder;
  readonly clocking: Clocking;
  readonly names: Names;
}

const NO_CONTROLS: LevelControls = { clear: ZERO, set: ZERO, load: ZERO, data: X, exclusive: false };

export function inferFlipFlops(run: Run, builder: Builder): void {
  const { module } = builder;
  if (!module.cells.some(cell => cell.kind === 'edge')) return;
  splitReadPorts(builder, run.schemas);
  dropDeadVariables(module, run.schemas);
  const context = { run, builder, clocking: new Clocking(builder, run.schemas), names: new Names(module) };
  const registers = new Map<Net, Net>();
  const untimed = new Map<Cell<'driver'>, Net[]>();
  let refused = false;
  for (const bits of context.clocking.timed) {
    const [{ driver }] = bits;
    builder.span = driver.span;
    const value = [...driver.inputs.value];
    const clocked: ClockedBit[] = [];
    let problem: Problem | undefined;
    for (const [bit, verdict] of context.clocking.judge(bits)) {
      value[bit.index] = verdict.kind === 'unclocked' ? verdict.value : X;
      if (verdict.kind === 'clocked') clocked.push({ bit, event: verdict.event, data: verdict.data });
      else if (verdict.kind !== 'unclocked') problem ??= refusal(context, bit, verdict);
    }
    if (problem) run.error(problem);
    refused ||= problem !== undefined;
    clocked.sort((a, b) => a.bit.index - b.bit.index);
    for (const group of registerGroups(context, driver, clocked)) {
      const { output } = addFlipFlop(context, driver, group);
      for (const [i, { bit }] of group.entries()) registers.set(bit.idle.own, output[i]);
    }
    untimed.set(driver, value);
  }
  warnOfEarlyReads(run, module, context.clocking.events, registers);
  for (const [driver, value] of untimed) driver.inputs.value = value;

  for (const memory of module.cellsOf('memory')) sampleWritePorts(context.clocking.events, memory);
  module.replace([...registers.keys()], [...registers.values()]);
  for (const { output, inputs } of module.cellsOf('hold'))
    module.replace(
      output,
      inputs.of.map((own, i) => registers.get(own) ?? output[i]),
    );
  module.sweep();
  if (!refused) dropEdges(run, builder);
}

function registerGroups(context: Context, driver: Cell<'driver'>, clocked: readonly ClockedBit[]): RegisterBit[][] {
  const { builder, clocking, names } = context;
  const { holding, conditions } = clocking;
  const asynchronous = clocked.map(({ bit }) => bit.idle).filter(idle => idle.paths.size > 1);
  const found = holding.controls(asynchronous, holding.promise(driver));
  const controls = new Map(asynchronous.map((idle, i) => [idle, found[i]]));
  const hinted = hintedResets(
    builder,
    conditions,
    driver,
    clocked.map(({ data }) => data),
  );
  const bits = clocked.map(({ bit, event, data }, i) => ({
    bit,
    event,
    controls: controls.get(bit.idle) ?? NO_CONTROLS,
    sync: hinted[i],
    plain: plainReset(builder.module, conditions, names, driver, data),
  }));
  return groupBy(
    bits,
    ({ event, controls: { load, exclusive }, sync }) =>
      `${event.clock} ${event.edge} ${load} ${exclusive} ${sync.reset}`,
  );
}

function addFlipFlop(context: Context, driver: Cell<'driver'>, bits: readonly RegisterBit[]): Cell<'flip-flop'> {
  const { module } = context.builder;
  const { name, init, implicitInit } = driver.params;
  const [{ event, controls, sync }] = bits;
  const powerUp = ({ bit: { index }, controls: { clear, set }, plain }: RegisterBit): Net =>
    bitAt(init, index) !== X || clear !== ZERO || set !== ZERO || plain
      ? bitAt(init, index)
      : bitAt(implicitInit, index);
  const cell = module.add(
    'flip-flop',
    {
      clock: [event.clock],
      data: bits.map(bit => bit.sync.data),
      enable: [ONE],
      syncReset: [sync.reset],
      clear: bits.map(bit => bit.controls.clear),
      set: bits.map(bit => bit.controls.set),
      load: [controls.load],
      loadData: bits.map(bit => bit.controls.data),
    },
    {
      name,
      edge: event.edge,
      init: toBits(bits.map(powerUp)),
      resetValue: toBits(bits.map(bit => bit.sync.value)),
      exclusive: controls.exclusive,
    },
    bits.length,
    driver.span,
  );
  cell.attributes = driver.attributes;
  context.run.inferred.push({
    kind: 'flip-flop',
    module: module.name,
    name,
    width: bits.length,
    span: driver.span,
    details: describe(context, bits),
  });
  return cell;
}

function describe({ names, clocking: { holding } }: Context, bits: readonly RegisterBit[]): Record<string, string> {
  const details: Record<string, string> = { clock: names.describeEdge(bits[0].event) };
  const syncOf = ({ sync, plain }: RegisterBit): SyncReset => (sync.reset === ZERO ? (plain ?? sync) : sync);
  const list = (timing: string, nets: Net[]): string[] =>
    [...new Set(nets)].filter(net => net !== ZERO).map(net => `${names.describe(net)} (${timing})`);
  const loading = (level: Net, asynchronous: 'clear' | 'set'): string[] => [
    ...list(
      'async',
      bits.map(bit => bit.controls[asynchronous]),
    ),
    ...list(
      'sync',
      bits.map(syncOf).map(sync => (sync.value === level ? sync.reset : ZERO)),
    ),
  ];
  const enable = holding.assigned(holding.analyse(syncOf(bits[0]).data, bits[0].bit.idle.own));
  const parts = {
    reset: loading(ZERO, 'clear'),
    set: loading(ONE, 'set'),
    load: list('async', [bits[0].controls.load]),
    enable: enable === ONE ? [] : [names.describe(enable)],
  };
  for (const [key, texts] of Object.entries(parts)) if (texts.length) details[key] = [...new Set(texts)].join(', ');
  return details;
}

function refusal(
  { builder, names }: Context,
  { driver, value }: TimedBit,
  verdict: Exclude<Verdict, { kind: 'clocked' | 'unclocked' }>,
): Problem {
  const { name } = driver.params;
  const span = builder.module.driverOf(value)?.span ?? driver.span;
  const spell = ({ clock, edge }: ClockEdge): string => `the ${edge} edge of \`${names.describe(clock)}\``;
  switch (verdict.kind) {
    case 'several-clocks':
      return {
        code: 'several-clocks',
        message: `\`${name}\` is assigned at ${verdict.events.map(spell).join(' and at ')}, but a flip-flop has only one edge`,
        span,
        help: 'give each edge a register of its own, and combine their outputs',
      };
    case 'never-holds':
      return {
        code: 'edge-without-register',
        message: `\`${name}\` is given one value at ${spell(verdict.event)} and another between edges, which no hardware does`,
        span,
        help: `assign \`${name}\` only inside the clocked \`if\` or in an asynchronous branch before it, with no default and no \`else\``,
      };
    case 'edge-overrides':
      return {
        code: 'edge-without-register',
        message: `${spell(verdict.event)} overrides an asynchronous assignment to \`${name}\`, which no flip-flop allows`,
        span,
        help: 'test the asynchronous condition first and the edge last, in one `if` … `elsif`',
      };
  }
}

/** An edge that is left only behind the unread bits of wider cells is harmless. */
function dropEdges(run: Run, builder: Builder): void {
  const { module } = builder;
  const cells = module.cellsOf('edge');
  if (!cells.length) return;
  const events = new Events(builder, run.schemas);
  const stray = new Set<ClockEdge>();
  for (const cell of module.cells)
    if (!run.schemas.isCombinational(cell))
      forEachInputNet(cell, net => events.edgesOf(net).forEach(event => stray.add(event)));
  for (const { span, inputs, params, output } of cells) {
    module.replace(output, [ZERO]);
    if (stray.delete(events.edge(inputs.clock[0], params.edge)))
      run.error({
        code: 'edge-without-register',
        message: `the ${params.edge} edge of \`${new Names(module).describe(inputs.clock[0])}\` is used as a value, but it lasts only an instant`,
        span,
        help: 'use an edge only as the condition of an `if`, a `wait` or a conditional assignment',
      });
  }
}
