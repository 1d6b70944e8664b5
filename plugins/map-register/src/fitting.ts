import { type FlipFlop, type Latch, type Library, addCell, withVariant } from '@gatewright/cell-library';
import { type Builder, type Bus, type Cell, type Net, ONE, X, ZERO } from '@gatewright/kernel';
import type { StorageBit } from './storage-bit.ts';

export type StorageType = FlipFlop | Latch;

/** A library cell that can hold a bit, and what logic must make up for. */
export interface Fit {
  readonly type: StorageType;
  /** The cell holds the complement. */
  readonly inverted: boolean;
  readonly lacksEnable: boolean;
  readonly lacksSyncReset: boolean;
  readonly lacksEdge: boolean;
}

export const pinsOf = (type: StorageType): Partial<FlipFlop['pins']> => type.pins;

const complement = (constant: Net): Net => (constant === X ? X : constant ^ 1);

export const isExact = (fit: Fit): boolean => !(fit.inverted || fit.lacksEnable || fit.lacksSyncReset || fit.lacksEdge);

function fitTo(type: StorageType, bit: StorageBit, inverted: boolean): Fit | undefined {
  const pins = pinsOf(type);
  const [clear, set] = inverted ? [bit.set, bit.clear] : [bit.clear, bit.set];
  const [init, resetValue] = [bit.init, bit.resetValue].map(value => (inverted ? complement(value) : value));
  if ((clear !== ZERO && !pins.asyncReset) || (set !== ZERO && !pins.asyncSet) || bit.load !== ZERO) return undefined;
  if (init !== X && typeof type.powerUp !== 'object' && type.powerUp !== init) return undefined;
  return {
    type,
    inverted,
    lacksEnable: bit.enable !== ONE && !pins.enable,
    lacksSyncReset: bit.syncReset !== ZERO && !(resetValue === ONE ? pins.syncSet : pins.syncReset),
    lacksEdge: bit.clock?.edge === 'falling' && !('falling' in type && type.falling),
  };
}

/** Inverters mostly vanish into the logic around them; an inverted clock is the thing to avoid. */
function costOf(fit: Fit): number {
  const logic = 4 * Number(fit.inverted) + 3 * (Number(fit.lacksEnable) + Number(fit.lacksSyncReset));
  return 100 * (logic + 10 * Number(fit.lacksEdge)) + Object.keys(fit.type.pins).length + fit.type.activeLow.length;
}

/** Finds the cheapest cell for each combination of controls, once. */
export class Fitter {
  private readonly known = new Map<number, Fit | undefined>();

  constructor(private readonly library: Library) {}

  fit(bit: StorageBit): Fit | undefined {
    const used = [bit.clear, bit.set, bit.load, bit.syncReset, bit.enable ^ ONE].map(net => Number(net !== ZERO));
    const edge = bit.clock ? Number(bit.clock.edge === 'falling') : 2;
    const key = [...used, edge, bit.init, bit.resetValue].reduce((sum, digit) => 3 * sum + digit);
    if (!this.known.has(key)) {
      const types: readonly StorageType[] = bit.clock ? this.library.flipFlops : this.library.latches;
      const fits = types.flatMap(type => [false, true].flatMap(inverted => fitTo(type, bit, inverted) ?? []));
      this.known.set(key, fits.sort((a, b) => costOf(a) - costOf(b)).at(0));
    }
    return this.known.get(key);
  }
}

/** Adds the library's cell for a bit that fits it exactly. */
export function addStorageCell(builder: Builder, type: StorageType, bit: StorageBit): Cell<'primitive'> {
  const pins = pinsOf(type);
  const controls = {
    enable: bit.enable,
    syncReset: bit.resetValue === ZERO ? bit.syncReset : ZERO,
    syncSet: bit.resetValue === ONE ? bit.syncReset : ZERO,
    asyncReset: bit.clear,
    asyncSet: bit.set,
  };
  const inputs: Record<string, Bus> = { [type.pins.data]: [bit.data] };
  if (pins.clock && bit.clock) inputs[pins.clock] = [bit.clock.net];
  for (const [purpose, net] of Object.entries(controls) as [keyof typeof controls, Net][]) {
    const pin = pins[purpose];
    if (pin) inputs[pin] = [type.activeLow.includes(purpose) ? builder.notBit(net) : net];
  }
  const use =
    bit.clock?.edge === 'falling' && 'falling' in type && type.falling ? withVariant(type, type.falling) : type;
  // With no value asked for, a register starts as its reset would leave it.
  const init = bit.init === X ? Number(controls.syncSet !== ZERO || bit.set !== ZERO) : bit.init;
  const parameters = typeof type.powerUp === 'object' ? { [type.powerUp.parameter]: { bits: String(init) } } : {};
  return addCell(builder, use, inputs, { [type.pins.output]: 1 }, parameters);
}
