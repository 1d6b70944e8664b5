import type { Library } from '@gatewright/cell-library';
import { type Bits, type Cell, type Net, ONE, bitAt, isConstant } from '@gatewright/kernel';

/** A Boolean function of some nets. */
export interface LogicFunction {
  readonly inputs: readonly Net[];
  valueAt(levelOf: (net: Net) => number): number;
}

/** The function of a LUT that a mapper made, and that nothing asks to be left as it is. */
export function functionOf(library: Library, cell: Cell | undefined): LogicFunction | undefined {
  if (cell?.kind !== 'primitive' || !cell.params.removable || cell.attributes) return undefined;
  const role = library.rolesOf(cell.params.type).at(0);
  const table = role?.kind === 'lut' ? cell.params.parameters[role.use.table] : undefined;
  if (role?.kind !== 'lut' || typeof table !== 'object' || !('bits' in table)) return undefined;
  const nets = role.use.inputs.map(pin => cell.inputs[pin][0]);
  return {
    inputs: [...new Set(nets)].filter(net => !isConstant(net)),
    valueAt(levelOf) {
      const row = nets.reduce((sum, net, i) => sum | ((isConstant(net) ? Number(net === ONE) : levelOf(net)) << i), 0);
      return Number(bitAt(table.bits, row) === ONE);
    },
  };
}

export function tableOf({ inputs, valueAt }: LogicFunction): Bits {
  let table = '';
  for (let row = 0; row < 2 ** inputs.length; row++) table = valueAt(net => (row >> inputs.indexOf(net)) & 1) + table;
  return table;
}

/** The function with one input fixed, over just the inputs that it then depends on. */
export function cofactor(whole: LogicFunction, fixed: Net, level: number): LogicFunction {
  const rest = whole.inputs.filter(net => net !== fixed);
  const table = tableOf({
    inputs: rest,
    valueAt: levelOf => whole.valueAt(net => (net === fixed ? level : levelOf(net))),
  });
  const matters = (input: number): boolean => [...table].some((bit, row) => bit !== table[row ^ (1 << input)]);
  const inputs = rest.filter((_, i) => matters(i));
  return {
    inputs,
    valueAt: levelOf =>
      bitAt(
        table,
        inputs.reduce((row, net) => row | (levelOf(net) << rest.indexOf(net)), 0),
      ),
  };
}

/** The function with some of its inputs replaced by the functions that drive them. */
export function absorbing(outer: LogicFunction, inner: ReadonlyMap<Net, LogicFunction>): LogicFunction {
  return {
    inputs: [...new Set(outer.inputs.flatMap(net => inner.get(net)?.inputs ?? net))],
    valueAt: levelOf => outer.valueAt(net => inner.get(net)?.valueAt(levelOf) ?? levelOf(net)),
  };
}
