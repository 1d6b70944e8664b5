export { Aig, FALSE, type Literal, TRUE } from './aig.ts';
export { balance } from './balance.ts';
export { type Choices, superimpose } from './choices.ts';
export { Circuit, LOST, graphWithInputs, mapOfInputs, translate } from './circuit.ts';
export { Decomposer } from './decomposition.ts';
export { logicDiagnostics } from './diagnostics.ts';
export { warnOfLoops } from './loop-warnings.ts';
export { Lowering, type LoweringOptions } from './lowering.ts';
export { ModuleLogic } from './module-logic.ts';
export { chosenOption } from './options.ts';
export { topologicalOrder } from './order.ts';
export { type LogicTask, revived, transformLogic } from './parts.ts';
export { Prover } from './prover.ts';
export { restructure } from './restructure.ts';
export { rewrite } from './rewrite.ts';
export { shorten } from './shorten.ts';
export { Patterns, Signatures } from './signatures.ts';
export { Simulation, randomWords } from './simulation.ts';
export { completion } from './sum-of-products.ts';
export { sweep } from './sweep.ts';
export { LUT_DELAY, NEVER, type Periods, Timing } from './timing.ts';
export {
  COLUMNS,
  type Table,
  complement,
  lowestBit,
  popCount,
  supportOf,
  tabulate,
  valueAt,
  wordCofactor,
} from './truth-table.ts';
