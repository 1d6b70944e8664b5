export type { BuiltIn, BuiltInCall, BuiltInPackage, BuiltInUnit, Edition } from './built-ins.ts';
export { elaborationDiagnostics } from './catalogue.ts';
export type {
  Construct,
  Directive,
  ResolutionMethod,
  Semantics,
  TokenStream,
  Treatment,
  VhdlHooks,
  VhdlRegistry,
} from './hooks.ts';
export { vhdlHooks } from './hooks.ts';
export { defaultLimits } from './limits.ts';
export { vhdlRegistry } from './registry.ts';
export type { Netlists } from './structure/netlists.ts';
export { elaborate } from './structure/top.ts';
export type { ArrayValue, Bounds, RecordValue, Scalar, Value, Wires } from './values/values.ts';
export { arrayOf, boundsFrom, isStatic, recordOf, stringOf, textOf } from './values/values.ts';
