import type { Run } from '@gatewright/kernel';
import { lowerModule, namedModules, verilogParameters } from '@gatewright/netlist-writing';
import { type Interface, ModuleWriter } from './module.ts';
import { NAME_RULES } from './spelling.ts';

export function writeVerilog(run: Run): string {
  const interfaces = new Map<string, Interface>();
  const texts = namedModules(run.design, NAME_RULES).map(({ module, name }) => {
    const netlist = lowerModule(module, run.schemas);
    const instances = netlist.instances.map(each => ({ ...each, parameters: verilogParameters(run, each) }));
    const writer = new ModuleWriter({ ...netlist, instances }, name, interfaces);
    interfaces.set(module.name, writer.interface);
    return writer.text();
  });
  return ['// Written by Gatewright.\n', ...texts].join('\n');
}
