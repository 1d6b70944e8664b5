export { Simulator, parseDesign, printDesign } from '@gatewright/kernel';
export { type DesignText, checkPasses, count, diagnose, runPasses, synthesize } from './flows.ts';
export { compareWithGhdl, runBench } from './ghdl.ts';
export { type EquivalenceOptions, type Netlist, assertEquivalent, simulate } from './simulation.ts';
export type { StimulusOptions } from './stimulus.ts';
export { type TargetCheck, targetSuite } from './target-suite/index.ts';
export { type Files, hasTools, inFolder, runTool } from './tools.ts';
export { type ProofOptions, proveWithYosys, runYosys } from './yosys.ts';
