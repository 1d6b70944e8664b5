export { type CellModule, type WrittenCell, type WrittenPort, cellModules } from './cell-modules.ts';
export { expressionWriter } from './expressions.ts';
export { hexadecimal, realText, sizedBits } from './literals.ts';
export { lowerModule } from './lowering.ts';
export { type NameRules, Namespace, indexIn, namedModules, netLabels, plainName, portRange } from './names.ts';
export * from './netlist.ts';
export { verilogParameters } from './parameters.ts';
export { type Wires, joinWires } from './wires.ts';
export { yosysCells } from './yosys-cells.ts';
