import { libraryOf } from '@gatewright/cell-library';
import type { Attributes, Run } from '@gatewright/kernel';
import type { Instance } from './netlist.ts';

/** An instance's parameters outside VHDL, where a vendor's cell takes a Boolean as the text TRUE or FALSE. */
export function verilogParameters(run: Run, { type, parameters }: Instance): Attributes {
  if (!Object.values(parameters).some(value => typeof value === 'boolean') || !libraryOf(run).cell(type))
    return parameters;
  return Object.fromEntries(
    Object.entries(parameters).map(([name, value]) => [
      name,
      typeof value === 'boolean' ? String(value).toUpperCase() : value,
    ]),
  );
}
