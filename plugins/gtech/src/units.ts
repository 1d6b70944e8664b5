import type { BuiltInPackage, BuiltInUnit } from '@gatewright/vhdl-elaboration';
import { type GtechCell, cells } from './cells.ts';

const CONTEXT = 'library ieee; use ieee.std_logic_1164.all;';

function portClause({ inputs, outputs }: GtechCell): string {
  const groups = [...(inputs.length ? [`${inputs.join(', ')} : in`] : []), `${outputs.join(', ')} : out`];
  return `port (${groups.map(group => `${group} std_logic`).join('; ')});`;
}

function entity(name: string, describe: () => GtechCell): BuiltInUnit {
  const text = (): string => {
    const cell = describe();
    return `${CONTEXT}
entity GTECH_${name} is ${portClause(cell)} end;
architecture model of GTECH_${name} is ${cell.declarations ?? ''} begin
${cell.statements}
end;`;
  };
  return { library: 'gtech', name: `gtech_${name.toLowerCase()}`, text };
}

export function gtechUnits(): (BuiltInPackage | BuiltInUnit)[] {
  const all = [...cells()];
  const components: BuiltInPackage = {
    library: 'gtech',
    name: 'gtech_components',
    context: CONTEXT,
    declarations: () =>
      all.map(([name, describe]) => `component GTECH_${name} ${portClause(describe())} end component;`),
  };
  return [components, ...all.map(([name, describe]) => entity(name, describe))];
}
