import { type Cell, type Module, type Net, ONE, X, ZERO, bitAt, forEachInputNet, inputsOf } from '@gatewright/kernel';

/** A register that the rest of the design only ever compares with constants. */
export interface StateRegister {
  readonly cell: Cell<'flip-flop'>;
  readonly tests: readonly Cell<'equal'>[];
  /** The code at power-up. */
  readonly start: number;
  /** The asynchronous reset, if there is one. */
  readonly reset: { readonly net: Net; readonly code: number } | undefined;
}

const WIDEST = 16;

/** The inputs through which a selection passes a value on. */
export const BRANCHES: Readonly<Record<string, readonly string[] | undefined>> = {
  mux: ['whenTrue', 'whenFalse'],
  choose: ['cases', 'otherwise'],
  pick: ['words'],
};

const codeOf = (bits: readonly boolean[]): number => bits.reduce((code, bit, i) => code | (Number(bit) << i), 0);

/** Null when the controls do anything but load one constant. */
function asynchronousReset({ inputs: { clear, set, load } }: Cell<'flip-flop'>): StateRegister['reset'] | null {
  const nets = clear.map((net, i) => (net === ZERO ? set[i] : set[i] === ZERO ? net : X));
  if (load[0] !== ZERO || nets.some(net => net !== nets[0] || net === X)) return null;
  return nets[0] === ZERO ? undefined : { net: nets[0], code: codeOf(set.map(net => net !== ZERO)) };
}

/** The tests of a register, if its bits pass through nothing but selections, to them or back to its own input. */
function testsOf(cell: Cell<'flip-flop'>, readers: ReadonlyMap<Net, readonly Cell[]>): Cell<'equal'>[] | undefined {
  const tests = new Set<Cell<'equal'>>();
  const carrying = new Set(cell.output);
  for (const net of carrying)
    for (const reader of readers.get(net) ?? []) {
      const inputs = inputsOf(reader);
      const branches = reader === cell ? ['data'] : BRANCHES[reader.kind];
      if (reader.kind === 'equal' && reader.inputs.b.every(each => each <= ONE)) tests.add(reader);
      else if (!branches || Object.keys(inputs).some(name => !branches.includes(name) && inputs[name].includes(net)))
        return undefined;
      else if (reader !== cell)
        for (const name of branches)
          for (const [i, each] of inputs[name].entries())
            if (each === net) carrying.add(reader.output[i % reader.output.length]);
    }
  return [...tests];
}

/** The registers of a swept module whose encoding nobody can see or has asked for. */
export function stateRegisters(module: Module): StateRegister[] {
  const cells = module
    .cellsOf('flip-flop')
    .filter(
      ({ output, attributes }) =>
        output.length >= 2 && output.length <= WIDEST && !Object.keys(attributes ?? {}).length,
    );
  if (cells.length === 0) return [];
  const readers = new Map<Net, Cell[]>();
  for (const cell of module.cells)
    forEachInputNet(cell, net => {
      const list = readers.get(net);
      if (!list) readers.set(net, [cell]);
      else if (list.at(-1) !== cell) list.push(cell);
    });
  return cells.flatMap(cell => {
    const reset = asynchronousReset(cell);
    const tests = reset === null ? undefined : testsOf(cell, readers);
    if (reset === null || !tests?.length) return [];
    const start = cell.output.map((_, i) => {
      const init = bitAt(cell.params.init, i);
      return init === X ? Boolean(((reset?.code ?? 0) >> i) & 1) : init === ONE;
    });
    return [{ cell, tests, start: codeOf(start), reset }];
  });
}
