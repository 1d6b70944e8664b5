export { Aig, FALSE, type Literal, TRUE } from './aig.ts';
export { Lowering, type LoweringOptions } from './lowering.ts';
export { Prover } from './prover.ts';
export { Simulation, randomWords } from './simulation.ts';
export { Solver } from './solver.ts';
