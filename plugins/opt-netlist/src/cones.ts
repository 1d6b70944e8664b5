import { type Bus, type Cell, type Module, type Net, forEachInputNet } from '@gatewright/kernel';

/** The cells that `nets` depend on within a clock cycle; undefined if there are more than `budget`. */
export function coneOf(module: Module, nets: Bus, budget = Infinity): Set<Cell> | undefined {
  const cone = new Set<Cell>();
  const visit = (net: Net): void => {
    const driver = module.driverOf(module.resolve(net));
    if (driver && driver.kind !== 'flip-flop') cone.add(driver);
  };
  nets.forEach(visit);
  for (const cell of cone) {
    if (cone.size > budget) return undefined;
    if (cell.kind !== 'memory') forEachInputNet(cell, visit);
    else if (cell.params.reads.some(port => !port.clock)) cell.inputs.readAddress.forEach(visit);
  }
  return cone;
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
export const glitchSensitiveCells = (module: Module): Set<Cell> =>
  coneOf(module, module.cells.flatMap(levelSensitiveInputs).flat())!;

/** The nets that the designer asked to keep. */
export const keptNets = (module: Module): Set<Net> =>
  new Set(module.cellsOf('keep').flatMap(cell => module.resolveBus(cell.inputs.value)));

/** A cell keeps a replaced bit for as long as its other bits live, but that net now means what replaced it. */
export const isReplaced = (module: Module, net: Net): boolean => module.resolve(net) !== net;
