import { type Builder, type Bus, type Cell, ONE, X, ZERO, bitAt, isConstant, toBits } from '@gatewright/kernel';
import { type ReadPort, isSynchronous, nextState, sameClock } from './read-port.ts';

/**
 * Reading at a registered address is reading at each edge from the address that the register is about to take, and
 * seeing that edge's writes. A write on another clock would show between edges, which a clocked port cannot do.
 */
export function foldAddressRegister(builder: Builder, port: ReadPort): boolean {
  const registers = new Map<Cell<'flip-flop'>, Bus>();
  for (const net of port.address) {
    const cell = builder.module.driverOf(net);
    if (isConstant(net)) continue;
    if (cell?.kind !== 'flip-flop' || !isSynchronous(cell, net)) return false;
    registers.set(cell, []);
  }
  const [first] = registers.keys();
  if (!first || ![...registers.keys()].every(register => sameClock(register, first))) return false;
  if (!port.writes.every((_, write) => port.writesWith(write, first))) return false;

  for (const register of registers.keys()) registers.set(register, nextState(builder, register));
  let firstWord = 0;
  const address = port.address.map((net, i) => {
    const cell = builder.module.driverOf(net);
    const isRegister = cell?.kind === 'flip-flop';
    if ((isRegister ? bitAt(cell.params.init, net - cell.output[0]) : net) === ONE) firstWord += 2 ** i;
    return isRegister ? (registers.get(cell)?.[net - cell.output[0]] ?? X) : net;
  });
  const unknown = [...registers.keys()].every(({ params }) => !/[01]/.test(params.init));
  const { init, wordWidth } = port.memory.params;
  const start = port.data.map((_, bit) => (unknown ? X : bitAt(init, firstWord * wordWidth + bit)));
  const duringWrite = port.writes.map(() => 'new' as const);
  port.clockWith(
    {
      clock: first.params.edge,
      clockNet: first.inputs.clock[0],
      enable: ONE,
      reset: ZERO,
      init: toBits(start),
      duringWrite,
    },
    address,
  );
  return true;
}
