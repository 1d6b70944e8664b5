import { type Cell, type Module, type Net, type Schemas, X, forEachInputNet } from '@gatewright/kernel';
import { type Aig, FALSE, type Literal, Lowering, Prover, TRUE } from '@gatewright/logic';
import { controlsOf, isSelection } from './selection.ts';
import { Trace } from './trace.ts';

/** How far old values are followed from one variable to the next, before all the rest count as observed. */
const ROUNDS = 8;
const CONFLICTS = 200;
const GATE_KINDS = new Set(['not', 'and', 'or', 'xor']);
const CONDITION_KINDS = new Set([...GATE_KINDS, 'equal', 'less', 'wire']);

/**
 * Turns into X each old value of a variable that can reach no signal, as when the variable is written and read under
 * the same condition. The module is swept before and after.
 */
export function dropDeadVariables(module: Module, schemas: Schemas): void {
  const variables = module.cellsOf('driver').filter(driver => driver.params.variable);
  if (!variables.length) return;
  const stored = new Map<Net, Net>();
  for (const { output, inputs } of variables) for (const [i, net] of output.entries()) stored.set(net, inputs.value[i]);

  const holds = module
    .cellsOf('hold')
    .flatMap(({ output, inputs }) => output.map((net, i) => [net, inputs.of[i]]).filter(([, bit]) => stored.has(bit)));

  const owners = new Int32Array(module.netCount);
  for (const net of stored.keys()) owners[net] = net;
  for (const [net, bit] of holds) owners[net] = bit;

  const live = new Set<Net>();
  let sinks: Net[] = [];
  const revive = (bit: Net): void => {
    if (!live.has(bit)) sinks.push(stored.get(bit) ?? X);
    live.add(bit);
  };
  for (const cell of module.cells) {
    if (cell.kind === 'hold' || (cell.kind === 'driver' && cell.params.variable)) continue;
    const passesOn = schemas.isCombinational(cell);
    // An old value that goes straight into arithmetic is all but surely needed, which saves most of the proofs.
    const uses = !passesOn || !(isSelection(cell) || GATE_KINDS.has(cell.kind));
    forEachInputNet(cell, net => {
      if (owners[net] && (uses || owners[net] === net)) revive(owners[net]);
      else if (!passesOn) sinks.push(net);
    });
  }

  const trace = new Trace(module, schemas, {
    source: (net, cell) => (cell.kind === 'hold' ? Number(owners[net] !== 0 && !live.has(owners[net])) : undefined),
  });
  const lowering: Lowering = new Lowering(module, schemas, {
    unknowns: 'free',
    override: net => (CONDITION_KINDS.has(module.driverOf(net)?.kind ?? '') ? undefined : lowering.aig.addInput()),
  });
  const prover = new Prover(lowering.aig);
  const answers = new Map<Literal, boolean>();
  for (let round = 0; sinks.length && live.size < stored.size; round++) {
    if (round === ROUNDS) return;
    const observed = observability(module, trace, lowering, sinks);
    sinks = [];
    for (const [net, bit] of holds) {
      const literal = observed[2 * net];
      if (literal === FALSE || live.has(bit)) continue;
      if (!answers.has(literal)) answers.set(literal, prover.canBeTrue([literal], CONFLICTS) !== false);
      if (answers.get(literal)) revive(bit);
    }
  }
  if (live.size === stored.size) return;
  for (const [net, bit] of holds) if (!live.has(bit)) module.replace([net], [X]);
  for (const { output, inputs } of variables)
    inputs.value = inputs.value.map((net, i) => (live.has(output[i]) ? net : X));
  module.sweep();
}

/** For each node that depends on an old value, a condition that is true whenever a sink's value depends on it. */
function observability(module: Module, trace: Trace, lowering: Lowering, sinks: readonly Net[]): Int32Array {
  const aig: Aig = lowering.aig;
  const observed = new Int32Array(2 * module.netCount);
  for (const net of sinks) if (trace.of(net)) observed[2 * net] = TRUE;
  const guards = new Map<Cell, Literal[]>();
  const guardsOf = (cell: Cell<'mux' | 'choose'>): Literal[] => {
    let known = guards.get(cell);
    if (!known) {
      const selects = controlsOf(cell).map(net => lowering.literalOf(net));
      known = [...selects, selects.reduce((none, select) => aig.and(none, select ^ 1), TRUE)];
      guards.set(cell, known);
    }
    return known;
  };
  const { order, operands } = trace;
  for (let at = order.length - 1; at >= 0; at--) {
    const node = order[at];
    const condition = observed[node];
    const cell = module.driverOf(node >> 1);
    if (condition === FALSE || !cell) continue;
    const count = trace.listOperands(node);
    const branches = !(node & 1) && (cell.kind === 'mux' || cell.kind === 'choose') ? guardsOf(cell) : undefined;
    for (let i = 0; i < count; i++) {
      const operand = operands[i];
      if (!trace.markOf(operand) || observed[operand] === TRUE) continue;
      let guard = branches && i < branches.length ? branches[i] : TRUE;
      if ((cell.kind === 'and' || cell.kind === 'or') && !trace.markOf(operands[1 - i]))
        guard = lowering.literalOf(operands[1 - i] >> 1) ^ Number(cell.kind === 'or');
      observed[operand] = aig.or(observed[operand], aig.and(condition, guard));
    }
  }
  return observed;
}
