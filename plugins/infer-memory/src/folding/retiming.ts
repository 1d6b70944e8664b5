import { type Builder, type Cell, type Net, ONE, type Schemas, X, ZERO, bitAt, inputsOf } from '@gatewright/kernel';
import { Cofactor, Trace, groupBy } from '@gatewright/storage-analysis';
import type { Readers } from './consumers.ts';
import { type ReadPort, addRegister, nextState, sameClock } from './read-port.ts';

const MOST_CELLS = 32;
/** The flip-flops that are added may be at most this share of the memory's bits. */
const MOST_SHARE = 1 / 4;

/** A flip-flop's bit that depends on the memory's data. */
interface Sink {
  readonly output: Net;
  readonly next: Net;
  readonly reset: Net;
  /** What it shows after `reset`, and at power-up if it `startsForced`. */
  readonly forced: Net;
  readonly startsForced: boolean;
}

/**
 * Where a little logic lies between a read and the flip-flops that alone take its result, as when a tag is compared,
 * moves those flip-flops back through the logic: into the port, and onto the logic's other operands.
 */
export function retime(
  builder: Builder,
  schemas: Schemas,
  port: ReadPort,
  readers: Readers,
  claim: (nets: readonly Net[]) => boolean,
): boolean {
  const data = new Set(port.data);
  const trace = new Trace(builder.module, schemas, { source: net => (data.has(net) ? 1 : undefined) });
  const depends = (net: Net): boolean => trace.of(net) !== 0;
  const registers = registersBehind(schemas, port.memory, readers, depends);
  if (!registers?.length || !registers.every(register => sameClock(register, registers[0]))) return false;
  const sinks = sinksIn(builder, registers, depends);
  if (!sinks) return false;

  const next = sinks.map(sink => sink.next);
  const operands = new Set<Net>();
  new Cofactor(builder, schemas, depends, net => (depends(net) ? undefined : (operands.add(net), net))).of(next);
  const { depth, wordWidth, name } = port.memory.params;
  if (operands.size > depth * wordWidth * MOST_SHARE || !claim(sinks.map(sink => sink.output))) return false;

  const [first] = registers;
  const stored = addRegister(builder, first, `${name}_operands`, [...operands]);
  const delayed = new Map([...operands].map((net, i) => [net, stored[i]]));
  const results = new Cofactor(builder, schemas, depends, net => delayed.get(net)).of(next);
  for (const group of groupBy(sinks.keys(), i => `${sinks[i].reset} ${sinks[i].startsForced}`)) {
    const { reset, startsForced } = sinks[group[0]];
    const [isForced] =
      reset === ZERO && !startsForced
        ? [ZERO]
        : addRegister(builder, first, `${name}_was_reset`, [ZERO], { set: [reset], init: [startsForced ? ONE : X] });
    builder.module.replace(
      group.map(i => sinks[i].output),
      builder.mux(
        isForced,
        group.map(i => sinks[i].forced),
        group.map(i => results[i]),
      ),
    );
  }
  const duringWrite = port.oldDataWhere(
    first,
    port.data.map(() => ONE),
  );
  port.clockWith({ clock: first.params.edge, clockNet: first.inputs.clock[0], enable: ONE, reset: ZERO, duringWrite });
  return true;
}

/** Undefined when there is much logic, or when anything but the synchronous inputs of flip-flops reads it. */
function registersBehind(
  schemas: Schemas,
  memory: Cell,
  readers: Readers,
  depends: (net: Net) => boolean,
): Cell<'flip-flop'>[] | undefined {
  const registers = new Set<Cell<'flip-flop'>>();
  const logic = new Set([memory]);
  for (const source of logic)
    for (const cell of readers.get(source) ?? []) {
      const pins = Object.entries(inputsOf(cell)).flatMap(([pin, bus]) => (bus.some(depends) ? [pin] : []));
      if (!pins.length) continue;
      if (cell.kind === 'flip-flop' && pins.every(pin => ['data', 'enable', 'syncReset'].includes(pin)))
        registers.add(cell);
      else if (!schemas.isCombinational(cell) || cell.kind === 'multiply' || cell.kind === 'divide') return undefined;
      else if (logic.add(cell).size > MOST_CELLS) return undefined;
    }
  return [...registers];
}

/** Undefined when some bit can be forced to more than one value. */
function sinksIn(
  builder: Builder,
  registers: readonly Cell<'flip-flop'>[],
  depends: (net: Net) => boolean,
): Sink[] | undefined {
  const sinks: Sink[] = [];
  for (const register of registers) {
    const { inputs, params, output } = register;
    for (const [bit, next] of nextState(builder, register).entries()) {
      if (!depends(next)) continue;
      const init = bitAt(params.init, bit);
      const [clear, set] = [inputs.clear[bit], inputs.set[bit]];
      const values = new Set([init, clear === ZERO ? X : ZERO, set === ZERO ? X : ONE].filter(net => net !== X));
      if (values.size > 1 || inputs.load[0] !== ZERO) return undefined;
      const [forced = X] = values;
      sinks.push({ output: output[bit], next, reset: set === ZERO ? clear : set, forced, startsForced: init !== X });
    }
  }
  return sinks;
}
