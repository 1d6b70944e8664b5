import {
  type Bus,
  type Cell,
  type Module,
  type Net,
  type Schemas,
  X,
  bitAt,
  forEachInputNet,
  inputsOf,
  isConstant,
} from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Prover, TRUE } from '@gatewright/logic';
import { BRANCHES, type StateRegister } from './state-registers.ts';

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
const MOST_COMPARED = 4;
const GATES = new Set(['not', 'and', 'or', 'xor']);

/**
 * The gates and selections behind a register's next value and its tests, in order; undefined if they form a loop.
 * Anything else is an input to the machine.
 */
function nextStateLogic(module: Module, { cell, tests }: StateRegister): Cell[] | undefined {
  const cone = new Set<Cell>();
  const visit = (bus: Bus, isState: boolean): void => {
    for (const driver of bus.map(net => module.driverOf(net)))
      if (driver && (GATES.has(driver.kind) || (isState && BRANCHES[driver.kind]))) cone.add(driver);
  };
  for (const bus of [cell.inputs.data, ...tests.map(test => test.inputs.a)]) visit(bus, true);
  visit([...cell.inputs.enable, ...cell.inputs.syncReset], false);
  for (const each of cone)
    for (const [name, bus] of Object.entries(inputsOf(each))) visit(bus, BRANCHES[each.kind]?.includes(name) ?? false);
  const waiting = new Set([...cone, ...tests]);
  const ordered = module.cells.filter(each => waiting.has(each));
  let hasLoop = false;
  for (const each of ordered) {
    forEachInputNet(each, net => (hasLoop ||= waiting.has(module.driverOf(net)!)));
    waiting.delete(each);
  }
  return hasLoop ? undefined : ordered;
}

/** Explores the states that a register can reach. Undefined when there are too many. */
export function transitionsOf(module: Module, schemas: Schemas, register: StateRegister): Transitions | undefined {
  const { cell } = register;
  const logic = nextStateLogic(module, register);
  if (!logic) return undefined;
  const aig = new Aig();
  const prover = new Prover(aig);
  const atoms = new Map<Net, Literal>();

  const passing = new Map<number, Literal[]>();

  const nextBits = (code: number): Literal[] => {
    const values = new Map(cell.output.map((net, i) => [net, (code >> i) & 1]));
    const valueOf = (net: Net): Literal => {
      if (isConstant(net)) return net === X ? aig.unknown : net;
      if (!values.has(net) && !atoms.has(net)) atoms.set(net, aig.addInput());
      return values.get(net) ?? atoms.get(net)!;
    };
    for (const each of logic)
      for (const [i, literal] of schemas.lower(each, aig, valueOf).entries()) values.set(each.output[i], literal);
    const literalOf = (net: Net): Literal => Math.max(valueOf(net), FALSE);
    passing.set(
      code,
      register.tests.map(test => literalOf(test.output[0])),
    );
    const { data, enable, syncReset } = cell.inputs;
    return data.map((net, i) => {
      const enabled = aig.mux(literalOf(enable[0]), literalOf(net), (code >> i) & 1);
      return aig.mux(literalOf(syncReset[0]), literalOf(bitAt(cell.params.resetValue, i)), enabled);
    });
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

  /** Equal conditions for entering a state become one literal, so that the states they leave from can share a term. */
  const entries = new Map<number, Literal[]>();
  const shared = (next: number, when: Literal): Literal => {
    const known = entries.get(next) ?? [];
    const same = known.find(other => other === when || prover.equal(other, when));
    if (same === undefined) entries.set(next, [when, ...known.slice(0, MOST_COMPARED - 1)]);
    return same ?? when;
  };

  const from = new Map<number, Map<number, Literal>>();
  const reached = new Set([register.start, register.reset?.code ?? register.start]);
  for (const code of reached) {
    if (reached.size > MOST_STATES) return undefined;
    from.set(code, new Map([...successors(nextBits(code))].map(([next, when]) => [next, shared(next, when)])));
    for (const next of from.get(code)!.keys()) reached.add(next);
  }
  return { aig, atoms, from, passing };
}
