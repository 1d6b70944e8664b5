import {
  type Bits,
  type Cell,
  type Module,
  type Net,
  ONE,
  type Run,
  ZERO,
  bitAt,
  forEachInputNet,
  toBits,
} from '@gatewright/kernel';
import { Decisions, TooManyDecisions } from '../decisions.ts';
import { Naming } from '../naming.ts';
import type { Report, Signal, StateMachine } from '../schema.ts';
import { type Scope, nameOfCell, pathIn } from '../scopes.ts';
import { Conditions } from './conditions.ts';
import { NextState, testsOf } from './next-state.ts';

export type FoundMachine = Omit<StateMachine, 'module'>;

interface Names {
  readonly signals: readonly Signal[];
  readonly scopes: readonly Scope[];
  readonly enumerations: Report['enumerations'];
}

const MOST_STATES = 128;
const WIDEST = 64;
const BUDGET = 100_000;

/** For each state, the condition for each that can follow it. */
type Table = Map<Bits, Map<Bits, number>>;

function readersOf(module: Module): Map<Net, Cell[]> {
  const readers = new Map<Net, Cell[]>();
  for (const cell of module.cells)
    forEachInputNet(cell, net => {
      const list = readers.get(net);
      if (!list) readers.set(net, [cell]);
      else if (list.at(-1) !== cell) list.push(cell);
    });
  return readers;
}

/** The signals that are registers, one for each set of nets: the one that the register is named after. */
function registersAmong(module: Module, { signals, scopes }: Names): Signal[] {
  return signals.filter(({ name, nets, scope }) => {
    const cells = nets.filter(net => net > ONE).map(net => module.driverOf(net));
    if (nets.length > WIDEST || !cells.every(cell => cell?.kind === 'flip-flop')) return false;
    const [path, register] = [pathIn(scopes[scope], name), nameOfCell(cells[0] as Cell)];
    return path === register || path.startsWith(`${register}.`) || path.startsWith(`${register}(`);
  });
}

/** Undefined when the states are too many. With `legal`, no other code is followed. */
function explore(
  next: NextState,
  conditions: Conditions,
  seeds: Iterable<Bits>,
  legal?: readonly Bits[],
): Table | undefined {
  const { decisions: d } = conditions;
  const [table, codes] = [new Map<Bits, Map<Bits, number>>(), new Set(seeds)];
  for (const code of codes) {
    let targets: [Bits, number][] = [['', 1]];
    for (const bit of next.after(code, conditions)) {
      targets = targets
        .flatMap(([low, when]): [Bits, number][] => [
          [`0${low}`, d.mux(bit, 0, when)],
          [`1${low}`, d.and(bit, when)],
        ])
        .filter(([low, when]) => d.and(when, conditions.possible) && (legal?.some(each => each.endsWith(low)) ?? true));
      if (targets.length > MOST_STATES) return undefined;
    }
    table.set(code, new Map(targets));
    for (const [target] of targets) codes.add(target);
    if (codes.size > MOST_STATES) return undefined;
  }
  return table;
}

/** The state that one input leads to from every state, whatever the others are, and when it does. */
function synchronousReset(table: Table, conditions: Conditions): { code: Bits; when: number } | undefined {
  const { decisions: d } = conditions;
  for (const code of table.keys()) {
    // An input that turns no other state from its course only holds this one.
    if (![...table].some(([from, row]) => from !== code && row.get(code) !== 1)) continue;
    const always = [...table.values()].reduce((when, row) => d.and(when, row.get(code) ?? 0), 1);
    const inputs = Array.from({ length: always > 1 ? conditions.size : 0 }, (_, i) => d.variable(i));
    const forcing = inputs.flatMap(input => [input, d.not(input)]).filter(input => d.mux(always, 0, input) === 0);
    if (forcing.length) return { code, when: forcing.reduce((a, b) => d.or(a, b)) };
  }
  return undefined;
}

/** The code at power-up, and the one that an asynchronous reset loads, where there are such. */
function startsOf(next: NextState, { nets }: Signal): { init?: Bits; reset?: { code: Bits; net: Net } } {
  const [init, loaded, controls] = [[...nets], [...nets], new Set<Net>()];
  for (const { cell, index, bit } of next.flipFlops()) {
    const { clear, set } = cell.inputs;
    init[bit] = bitAt(cell.params.init, index);
    loaded[bit] = set[index] === ZERO ? ZERO : ONE;
    controls.add(set[index] === ZERO ? clear[index] : set[index]);
  }
  const [net] = controls;
  return {
    init: toBits(init).includes('x') ? undefined : toBits(init),
    reset: controls.size === 1 && net !== ZERO ? { code: toBits(loaded), net } : undefined,
  };
}

/**
 * The registers whose next value is chosen by tests of their own: those of an enumerated type, those of processes with
 * several waits, and any other that is tested for most of the values that it takes.
 */
export function stateMachinesOf(module: Module, names: Names, { schemas, inferred }: Run): FoundMachine[] {
  const registers = registersAmong(module, names);
  if (!registers.length) return [];
  const { scopes, enumerations } = names;
  const [readers, naming] = [
    readersOf(module),
    new Naming(
      names.signals,
      scopes.map(({ path }) => path),
    ),
  ];
  const waiting = inferred.filter(each => each.kind === 'state-machine' && each.module === module.name);

  const machineOf = (signal: Signal): FoundMachine | undefined => {
    const name = pathIn(scopes[signal.scope], signal.name);
    const literals = enumerations.at(signal.enumeration ?? Infinity);
    const waits = waiting.some(each => `${each.name}_state` === name);
    const live = signal.nets.filter(net => net > ONE);
    const tests = testsOf(signal.nets, readers);
    const tested = [...new Set(tests.values())];
    if (!literals && !waits && (live.length < 2 || tested.length < 2)) return undefined;
    const vocabulary = { module, naming, scope: signal.scope, enumerations };
    const next = new NextState(signal.nets, tests, readers, schemas, vocabulary);
    const deciding = [...next.decidingNets()];
    if (!deciding.some(net => literals || waits || tests.has(net))) return undefined;

    const conditions = new Conditions(new Decisions(BUDGET), vocabulary);
    const { decisions: d } = conditions;
    const { init, reset } = startsOf(next, signal);
    const fits = (code: Bits): boolean => signal.nets.every((net, bit) => net > ONE || net === bitAt(code, bit));
    const legal = literals && Object.keys(literals).filter(fits);
    const table = explore(next, conditions, legal ?? [...tested, init ?? [], reset?.code ?? []].flat(), legal);
    if (!table || table.size < 2 || (!literals && !waits && table.size > 2 * tested.length)) return undefined;
    const codes = [...table.keys()].sort();
    const forced = reset
      ? { code: reset.code, when: next.valuesIn(reset.code, conditions)(reset.net, false) }
      : synchronousReset(table, conditions);
    const running = forced && forced.when > 1 ? d.not(forced.when) : 1;
    const start = codes.indexOf(forced?.code ?? init ?? '');
    const stateName = (code: Bits): string => literals?.[code] ?? `${waits ? 'wait ' : ''}${BigInt(`0b${code}`)}`;
    return {
      name,
      span: module.driverOf(live[0])?.span,
      states: codes.map(code => ({ name: stateName(code), code })),
      start: start < 0 ? undefined : start,
      reset: forced && running !== 1 && start >= 0 ? conditions.spell(forced.when) : undefined,
      transitions: codes.flatMap((code, from) =>
        [...(table.get(code) ?? [])]
          .filter(([, when]) => d.and(d.and(when, running), conditions.possible))
          .map(([target, when]) => ({ from, to: codes.indexOf(target), when: conditions.spell(when, running) }))
          .sort((a, b) => a.to - b.to),
      ),
    };
  };

  return registers.flatMap(signal => {
    try {
      return machineOf(signal) ?? [];
    } catch (thrown) {
      if (thrown instanceof TooManyDecisions) return [];
      throw thrown;
    }
  });
}
