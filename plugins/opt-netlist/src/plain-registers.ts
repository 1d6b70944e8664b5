import { type Cell, type Module, type Net, ONE, X, ZERO, bitAt, fromBits, inputsOf, toBits } from '@gatewright/kernel';
import { LAYOUTS, column } from './columns.ts';
import { isReplaced, keptNets } from './cones.ts';
import { defined } from './rules/rule.ts';

export type Storage = Cell<'flip-flop' | 'latch'>;

/** Vendor attributes, such as those of a synchroniser, speak of one particular register. */
export const hasVendorAttributes = ({ attributes }: Cell): boolean =>
  attributes !== undefined && Object.keys(attributes).some(name => name !== 'enum_encoding');

/** Everything that a bit can be given, its power-up value included. */
function sources(cell: Storage, bit: number): Net[] {
  const { data, enable, clear, set } = cell.inputs;
  if (clear[bit] === ONE) return [ZERO];
  const nets = [bitAt(cell.params.init, bit)];
  if (clear[bit] !== ZERO) nets.push(ZERO);
  if (set[bit] !== ZERO) nets.push(ONE);
  const clocked = cell.kind === 'latch' || cell.inputs.clock[0] > X;
  if (clocked && enable[0] !== ZERO) nets.push(data[bit]);
  if (cell.kind === 'latch') return nets;
  if (clocked && cell.inputs.syncReset[0] !== ZERO) nets.push(bitAt(cell.params.resetValue, bit));
  if (cell.inputs.load[0] !== ZERO) nets.push(cell.inputs.loadData[bit]);
  return nets;
}

/** What a bit is equal to, if it stores nothing. */
function valueWithoutStorage(cell: Storage, bit: number): Net | undefined {
  const { data, enable, clear, set } = cell.inputs;
  if (cell.kind === 'latch' && enable[0] === ONE && clear[bit] === ZERO && set[bit] === ZERO) return data[bit];
  const runs = cell.kind === 'flip-flop' && cell.inputs.clock[0] > X && enable[0] !== ZERO && clear[bit] !== ONE;
  if (runs && data[bit] > X && data[bit] !== cell.output[bit]) return undefined;
  const values = sources(cell, bit).filter(net => net !== X && net !== cell.output[bit]);
  // An unknown value that is held is the same at every reader, which X does not promise.
  if (values.length === 0) return ZERO;
  return values[0] <= ONE && values.every(net => net === values[0]) ? values[0] : undefined;
}

function signature(cell: Storage, bit: number): string {
  const controls = LAYOUTS[cell.kind]!.controls.map(name => inputsOf(cell)[name][0]);
  const data = column(cell, bit).map(net => (net === cell.output[bit] ? -1 : net));
  const reset = cell.kind === 'flip-flop' && cell.inputs.syncReset[0] !== ZERO && bitAt(cell.params.resetValue, bit);
  return `${cell.kind === 'flip-flop' && cell.params.edge} ${controls.join()} ${data.join()} ${reset}`;
}

/** Lets `survivor` stand for a bit that powers up at `init`, unless it powers up at the opposite. */
export function adoptPowerUp(module: Module, survivor: Net, init: Net): boolean {
  const cell = module.driverOf(survivor) as Storage;
  const bit = survivor - cell.output[0];
  const own = bitAt(cell.params.init, bit);
  if (init === X || init === own) return true;
  if (own !== X) return false;
  cell.params = {
    ...cell.params,
    init: toBits(fromBits(cell.params.init.padStart(cell.output.length, 'x')).with(bit, init)),
  };
  return true;
}

/** Replaces the register bits that are plainly constant, or wired like another. Says whether there were any. */
export function simplifyRegisters(module: Module): boolean {
  const registers = module.cells.filter(cell => cell.kind === 'flip-flop' || cell.kind === 'latch');
  if (registers.length === 0) return false;
  const kept = keptNets(module);
  const bySignature = new Map<string, Net>();
  let changed = false;
  /** How many registers with each enable read each net: only those can be twins. */
  const readers = new Map<number, number>();
  const keyOf = ({ inputs, output }: Storage, bit: number): number =>
    (Math.imul(inputs.enable[0], 0x2c1b3c6d) + (inputs.data[bit] === output[bit] ? 0 : inputs.data[bit])) & 0x3fffffff;
  for (const cell of registers) {
    const inputs = inputsOf(cell);
    for (const name in inputs) {
      inputs[name] = module.resolveBus(inputs[name]);
      if (name !== 'data' && inputs[name].includes(X)) inputs[name] = defined(inputs[name]);
    }
    for (const bit of cell.output.keys()) readers.set(keyOf(cell, bit), (readers.get(keyOf(cell, bit)) ?? 0) + 1);
  }
  for (const cell of registers) {
    for (const [bit, net] of cell.output.entries()) {
      if (kept.has(net) || isReplaced(module, net)) continue;
      let replacement = valueWithoutStorage(cell, bit);
      if (replacement === undefined && readers.get(keyOf(cell, bit))! > 1 && !hasVendorAttributes(cell)) {
        const key = signature(cell, bit);
        const twin = bySignature.get(key);
        if (twin !== undefined && adoptPowerUp(module, twin, bitAt(cell.params.init, bit))) replacement = twin;
        else bySignature.set(key, net);
      }
      if (replacement === undefined || replacement === net) continue;
      module.replace([net], [replacement]);
      changed = true;
    }
  }
  return changed;
}
