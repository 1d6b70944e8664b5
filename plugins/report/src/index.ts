export { type PageAssets, htmlReport, jsonReport } from './html.ts';
export { type Counting, Recorder } from './recorder.ts';
export type { Report } from './schema.ts';
