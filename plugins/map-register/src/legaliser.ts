import type { Library } from '@gatewright/cell-library';
import { type Builder, type Net, ONE, Refusal, X, ZERO, isConstant } from '@gatewright/kernel';
import { type Fit, type Fitter, addStorageCell, pinsOf } from './fitting.ts';
import { addLutLatch } from './lut-latch.ts';
import { NO_ASYNC, PLAIN, type StorageBit, type StorageCell, addBit } from './storage-bit.ts';

/** Rebuilds the bits of one flip-flop or latch from cells that the library has. */
export class Legaliser {
  /** Whether some bit needed a loop through a LUT, and whether one of those has a power-up value. */
  loops: 'none' | 'plain' | 'initialised' = 'none';
  private readonly helpers = new Map<string, Net>();

  constructor(
    private readonly builder: Builder,
    private readonly library: Library,
    private readonly fitter: Fitter,
    private readonly origin: StorageCell,
  ) {}

  build(given: StorageBit): Net {
    const bit = this.withoutConstantLoad(given);
    const fit = this.fitter.fit(bit);
    if (fit) return this.adapt(bit, fit);
    if (!bit.clock) return this.emulateLatch(bit);
    if (this.fitter.fit({ ...bit, init: X })) return this.emulatePowerUp(bit);
    if (bit.load === ZERO && (bit.clear === ZERO || bit.set === ZERO))
      throw this.refusal('a flip-flop with an asynchronous set or reset', 'use a synchronous reset');
    return this.emulateOverride(bit);
  }

  /** Bits of a word with the same controls share what is built for those controls. */
  private shared(bit: StorageBit): Net {
    const key = JSON.stringify(bit);
    const net = this.helpers.get(key) ?? this.build(bit);
    this.helpers.set(key, net);
    return net;
  }

  private either(...nets: Net[]): Net {
    const key = nets.join();
    const net = this.helpers.get(key) ?? this.builder.reduce('or', nets);
    this.helpers.set(key, net);
    return net;
  }

  private withoutConstantLoad(bit: StorageBit): StorageBit {
    if (bit.load === ZERO || !isConstant(bit.loadData)) return bit;
    const rest = { ...bit, load: ZERO, exclusive: false };
    if (bit.loadData === ONE) return { ...rest, set: this.either(bit.set, bit.load) };
    return { ...rest, clear: this.either(bit.clear, this.builder.andBit(bit.load, this.builder.notBit(bit.set))) };
  }

  private complemented(bit: StorageBit): StorageBit {
    const { builder } = this;
    const [data, init, resetValue] = builder.not([bit.data, bit.init, bit.resetValue]);
    const clear = bit.exclusive ? bit.set : builder.andBit(bit.set, builder.notBit(bit.clear));
    return { ...bit, data, init, resetValue, clear, set: bit.clear };
  }

  private adapt(given: StorageBit, { type, inverted, lacksEnable, lacksSyncReset, lacksEdge }: Fit): Net {
    const { builder } = this;
    const bit = inverted ? this.complemented(given) : given;
    let { data, enable, syncReset, clock } = bit;
    const feedback = lacksEnable ? builder.cell('wire', { value: [X] }, {}, 1) : [];
    if (lacksEnable) [data, enable] = [builder.muxBit(enable, data, feedback[0]), ONE];
    if (lacksSyncReset || ('enableGatesReset' in type && type.enableGatesReset))
      enable = this.either(enable, syncReset);
    if (lacksSyncReset) [data, syncReset] = [builder.muxBit(syncReset, bit.resetValue, data), ZERO];
    if (clock && lacksEdge) clock = { net: builder.notBit(clock.net), edge: 'rising' };
    const init = typeof type.powerUp === 'number' ? type.powerUp : bit.init;
    const legal = { ...bit, data, enable, syncReset, clock, init };
    // A kernel cell has no active-low pins, and their inverters must exist before the logic is mapped.
    const bound = type.activeLow.some(purpose => pinsOf(type)[purpose])
      ? addStorageCell(builder, type, legal)
      : undefined;
    if (bound) bound.attributes = this.origin.attributes;
    const output = bound?.output[0] ?? addBit(builder, legal, this.origin);
    if (lacksEnable) builder.module.replace(feedback, [output]);
    return inverted ? builder.notBit(output) : output;
  }

  private emulateLatch(bit: StorageBit): Net {
    const { builder, library } = this;
    if (library.lut?.cells.length) {
      this.loops = bit.init !== X || this.loops === 'initialised' ? 'initialised' : 'plain';
      return addLutLatch(builder, library.lut, bit);
    }
    const data = builder.muxBit(bit.clear, ZERO, builder.orBit(bit.set, bit.data));
    const plain = { ...bit, ...NO_ASYNC, data, enable: this.either(bit.enable, bit.clear, bit.set) };
    const fit = this.fitter.fit(plain);
    if (fit) return this.adapt(plain, fit);
    const help =
      this.origin.kind === 'latch' ? 'assign the signal in every branch, or clock it' : 'keep one asynchronous control';
    throw this.refusal(bit.init === X ? 'a latch' : 'a latch with a power-up value', help);
  }

  /**
   * A latch keeps the last value that was forced, and a flag, which the force sets and the next load by the clock
   * clears, says that the latch is newer than the flip-flop.
   */
  private emulateOverride(bit: StorageBit): Net {
    const { clock, clear, set, load, loadData, exclusive } = bit;
    const forced = this.shared({
      ...PLAIN,
      clock,
      data: ZERO,
      enable: this.either(bit.enable, bit.syncReset),
      set: this.either(clear, set, load),
      init: bit.init === X ? X : ZERO,
    });
    const value = this.shared({ ...PLAIN, enable: load, data: load === ZERO ? ZERO : loadData, clear, set, exclusive });
    return this.builder.muxBit(forced, value, this.build({ ...bit, ...NO_ASYNC }));
  }

  /** For a cell that powers up at its reset value only: the initial value shows until something has changed the bit. */
  private emulatePowerUp(bit: StorageBit): Net {
    const { builder } = this;
    const becomesOne = { ...PLAIN, data: ONE, init: ZERO };
    if (!this.fitter.fit({ ...becomesOne, clock: bit.clock }))
      throw this.refusal('a flip-flop with a power-up value', 'remove the initial value, and use a reset');
    const reset = this.either(bit.clear, bit.set);
    const clocked = this.shared({ ...becomesOne, clock: bit.clock, enable: this.either(bit.enable, bit.syncReset) });
    // The rising edge alone would miss a reset that is active from power-up, and the falling one would come late.
    const edges = (['rising', 'falling'] as const).map(edge =>
      this.shared({ ...becomesOne, clock: { net: reset, edge } }),
    );
    return builder.muxBit(this.either(clocked, reset, ...edges), this.build({ ...bit, init: X }), bit.init);
  }

  private refusal(need: string, help: string): Refusal {
    const { span, params } = this.origin;
    const message = `\`${params.name}\` needs ${need}, which the target neither has nor can emulate`;
    return new Refusal({ code: 'unsupported-register', message, span, help });
  }
}
