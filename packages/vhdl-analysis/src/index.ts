export { type AnalysisOptions, createAnalysis } from './analysis.ts';
export { analysisDiagnostics } from './catalogue.ts';
export type * from './model/index.ts';
