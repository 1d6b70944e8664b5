import type { Diagnostic, Module, PluginApi, Run, Shape, Span } from '@gatewright/kernel';
import type { Architecture, Subprogram } from '@gatewright/vhdl-analysis';
import type { ParsedFile, ScannedFile, Token } from '@gatewright/vhdl-syntax';
import { SyncHook } from 'tapable';
import type { BuiltIn, BuiltInPackage, BuiltInUnit, Edition } from './built-ins.ts';
import type { Scalar } from './values/values.ts';

export type ResolutionMethod = 'three-state' | 'wired-and' | 'wired-or';

/** How a subprogram is synthesized. With neither set, its VHDL body is run. */
export interface Treatment {
  readonly subprogram: Subprogram;
  body: BuiltIn | undefined;
  resolution: ResolutionMethod | undefined;
}

/** A comment of the form `-- pragma NAME ARGUMENT`. */
export interface Directive {
  /** In lower case. */
  readonly name: string;
  /** Called when a subprogram with the directive in its body is first used. */
  inSubprogram?(argument: string, treatment: Treatment, span: Span): void;
  /** Called for each place in the sources where the directive stands. */
  inText?(argument: string, span: Span, run: Run): void;
}

export interface VhdlRegistry {
  addPackage(unit: BuiltInPackage | BuiltInUnit): void;
  /** A body that `-- pragma built_in NAME` can give a subprogram. */
  addBuiltIn(name: string, body: BuiltIn): void;
  addDirective(directive: Directive): void;
}

/** A source file on its way from the scanner to the parser. */
export interface TokenStream {
  readonly scanned: ScannedFile;
  /** What is analysed. */
  tokens: readonly Token[];
  /** More text to check for syntax, though it is not analysed. */
  checked: readonly Token[] | undefined;
  readonly diagnostics: Diagnostic[];
}

/** Something that is only known once it is elaborated, and that a dialect may refuse. */
export type Construct = { readonly span: Span } & (
  | { readonly kind: 'slice' | 'loop' | 'range'; readonly length: number; readonly runTime: boolean }
  /** Predefined arithmetic with an operand that depends on signals. A unary operator has 0 on its left. */
  | { readonly kind: 'operator'; readonly operator: string; readonly left: Scalar; readonly right: Scalar }
);

/** The rules that a dialect may change. */
export interface Semantics {
  /** Whether the initial values of signals and variables are their power-up values. */
  initialValues: boolean;
  /** Whether assertions that are settled at synthesis are checked. */
  assertions: boolean;
  /** The edition that sources are read as. Undefined takes the newest that each file parses in. */
  standard: Edition | undefined;
  unknownDirectives: 'warning' | 'error';
}

export interface VhdlHooks {
  readonly register: SyncHook<[VhdlRegistry]>;
  readonly tokens: SyncHook<[TokenStream]>;
  readonly parsed: SyncHook<[ParsedFile, Run]>;
  readonly semantics: SyncHook<[Semantics]>;
  /** Once for each architecture that is elaborated. */
  readonly architecture: SyncHook<[Architecture, Run]>;
  /** Once for each subprogram of the design that is called, or that resolves several drivers. */
  readonly subprogram: SyncHook<[Treatment, Run]>;
  readonly construct: SyncHook<[Construct, Run]>;
  /** For each signal and process variable: its module, the name that its label or driver has there, and its type. */
  readonly object: SyncHook<[Module, string, Shape]>;
}

export const vhdlHooks = (api: PluginApi): VhdlHooks =>
  api.shared('vhdl', () => ({
    register: new SyncHook(['registry']),
    tokens: new SyncHook(['stream']),
    parsed: new SyncHook(['file', 'run']),
    semantics: new SyncHook(['semantics']),
    architecture: new SyncHook(['architecture', 'run']),
    subprogram: new SyncHook(['treatment', 'run']),
    construct: new SyncHook(['construct', 'run']),
    object: new SyncHook(['module', 'name', 'shape']),
  }));
