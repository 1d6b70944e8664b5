import { type ShiftRegister, addCell, libraryOf } from '@gatewright/cell-library';
import { Builder, type Module, type Net, ONE, type Run, type Span, ZERO, constant, words } from '@gatewright/kernel';
import { type StorageBit, bitOf } from './storage-bit.ts';

interface Stage extends StorageBit {
  readonly output: Net;
  readonly span: Span | undefined;
}

/** A flip-flop with attributes, such as a synchroniser's, stays a flip-flop. */
function plainStages(module: Module): Stage[] {
  return module
    .cellsOf('flip-flop')
    .filter(cell => cell.params.edge === 'rising' && !Object.keys(cell.attributes ?? {}).length)
    .flatMap(cell => cell.output.map((output, i) => ({ ...bitOf(cell, i), output, span: cell.span })))
    .filter(({ syncReset, clear, set, load }) => [syncReset, clear, set, load].every(net => net === ZERO));
}

/** Runs of stages under one clock and enable, in which only the last has other readers. */
function chainsIn(module: Module): Stage[][] {
  const stages = plainStages(module);
  const fanouts = module.fanouts();
  const byOutput = new Map(stages.map(stage => [stage.output, stage]));
  const next = new Map<Stage, Stage>();
  for (const stage of stages) {
    const before = byOutput.get(stage.data);
    if (before && fanouts[stage.data] === 1 && before.clock?.net === stage.clock?.net && before.enable === stage.enable)
      next.set(before, stage);
  }
  const followers = new Set(next.values());
  return stages
    .filter(stage => !followers.has(stage))
    .map(first => {
      const chain = [first];
      for (let stage = next.get(first); stage; stage = next.get(stage)) chain.push(stage);
      return chain;
    });
}

function replaceStages(builder: Builder, type: ShiftRegister, stages: readonly Stage[]): void {
  const { pins, depth } = type;
  const [{ clock, data, enable, span }] = stages;
  const address = constant(stages.length - 1, Math.log2(depth));
  const inputs = {
    [pins.clock]: [clock?.net ?? ZERO],
    [pins.data]: [data],
    [pins.enable]: [enable],
    ...Object.fromEntries(words(address, address.length / pins.address.length).map((bus, i) => [pins.address[i], bus])),
  };
  const bits = stages
    .map(stage => Number(stage.init === ONE))
    .reverse()
    .join('')
    .padStart(depth, '0');
  builder.span = span;
  const cell = addCell(builder, type, inputs, { [pins.output]: 1 }, { [type.init]: { bits } });
  builder.module.replace([stages[stages.length - 1].output], cell.output);
}

export function mapShiftRegisters(run: Run): void {
  const types = libraryOf(run).shiftRegisters.toSorted((a, b) => a.depth - b.depth);
  if (!types.length) return;
  for (const module of run.design.modules.values())
    for (const chain of chainsIn(module)) {
      // The last stage stays a flip-flop, whose output is much quicker than the cell's.
      for (let left = chain.slice(0, -1); left.length;) {
        const type = types.find(({ depth }) => depth >= left.length) ?? types[types.length - 1];
        if (left.length < type.minimumLength) break;
        replaceStages(new Builder(module), type, left.slice(0, type.depth));
        left = left.slice(type.depth);
      }
    }
}
