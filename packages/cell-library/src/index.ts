export type { CellDefinition, Role } from './definitions.ts';
export { type Algebra, evaluateFunction, functionValue } from './gate-function.ts';
export { type Library, libraryOf } from './library.ts';
export { addCell, addLut } from './placement.ts';
export { libraryDiagnostics } from './reading.ts';
export type { Carry, FlipFlop, Gate, Io, Latch, Lut } from './schema.ts';
export { type Use, withVariant } from './values.ts';
