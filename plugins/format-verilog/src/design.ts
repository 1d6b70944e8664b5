import type { Run } from '@gatewright/kernel';
import { lowerModule, namedModules } from '@gatewright/netlist-writing';
import { type Interface, ModuleWriter } from './module.ts';
import { NAME_RULES } from './spelling.ts';

export function writeVerilog({ design, schemas }: Run): string {
  const interfaces = new Map<string, Interface>();
  const texts = namedModules(design, NAME_RULES).map(({ module, name }) => {
    const writer = new ModuleWriter(lowerModule(module, schemas), name, interfaces);
    interfaces.set(module.name, writer.interface);
    return writer.text();
  });
  return ['// Written by Gatewright.\n', ...texts].join('\n');
}
