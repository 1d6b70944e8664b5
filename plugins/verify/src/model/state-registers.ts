import { type Bus, type Cell, type Net, isConstant } from '@gatewright/kernel';

const WIDEST = 8;
/** A register of more bits is taken for a counter unless it has several tests. */
const WIDEST_WITH_FEW_TESTS = 6;
const SEVERAL = 4;

/** The values that a selection passes on. */
function branchesOf(cell: Cell): Bus {
  if (cell.kind === 'mux') return [cell.inputs.whenTrue[0], cell.inputs.whenFalse[0]];
  if (cell.kind === 'choose') return [...cell.inputs.cases, ...cell.inputs.otherwise];
  return cell.kind === 'pick' ? cell.inputs.words : [];
}

/** The outputs of the narrow registers that are compared with constants, directly or through selections. */
export function stateRegistersAmong(cells: readonly Cell[]): Bus[] {
  const carried = new Map<Net, Set<Bus>>();
  const tests = new Map<Bus, number>();
  for (const cell of cells) {
    const { output } = cell;
    if (cell.kind === 'equal' && cell.inputs.b.every(isConstant))
      for (const register of carried.get(cell.inputs.a[0]) ?? []) tests.set(register, (tests.get(register) ?? 0) + 1);
    if (output.length > WIDEST) continue;
    const registers =
      cell.kind === 'flip-flop' ? [output] : branchesOf(cell).flatMap(net => [...(carried.get(net) ?? [])]);
    if (registers.length) carried.set(output[0], new Set(registers));
  }
  return [...tests].flatMap(([register, count]) =>
    count >= SEVERAL || register.length <= WIDEST_WITH_FEW_TESTS ? [register] : [],
  );
}
