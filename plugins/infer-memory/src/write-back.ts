import { type Builder, type Net, ONE, type Schemas, X, ZERO, sameBus } from '@gatewright/kernel';
import {
  type ArrayUse,
  type Conditions,
  Pruner,
  Trace,
  type WritePort,
  addressIn,
  isSelection,
} from '@gatewright/storage-analysis';

/**
 * Writing back a bit that was just read from the same word is not writing it, which spares the unclocked read of a
 * read-modify-write. It holds only for a port that has no earlier write to undo.
 */
export function withoutWriteBack(
  builder: Builder,
  schemas: Schemas,
  conditions: Conditions,
  { array, reads }: ArrayUse,
  port: WritePort,
): WritePort {
  const { module } = builder;
  const positions = new Map<Net, number>();
  for (const { inputs, output } of reads)
    if (inputs.array[0] === array.output[0] && sameBus(addressIn(array, inputs.address), port.address))
      for (const [bit, net] of output.entries()) positions.set(net, bit);
  if (!positions.size) return port;
  const trace = new Trace(module, schemas, { branchesOnly: true, source: net => (positions.has(net) ? 1 : undefined) });
  const isInner = (net: Net): boolean => trace.of(net) !== 0 && isSelection(module.driverOf(net));
  const enable = port.data.map((root, bit) =>
    conditions.and(
      port.enable[bit],
      conditions.when(root, net => (isInner(net) ? undefined : positions.get(net) === bit ? ZERO : ONE)),
    ),
  );
  const data = new Pruner(builder, (net, bit) =>
    isInner(net) ? undefined : positions.get(net) === bit ? X : net,
  ).ofLanes(port.data);
  return { ...port, data, enable };
}
