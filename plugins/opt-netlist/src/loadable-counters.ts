import { Builder, type Cell, type Module, type Net, ONE, X, ZERO } from '@gatewright/kernel';
import { coneOf, glitchSensitiveCells } from './cones.ts';
import { Delays, delayOf } from './delays.ts';

const NARROWEST = 8;
const CONE_BUDGET = 1000;

/** Where a multiplexer reads a net. */
interface Use {
  readonly mux: Cell<'mux'>;
  /** The value of the select that passes the net on. */
  readonly level: Net;
  readonly other: Net;
}

function soleUses(module: Module): Map<Net, Use> {
  const fanouts = module.fanouts();
  const uses = new Map<Net, Use>();
  for (const mux of module.cellsOf('mux'))
    for (const [bit, high] of mux.inputs.whenTrue.entries()) {
      const low = mux.inputs.whenFalse[bit];
      if (fanouts[high] === 1) uses.set(high, { mux, level: ONE, other: low });
      if (fanouts[low] === 1) uses.set(low, { mux, level: ZERO, other: high });
    }
  return uses;
}

/**
 * For targets whose sum LUT shares its operand pins with the carry cell. A counter that can be loaded wastes one such
 * pin on a constant. The sum does not matter during a load, so the select can stand in for the constant, and the
 * multiplexer then fits in the same LUT. Says whether any counter changed.
 */
export function steerCounters(module: Module): boolean {
  const adders = module.cellsOf('add').filter(({ output }) => output.length >= NARROWEST);
  if (adders.length === 0) return false;
  const [uses, delays, sensitive] = [soleUses(module), new Delays(module), glitchSensitiveCells(module)];
  const build = new Builder(module);
  let changed = false;
  for (const adder of adders) {
    const { a, b, carry } = adder.inputs;
    const hasCarryOut = a.at(-1) === ZERO && b.at(-1) === ZERO;
    const width = a.length - Number(hasCarryOut);
    const first = uses.get(adder.output[width - 1]);
    if (!first || sensitive.has(adder) || (hasCarryOut && carry[0] !== ZERO)) continue;
    const [select] = first.mux.inputs.select;
    const isSteered = (bit: number): boolean => {
      const use = uses.get(adder.output[bit]);
      return use?.level === first.level && use.mux.inputs.select[0] === select;
    };
    // Changing a stage spoils every sum above it.
    let from = width;
    while (from > 1 && isSteered(from - 1) && a[from - 1] > X && b[from - 1] <= ONE) from--;
    const loaded = a
      .slice(from, width)
      .filter((net, i) => ![ZERO, ONE, net].includes(uses.get(adder.output[from + i])!.other));
    const path = delays.arrival([select]) + delayOf(adder) + delays.tail(adder);
    if (loaded.length < Math.max(NARROWEST - 2, width / 2) || path > delays.critical + 0.01) continue;
    if (coneOf(module, [select], CONE_BUDGET)?.has(adder) ?? true) continue;

    build.span = adder.span;
    const [active, idle] = first.level === ONE ? [select, build.notBit(select)] : [build.notBit(select), select];
    const steered = b.slice(0, width).map((net, i) => (i < from ? net : net === ONE ? active : idle));
    const sum = build.add(a.slice(0, width), steered, carry[0]);
    const overflows = (): Net => build.less(build.not(b.slice(0, width)), a.slice(0, width), false);
    module.replace(adder.output, hasCarryOut ? [...sum, overflows()] : sum);
    changed = true;
  }
  return changed;
}
