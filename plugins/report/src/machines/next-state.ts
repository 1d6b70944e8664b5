import {
  type Bits,
  type Bus,
  type Cell,
  type Module,
  type Net,
  ONE,
  type Schemas,
  bitAt,
  forEachInputNet,
  inputsOf,
  isConstant,
  sameBus,
  toBits,
} from '@gatewright/kernel';
import { TooManyDecisions } from '../decisions.ts';
import type { Conditions, Vocabulary } from './conditions.ts';

/** The inputs through which a selection passes a value on. */
const BRANCHES: Readonly<Record<string, readonly string[] | undefined>> = {
  mux: ['whenTrue', 'whenFalse'],
  choose: ['cases', 'otherwise'],
  pick: ['words'],
};
const GATES = new Set(['not', 'and', 'or', 'xor']);
const DEEPEST = 400;

/** The nets that one bit of a combinational cell depends on, and whether each is passed on or decides. */
function operandsOf(cell: Cell, bit: number): { pin: string; nets: Bus; passed: boolean }[] {
  const width = cell.output.length;
  return Object.entries(inputsOf(cell)).map(([pin, bus]) => {
    const passed = BRANCHES[cell.kind]?.includes(pin) ?? false;
    return { pin, passed, nets: passed || GATES.has(cell.kind) ? bus.filter((_, i) => i % width === bit) : bus };
  });
}

/**
 * The nets that compare a register with a constant, and each one's constant. A variable may have been given another
 * value on the way to its test, so multiplexers are looked through.
 */
export function testsOf(state: Bus, readers: ReadonlyMap<Net, readonly Cell[]>): Map<Net, Bits> {
  const live = state.filter(net => net > ONE);
  const [tests, seen, views] = [new Map<Net, Bits>(), new Set<Cell>(), [live]];
  for (const view of views)
    for (const cell of readers.get(view[0]) ?? []) {
      if (seen.has(cell)) continue;
      seen.add(cell);
      if (cell.kind === 'mux' && [cell.inputs.whenTrue, cell.inputs.whenFalse].some(bus => sameBus(bus, view)))
        views.push([...cell.output]);
      if (cell.kind !== 'equal' || !sameBus(cell.inputs.a, view) || cell.inputs.b.some(net => net > ONE)) continue;
      tests.set(cell.output[0], toBits(state.map(net => (net > ONE ? cell.inputs.b[live.indexOf(net)] : net))));
    }
  return tests;
}

/** The logic that gives a register its next value. */
export class NextState {
  /** The combinational cells that a state's bits reach. */
  private readonly reached = new Set<Cell>();
  /** The nets that are constant once the state is known. */
  private readonly settled: Set<Net>;
  private readonly module: Module;

  constructor(
    private readonly state: Bus,
    private readonly tests: ReadonlyMap<Net, Bits>,
    readers: ReadonlyMap<Net, readonly Cell[]>,
    private readonly schemas: Schemas,
    private readonly vocabulary: Vocabulary,
  ) {
    this.module = vocabulary.module;
    this.settled = new Set(state);
    for (const net of this.settled)
      for (const cell of readers.get(net) ?? []) {
        let settled = schemas.isCombinational(cell);
        forEachInputNet(cell, each => (settled &&= isConstant(each) || this.settled.has(each)));
        if (settled) for (const each of cell.output) this.settled.add(each);
      }
    const reach = (nets: Bus): void => {
      for (const net of nets)
        for (const cell of readers.get(net) ?? []) if (schemas.isCombinational(cell)) this.reached.add(cell);
    };
    reach(state);
    for (const cell of this.reached) reach(cell.output);
  }

  /** The flip-flop of each bit that has one, and the bit's place in it. */
  *flipFlops(): Generator<{ cell: Cell<'flip-flop'>; index: number; bit: number }> {
    for (const [bit, net] of this.state.entries()) {
      const cell = this.module.driverOf(net);
      if (cell?.kind === 'flip-flop') yield { cell, index: net - cell.output[0], bit };
    }
  }

  /** The tests of the state that steer the choice of the next. A register that only loads or holds has none. */
  decidingNets(): Set<Net> {
    const [deciding, seen] = [new Set<Net>(), new Set<number>()];
    const pending: [Net, boolean][] = [];
    for (const { cell, index } of this.flipFlops())
      pending.push([cell.inputs.data[index], true], [cell.inputs.enable[0], false], [cell.inputs.syncReset[0], false]);
    for (const [net, passed] of pending) {
      const [cell, key] = [this.module.driverOf(net), 2 * net + Number(passed)];
      if (!cell || seen.has(key)) continue;
      seen.add(key);
      if (this.tests.has(net) || (this.settled.has(net) && !(passed && this.state.includes(net)))) deciding.add(net);
      if (this.reached.has(cell) && (this.settled.has(net) || this.isOpen(cell)))
        for (const operand of operandsOf(cell, net - cell.output[0]))
          for (const each of operand.nets) pending.push([each, passed && operand.passed]);
    }
    return deciding;
  }

  /** Each bit of the state that follows `code`, as a function of the atoms. */
  after(code: Bits, conditions: Conditions): number[] {
    const valueOf = this.valuesIn(code, conditions);
    const next = this.state.map((_, bit) => bitAt(code, bit));
    for (const { cell, index, bit } of this.flipFlops()) {
      const { data, enable, syncReset } = cell.inputs;
      const loaded = conditions.decisions.mux(valueOf(enable[0], false), valueOf(data[index], true), next[bit]);
      const reset = Number(bitAt(cell.params.resetValue, index) === ONE);
      next[bit] = conditions.decisions.mux(valueOf(syncReset[0], false), reset, loaded);
    }
    return next;
  }

  /** `isState` is for a net on the way to the register, whose own name, such as `next_state`, would say nothing. */
  valuesIn(code: Bits, conditions: Conditions): (net: Net, isState: boolean) => number {
    const { decisions } = conditions;
    const values = new Map<Net, number>();
    for (const [bit, net] of this.state.entries()) values.set(net, bitAt(code, bit));
    let depth = 0;
    const valueOf = (net: Net, isState: boolean): number => {
      if (isConstant(net)) return Number(net === ONE);
      let value = values.get(net);
      if (value !== undefined) return value;
      if (++depth > DEEPEST) throw new TooManyDecisions();
      const cell = this.module.driverOf(net);
      if (cell && (this.settled.has(net) || this.tests.has(net)))
        value = this.schemas.lower(cell, decisions, each => valueOf(each, true))[net - cell.output[0]];
      else if (cell && this.isOpen(cell) && (isState || this.reached.has(cell) || !this.isNamed(net)))
        value = this.bitOf(cell, net - cell.output[0], conditions, (each, passed) => valueOf(each, isState && passed));
      else value = conditions.atomFor(net);
      depth--;
      value = Math.max(value, decisions.zero);
      values.set(net, value);
      return value;
    };
    return valueOf;
  }

  private isOpen(cell: Cell): boolean {
    return GATES.has(cell.kind) || cell.kind in BRANCHES;
  }

  private isNamed(net: Net): boolean {
    const { naming, scope } = this.vocabulary;
    return naming.signalsWith(net).some(([signal]) => signal.scope === scope);
  }

  /** Looks at no branch that the state rules out, so that its atoms stay out of the way. */
  private bitOf(
    cell: Cell,
    bit: number,
    { decisions }: Conditions,
    valueOf: (net: Net, passed: boolean) => number,
  ): number {
    const inputs = Object.fromEntries(operandsOf(cell, bit).map(({ pin, nets }) => [pin, nets]));
    const either = (select: number, whenTrue: () => number, whenFalse: () => number): number =>
      decisions.mux(select, select === 0 ? 0 : whenTrue(), select === 1 ? 0 : whenFalse());
    const branch = (net: Net | undefined) => (): number => (net === undefined ? 0 : valueOf(net, true));
    if (cell.kind === 'mux')
      return either(valueOf(inputs.select[0], false), branch(inputs.whenTrue[0]), branch(inputs.whenFalse[0]));
    if (cell.kind === 'choose') {
      const selects = inputs.selects.map(net => valueOf(net, false));
      const otherwise = selects.includes(1) ? 0 : branch(inputs.otherwise[0])();
      return selects.reduce((rest, select, i) => either(select, branch(inputs.cases[i]), () => rest), otherwise);
    }
    if (cell.kind === 'pick') {
      const from = (level: number, first: number) => (): number =>
        level < 0 || first >= inputs.words.length
          ? branch(inputs.words[first])()
          : either(valueOf(inputs.index[level], false), from(level - 1, first + 2 ** level), from(level - 1, first));
      return from(inputs.index.length - 1, 0)();
    }
    const slice = { ...cell, inputs, output: [cell.output[bit]] } as Cell;
    return this.schemas.lower(slice, decisions, net => valueOf(net, true))[0];
  }
}
