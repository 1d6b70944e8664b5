import type { Module, Net, Run } from '@gatewright/kernel';
import { type Events, Trace, heldVariable } from '@gatewright/storage-analysis';

/** Warns of the signals that are computed, with no clock, from what a clocked variable held before the process ran. */
export function warnOfEarlyReads(run: Run, module: Module, events: Events, registers: ReadonlyMap<Net, Net>): void {
  const drivers = module.cellsOf('driver');
  if (!drivers.some(({ params, output }) => params.variable && output.some(net => registers.has(net)))) return;
  const trace = new Trace(module, run.schemas, {
    source(net, cell) {
      const variable = heldVariable(module, net, cell);
      return variable !== undefined && registers.has(variable) ? variable : undefined;
    },
    join: Math.min,
  });
  for (const { params, inputs, span } of drivers) {
    const read = params.variable ? undefined : inputs.value.find(net => !events.edgesOf(net).length && trace.of(net));
    const variable = read === undefined ? undefined : module.driverOf(trace.of(read));
    if (variable?.kind !== 'driver') continue;
    run.warn({
      code: 'register-read-early',
      message: `\`${params.name}\` reads \`${variable.params.name}\` before the clocked \`if\`, so in simulation it changes only when the process next wakes, and in the netlist right after the edge`,
      span,
      help: 'move the assignment after the clocked `if`',
    });
  }
}
