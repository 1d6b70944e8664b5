import {
  type Builder,
  type Bus,
  type Cell,
  type Run,
  type Span,
  bitAt,
  constantValue,
  isConstant,
} from '@gatewright/kernel';
import {
  type ArrayUse,
  Conditions,
  Events,
  Names,
  PortPacker,
  type WritePort,
  addressIn,
  arrayUses,
  clockedWrites,
  groupBy,
  overlay,
  powerUpContents,
  writesBefore,
} from '@gatewright/storage-analysis';
import { addMemory, styleOf } from './memories.ts';
import { withoutWriteBack } from './write-back.ts';

/** Below these, plain flip-flops are as cheap as any RAM, and optimise better. */
const LEAST_BITS = 32;
const LEAST_DEPTH = 4;
/** From here on, falling back to flip-flops is worth a note. */
const NOTABLE_BITS = 256;
/** An array of this size is kept whole even with more ports than devices have, since spreading it out is slow. */
const LARGE_BITS = 4096;
const MOST_WRITE_PORTS = 2;
const MOST_PORTS = 64;

interface Context {
  readonly run: Run;
  readonly builder: Builder;
  readonly events: Events;
  readonly conditions: Conditions;
  readonly names: Names;
  /** Applied at the end, so that every array is analysed in the logic as it was written. */
  readonly replacements: [Bus, Bus][];
}

/** Why an array is no memory. One without a `reason` is not meant to be one. */
interface Obstacle {
  readonly reason?: string;
  readonly span?: Span | undefined;
}

export function inferArrays(run: Run, builder: Builder): void {
  const { module } = builder;
  const uses = arrayUses(module);
  if (!uses.length) return;
  const context: Context = {
    run,
    builder,
    events: new Events(builder, run.schemas),
    conditions: new Conditions(builder, run.schemas),
    names: new Names(module),
    replacements: [],
  };
  for (const use of uses) {
    const { params, span } = use.array;
    const { reason, span: cause } = inferArray(context, use) ?? {};
    if (reason && params.depth * params.wordWidth >= NOTABLE_BITS && params.wordWidth > 1)
      run.note({
        code: 'array-in-flip-flops',
        message: `\`${params.name}\` takes ${params.depth * params.wordWidth} flip-flops in place of a RAM, because ${reason}`,
        span: cause ?? span,
        related: cause && span ? [{ span, message: 'it is declared here' }] : undefined,
        help: 'a RAM has no reset, and reads and writes one or two words in a cycle',
      });
  }
  for (const [old, replacement] of context.replacements) module.replace(old, replacement);
}

function inferArray(context: Context, use: ArrayUse): Obstacle | undefined {
  const { run, builder, events, conditions, names } = context;
  const { array, writes, reads } = use;
  const { name, depth, wordWidth } = array.params;
  const style = styleOf(array.attributes);
  const isRom = !array.inputs.written.length;
  const edges = new Set(writes.flatMap(write => [...new Set(write.inputs.enable)].flatMap(net => events.edgesOf(net))));
  if (isRom ? writes.length : !edges.size) return {};
  // No flip-flop has two clocks, so then there is nothing to fall back to.
  const optional = edges.size <= 1;
  const words = depth - (array.params.absent?.length ?? 0);
  const small = words * wordWidth < LEAST_BITS || words < LEAST_DEPTH;
  if (depth < 2 || (optional && (style === 'logic' || (small && !style)))) return {};

  const clocked = new Map<Cell, WritePort[]>();
  for (const write of writes) {
    const ports = clockedWrites(events, conditions, array, write);
    if (!ports)
      return array.params.variable ? {} : { reason: 'it is written here without a clock edge', span: write.span };
    clocked.set(write, ports);
  }
  const byWord = new PortPacker(builder, conditions, 'same-address');
  for (const end of array.inputs.written)
    for (const write of writesBefore(builder.module, end).flatMap(cell => clocked.get(cell) ?? [])) {
      byWord.add(write);
      if (byWord.ports.length > MOST_PORTS) return crowded(array, byWord.ports, write);
    }
  const packer = new PortPacker(builder, conditions, 'never-together');
  for (const write of byWord.ports) {
    packer.add(write);
    if (optional && hasTooManyPorts(array, packer.ports)) return crowded(array, packer.ports, write);
  }

  const init = powerUpContents(array);
  const fixedWord = (read: Cell<'array-read'>): bigint | undefined =>
    constantValue(addressIn(array, read.inputs.address));
  const ported = isRom ? reads.filter(read => fixedWord(read) === undefined) : reads;
  const byAddress = groupBy(ported, read => addressIn(array, read.inputs.address).join());
  const fixed = byAddress.filter(([read]) => fixedWord(read) !== undefined);
  if (optional && !isRom && (fixed.length > Math.min(depth / 2, MOST_PORTS) || fixed.length === byAddress.length))
    return fixed.length > 2 ? { reason: 'many of its words are read at once here', span: fixed.at(-1)?.[0].span } : {};

  for (const read of isRom ? reads : []) {
    const word = fixedWord(read);
    if (word !== undefined)
      context.replacements.push([read.output, read.output.map((_, i) => bitAt(init, Number(word) * wordWidth + i))]);
  }
  if (!byAddress.length) return undefined;
  const readAddresses = byAddress.map(([read]) => addressIn(array, read.inputs.address));
  const { span, attributes } = array;
  const ports = packer.ports.map((port, i) =>
    i ? port : withoutWriteBack(builder, run.schemas, conditions, use, port),
  );
  const plan = { name, depth, wordWidth, init, readAddresses, writes: ports, span, attributes };
  const clocks = [...new Set(packer.ports.map(port => names.describeEdge(port.event)))];
  const data = addMemory(run, builder, plan, clocks);
  for (const [port, group] of byAddress.entries())
    for (const read of group) {
      const earlier = writesBefore(builder.module, read.inputs.array[0]).flatMap(cell => clocked.get(cell) ?? []);
      builder.span = read.span;
      context.replacements.push([read.output, forwarded(context, earlier, readAddresses[port], data[port])]);
    }
  return undefined;
}

/** Ports that differ only in constant address bits are one wide port to a device. */
function hasTooManyPorts({ params }: Cell<'array'>, ports: readonly WritePort[]): boolean {
  const fixed = ports.filter(({ address }) => address.every(isConstant));
  if (fixed.length > Math.min(MOST_WRITE_PORTS, params.depth / 2)) return true;
  if (params.depth * params.wordWidth >= LARGE_BITS) return false;
  const moving = new Set(ports.map(({ address }) => address.filter(net => !isConstant(net)).join()).filter(Boolean));
  return fixed.length + moving.size > MOST_WRITE_PORTS;
}

function crowded({ params }: Cell<'array'>, ports: readonly WritePort[], last: WritePort): Obstacle {
  const fixed = ports.findLast(({ address }) => address.every(isConstant));
  if (!fixed) return { reason: `this write needs a third port`, span: last.span };
  // A variable that is assigned as a whole is more likely a temporary than storage.
  return params.variable ? {} : { reason: 'many of its words are written at once here', span: fixed.span };
}

/** A variable shows at once what was written to it, though the memory takes it only as the edge passes. */
function forwarded(
  { builder, conditions, events }: Context,
  earlier: readonly WritePort[],
  address: Bus,
  stored: Bus,
): Bus {
  let word = stored;
  for (const { event, enable, data, ...write } of earlier) {
    const hit = conditions.and(events.forwarding(event), builder.equal(write.address, address));
    word = overlay(
      builder,
      enable.map(net => conditions.and(hit, net)),
      data,
      word,
    );
  }
  return word;
}
