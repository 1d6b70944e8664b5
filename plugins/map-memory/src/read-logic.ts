import { type Builder, type Bus, ONE, X, ZERO, sameBus } from '@gatewright/kernel';
import {
  type Clock,
  type Ram,
  type ReadPort,
  type WritePort,
  addRegister,
  combine,
  isUndefined,
  mapDistinct,
  muxEach,
} from './ram.ts';

/** For each bit of a word, whether `write` is about to change it at the address that `read` asks for. */
function hits(builder: Builder, read: ReadPort, write: WritePort): Bus {
  const same = builder.equal(read.address, write.address);
  return mapDistinct(write.enables, net => builder.andBit(same, net));
}

/** Whether registering the address does as well as registering the data, which then needs no forwarding. */
export const registersAddress = (ram: Ram, read: ReadPort): boolean =>
  read.enable === ONE &&
  read.reset === ZERO &&
  isUndefined(read.init) &&
  ram.writes.length > 0 &&
  read.duringWrite.every(mode => mode === 'new');

/** The address to give storage that is read without a clock. */
export function unclockedAddress(builder: Builder, ram: Ram, read: ReadPort): Bus {
  return read.clock && registersAddress(ram, read)
    ? addRegister(builder, `${ram.name}_address`, read.clock, read.address)
    : read.address;
}

/** The port's output, from the `word` that such storage shows at `unclockedAddress`. */
export function afterUnclockedRead(builder: Builder, ram: Ram, read: ReadPort, word: Bus): Bus {
  if (!read.clock || registersAddress(ram, read)) return word;
  let data = word;
  for (const [i, write] of ram.writes.entries())
    if (read.duringWrite[i] === 'new') data = muxEach(builder, hits(builder, read, write), write.data, data);
  return addRegister(builder, `${ram.name}_read`, read.clock, data, read);
}

/** What a RAM cell's clocked port does not do by itself. */
export interface Emulation {
  /** Writes whose data the read must show, the last one winning. */
  readonly bypasses: readonly WritePort[];
  /** The cell's output can change while the read is disabled. */
  readonly holds: boolean;
}

function bypass(
  builder: Builder,
  name: string,
  clock: Clock,
  read: ReadPort,
  writes: readonly WritePort[],
  word: Bus,
): Bus {
  let [hit, data] = [hits(builder, read, writes[0]), writes[0].data];
  for (const write of writes.slice(1)) {
    const later = hits(builder, read, write);
    [hit, data] = [combine(hit, later, (a, b) => builder.orBit(a, b)), muxEach(builder, later, write.data, data)];
  }
  const { enable } = read;
  const wasHit = mapDistinct(hit, net => addRegister(builder, `${name}_bypass`, clock, [net], { enable })[0]);
  return muxEach(builder, wasHit, addRegister(builder, `${name}_written`, clock, data, { enable }), word);
}

function hold(builder: Builder, name: string, clock: Clock, read: ReadPort, word: Bus): Bus {
  const [wasEnabled] = addRegister(builder, `${name}_enabled`, clock, [read.enable]);
  return builder.mux(wasEnabled, word, addRegister(builder, `${name}_held`, clock, word, { enable: wasEnabled }));
}

/** Shows the power-up value until the first read, and the reset value from a reset to the next read. */
function showConstants(builder: Builder, name: string, clock: Clock, read: ReadPort, word: Bus): Bus {
  const { enable, reset, resetValue, init } = read;
  const override = (value: Bus, rest: Bus, from: { init: Bus; resetValue: Bus }): Bus => {
    const [valid] = addRegister(builder, `${name}_valid`, clock, [ONE], { enable, reset, ...from });
    return builder.mux(
      valid,
      rest,
      value.map((net, bit) => (net === X ? rest[bit] : net)),
    );
  };
  const resets = reset !== ZERO && !isUndefined(resetValue);
  if (resets && sameBus(init, resetValue)) return override(init, word, { init: [ZERO], resetValue: [ZERO] });
  const afterReset = resets ? override(resetValue, word, { init: [X], resetValue: [ZERO] }) : word;
  return isUndefined(init) ? afterReset : override(init, afterReset, { init: [ZERO], resetValue: [ONE] });
}

/** The port's output, from the `word` that a RAM cell's clocked port gives. */
export function afterClockedRead(
  builder: Builder,
  name: string,
  read: ReadPort,
  { bypasses, holds }: Emulation,
  word: Bus,
): Bus {
  const { clock } = read;
  if (!clock) return word;
  const fresh = bypasses.length ? bypass(builder, name, clock, read, bypasses, word) : word;
  return showConstants(builder, name, clock, read, holds ? hold(builder, name, clock, read, fresh) : fresh);
}

/** The same write, one cycle later. A read that bypasses it sees the memory as it was before this cycle's write. */
export const delayed = (builder: Builder, name: string, { clock, address, enables, data }: WritePort): WritePort => ({
  clock,
  address: addRegister(builder, `${name}_write_address`, clock, address),
  enables: mapDistinct(enables, net => addRegister(builder, `${name}_write_enable`, clock, [net], { init: [ZERO] })[0]),
  data: addRegister(builder, `${name}_write_data`, clock, data),
});
