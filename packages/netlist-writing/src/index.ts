export { expressionWriter, hexadecimal } from './expressions.ts';
export { TABLES } from './gate-list.ts';
export { lowerModule } from './lowering.ts';
export { type NameRules, Namespace, indexIn, namedModules, netLabels, plainName, portRange } from './names.ts';
export * from './netlist.ts';
export { type Wires, joinWires } from './wires.ts';
