import { Builder, type Bus, type Cell, type Module } from '@gatewright/kernel';

/** Below this, a ripple of LUTs is no slower. */
const NARROWEST = 12;

/** Brent and Kung, "A regular layout for parallel adders", 1982: logarithmic depth for twice the carry logic. */
function prefixSum(build: Builder, { inputs: { a, b, carry } }: Cell<'add'>): Bus {
  const differ = build.xor(a, b);
  const generates = [...carry, ...build.and(a, b)].slice(0, -1);
  const passes = [0, ...differ];
  const join = (high: number, low: number): void => {
    generates[high] = build.orBit(generates[high], build.andBit(passes[high], generates[low]));
    passes[high] = build.andBit(passes[high], passes[low]);
  };
  let step = 1;
  for (; step < a.length; step *= 2) for (let i = 2 * step - 1; i < a.length; i += 2 * step) join(i, i - step);
  for (; step >= 1; step /= 2) for (let i = 3 * step - 1; i < a.length; i += 2 * step) join(i, i - step);
  return build.xor(differ, generates);
}

/** For a target with no carry chain. */
export function mapPrefixAdders(module: Module): void {
  const build = new Builder(module);
  for (const cell of module.cellsOf('add')) {
    build.span = cell.span;
    if (cell.output.length >= NARROWEST) module.replace(cell.output, prefixSum(build, cell));
  }
}
