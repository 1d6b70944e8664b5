import { type Cell, type Module, type Net, type Schemas, bitAt, forEachInputNet } from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Lowering, Prover, TRUE } from '@gatewright/logic';
import type { StateRegister } from './state-registers.ts';

/** A state machine as a table. Conditions are literals of `aig`, whose inputs are the nets in `atoms`. */
export interface Transitions {
  readonly aig: Aig;
  readonly atoms: ReadonlyMap<Net, Literal>;
  /** For each code that can be reached, when it goes to which. */
  readonly from: ReadonlyMap<number, ReadonlyMap<number, Literal>>;
  /** For each such code, when each of the register's tests passes. */
  readonly passing: ReadonlyMap<number, readonly Literal[]>;
}

const MOST_STATES = 64;
const TRANSPARENT = new Set(['not', 'and', 'or', 'xor', 'mux', 'choose', 'pick']);

/** The gates and selections behind a register's next value and its tests. Anything else is an input to the machine. */
function nextStateLogic(module: Module, { cell, tests }: StateRegister): Set<Cell> {
  const cone = new Set<Cell>();
  const visit = (net: Net): void => {
    const driver = module.driverOf(net);
    if (driver && TRANSPARENT.has(driver.kind)) cone.add(driver);
  };
  for (const bus of [cell.inputs.data, cell.inputs.enable, cell.inputs.syncReset]) bus.forEach(visit);
  for (const test of tests) test.inputs.a.forEach(visit);
  for (const each of cone) forEachInputNet(each, visit);
  return new Set([...cone, ...tests]);
}

/** Explores the states that a register can reach. Undefined when there are too many. */
export function transitionsOf(module: Module, schemas: Schemas, register: StateRegister): Transitions | undefined {
  const { cell } = register;
  const logic = nextStateLogic(module, register);
  const aig = new Aig();
  const prover = new Prover(aig);
  const atoms = new Map<Net, Literal>();

  const passing = new Map<number, Literal[]>();

  const nextBits = (code: number): Literal[] => {
    const override = (net: Net): Literal | undefined => {
      const driver = module.driverOf(net);
      if (driver === cell) return (code >> (net - cell.output[0])) & 1;
      if (driver && logic.has(driver)) return undefined;
      if (!atoms.has(net)) atoms.set(net, aig.addInput());
      return atoms.get(net);
    };
    const lowering = new Lowering(module, schemas, { aig, override });
    const [enable, reset] = [cell.inputs.enable, cell.inputs.syncReset].map(([net]) => lowering.literalOf(net));
    const bits = cell.inputs.data.map((net, i) =>
      aig.mux(
        reset,
        lowering.literalOf(bitAt(cell.params.resetValue, i)),
        aig.mux(enable, lowering.literalOf(net), (code >> i) & 1),
      ),
    );
    passing.set(
      code,
      register.tests.map(test => lowering.literalOf(test.output[0])),
    );
    return lowering.cuts.size ? [] : bits;
  };

  /** Splits on one bit at a time, leaving out of a condition the bits that the earlier ones decide. */
  const successors = (bits: readonly Literal[]): Map<number, Literal> => {
    let partial = new Map([[0, TRUE]]);
    for (const [i, bit] of bits.entries()) {
      const longer = new Map<number, Literal>();
      for (const [code, when] of partial) {
        const [low, high] = [bit ^ 1, bit].map(value => value !== FALSE && prover.canBeTrue([when, value]) !== false);
        if (low) longer.set(code, high ? aig.and(when, bit ^ 1) : when);
        if (high) longer.set(code | (1 << i), low ? aig.and(when, bit) : when);
      }
      partial = longer;
      if (partial.size > MOST_STATES) break;
    }
    return partial;
  };

  const from = new Map<number, Map<number, Literal>>();
  const reached = new Set([register.start, register.reset?.code ?? register.start]);
  for (const code of reached) {
    const bits = nextBits(code);
    if (bits.length === 0 || reached.size > MOST_STATES) return undefined;
    from.set(code, successors(bits));
    for (const next of from.get(code)!.keys()) reached.add(next);
  }
  return { aig, atoms, from, passing };
}
