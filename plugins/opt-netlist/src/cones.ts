import { type Bus, type Cell, type Module, type Net, forEachInputNet } from '@gatewright/kernel';

/**
 * Whether `nets` may depend on one of `targets` within a clock cycle. Says yes when it has looked at `budget` cells
 * without an answer.
 */
export function mayDependOn(module: Module, nets: Bus, targets: readonly Cell[], budget: number): boolean {
  const seen = new Set<Cell>();
  const visit = (net: Net): void => {
    const driver = module.driverOf(module.resolve(net));
    if (driver && driver.kind !== 'flip-flop') seen.add(driver);
  };
  nets.forEach(visit);
  for (const cell of seen) {
    if (targets.includes(cell) || seen.size > budget) return true;
    forEachInputNet(cell, visit);
  }
  return false;
}

function levelSensitiveInputs(cell: Cell): readonly Bus[] {
  switch (cell.kind) {
    case 'flip-flop':
      return [cell.inputs.clock, cell.inputs.clear, cell.inputs.set, cell.inputs.load];
    case 'latch':
      return [cell.inputs.enable, cell.inputs.clear, cell.inputs.set];
    case 'memory':
      return [cell.inputs.readClock, cell.inputs.writeClock];
    default:
      return [];
  }
}

/** The logic in front of clocks and asynchronous controls, where a new path could carry a new glitch. */
export function glitchSensitiveCells(module: Module): Set<Cell> {
  const cells = new Set<Cell>();
  const visit = (net: Net): void => {
    const driver = module.driverOf(net);
    if (driver && driver.kind !== 'flip-flop' && driver.kind !== 'memory') cells.add(driver);
  };
  for (const cell of module.cells) for (const bus of levelSensitiveInputs(cell)) bus.forEach(visit);
  for (const cell of cells) forEachInputNet(cell, visit);
  return cells;
}

/** The nets that the designer asked to keep. */
export const keptNets = (module: Module): Set<Net> =>
  new Set(module.cellsOf('keep').flatMap(cell => module.resolveBus(cell.inputs.value)));
