import { type Module, words } from '@gatewright/kernel';
import { groupBy, readAddressesOf, withReadPorts } from '@gatewright/storage-analysis';

/** Drops the unclocked read ports that nothing reads, and merges those with the same address. */
export function dropSparePorts(module: Module): void {
  for (;;) {
    const fanouts = module.fanouts();
    const changed = module.cellsOf('memory').filter(memory => {
      const { reads, wordWidth, depth } = memory.params;
      if (depth < 2 || reads.some(read => read.clock)) return false;
      const [data, addresses] = [words(memory.output, wordWidth), readAddressesOf(memory)];
      const used = [...data.keys()].filter(port => data[port].some(net => fanouts[net]));
      const groups = groupBy(used, port => addresses[port].join());
      if (groups.length === reads.length) return false;
      const merged = withReadPorts(
        module,
        memory,
        groups.map(([port]) => addresses[port]),
      );
      for (const [i, ports] of groups.entries()) for (const port of ports) module.replace(data[port], merged[i]);
      return true;
    });
    if (!changed.length) return;
    module.sweep();
  }
}
