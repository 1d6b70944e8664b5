import type { AsyncSeriesHook, SyncHook } from 'tapable';
import type { Catalogue, Diagnostic, Problem, Span } from './diagnostics.ts';
import type { YamlLimits } from './flow/yaml-document.ts';
import type { Builder } from './ir/builder.ts';
import type { CellKind } from './ir/cells.ts';
import type { Design, Module } from './ir/module.ts';
import type { Schemas } from './ir/schema.ts';
import type { Reader } from './reader.ts';

export interface SourceFile {
  /** As the user gave it, and as diagnostics show it. */
  readonly path: string;
  readonly text: string;
  readonly library: string;
  /** A netlist that was only found in a folder. It is read if it can supply a name that nothing else does. */
  readonly spare?: boolean;
}

/** Work that another thread may do. Its input and result are copied as data, so a class's methods are lost. */
export interface Task<Input, Result> {
  readonly name: string;
  run(input: Input): Result;
}

/** What a run needs of the machine that it is on. */
export interface Host {
  /** Looks beside the source file `from`, then in the working folder. Undefined when there is no such file. */
  readFile(path: string, from: string): Uint8Array | undefined;
  /** The task's result for each input, in order. Absent where there is only one thread. */
  distribute?<Input, Result>(task: Task<Input, Result>, inputs: readonly Input[]): Promise<Result[]>;
}

/** The device family. The `cell-library` package reads and checks `text`. */
export interface Target {
  readonly name: string;
  readonly path: string;
  readonly text: string;
  readonly device: string | undefined;
  readonly yamlLimits?: YamlLimits | undefined;
  /** Reads a file that the library names, such as its simulation models. */
  readFile(relativePath: string): string;
}

/** What the user asked for, from the flags and the flow file. */
export interface Settings {
  readonly top: string | undefined;
  readonly std: '87' | '93' | '08' | undefined;
  readonly work: string;
  readonly generics: Readonly<Record<string, string>>;
  readonly dialect: string | undefined;
  /** Undefined leaves it to the target. */
  readonly hierarchy: 'keep' | 'flatten' | undefined;
  readonly effort: 'fast' | 'normal' | 'high';
  readonly optimize: 'area' | 'speed' | undefined;
  /** SDC or XDC files. */
  readonly constraints?: readonly { readonly path: string; readonly text: string }[];
}

/** A line of the inference report. */
export interface Inferred {
  readonly kind: 'flip-flop' | 'latch' | 'three-state' | 'state-machine' | 'memory';
  readonly module: string;
  readonly name: string;
  readonly width: number;
  readonly span: Span | undefined;
  /** Such as `clock`, `reset`, `set`, `enable` and `states`, in the designer's names. */
  readonly details: Readonly<Record<string, string>>;
}

/** The slowest path of one clock, in nanoseconds, as the library's delays estimate it before placement. */
export interface ClockTiming {
  readonly clock: string;
  /** The shortest period that the path allows. */
  readonly period: number;
  readonly constraint: number | undefined;
  /** From the register or port where it starts to the one where it ends. `time` is when the signal is there. */
  readonly path: readonly {
    readonly name: string | undefined;
    readonly cell: string;
    readonly time: number;
    readonly span: Span | undefined;
  }[];
}

/** One synthesis run, as passes and writers see it. */
export interface Run {
  readonly design: Design;
  readonly sources: readonly SourceFile[];
  readonly settings: Settings;
  readonly target: Target;
  readonly schemas: Schemas;
  readonly readers: readonly Reader[];
  readonly host: Host;
  readonly inferred: Inferred[];
  readonly timing: ClockTiming[];
  /** The run stops after a pass that reported an error. Throw a `Refusal` to stop at once. */
  error(problem: Problem): void;
  warn(problem: Problem): void;
  note(problem: Problem): void;
  /** Says what a long pass is doing. Cheap enough to call once for each module. */
  progress(message: string): void;
}

export type OptionValue = boolean | number | string | readonly OptionValue[] | { readonly [key: string]: OptionValue };

export type Options = Readonly<Record<string, OptionValue>>;

export interface Pass<O extends Options = Options> {
  readonly name: string;
  /** One line for `gatewright passes`. */
  readonly summary?: string;
  /** Each option with its default. A flow may set these, to values of the same type, and no others. */
  readonly options?: O;
  /** The kinds of cell that none is left of afterwards. Names this pass when a later one meets such a cell. */
  readonly removes?: readonly CellKind[];
  /** The kinds of cell that this pass cannot work beside. The kernel refuses the design if one is there. */
  readonly refuses?: readonly CellKind[];
  /** The kernel sweeps every module afterwards. */
  run(run: Run, options: O): void | Promise<void>;
}

export interface Writer {
  readonly name: string;
  /** With the dot, in lower case. */
  readonly extensions: readonly string[];
  readonly refuses?: readonly CellKind[];
  /** Must leave the design as it is, since other writers may follow. */
  write(run: Run): string;
}

export interface Hooks {
  readonly schemas: SyncHook<[Schemas]>;
  readonly passes: SyncHook<[{ add<O extends Options>(pass: Pass<O>): void }]>;
  readonly readers: SyncHook<[{ add(reader: Reader): void }]>;
  readonly writers: SyncHook<[{ add(writer: Writer): void }]>;
  readonly beforePass: AsyncSeriesHook<[Pass, Run]>;
  readonly afterPass: AsyncSeriesHook<[Pass, Run]>;
  readonly diagnostic: SyncHook<[Diagnostic]>;
  /** After the last pass, before the writers. */
  readonly done: AsyncSeriesHook<[Run]>;
}

/** What `apply` receives, once for each run. */
export interface PluginApi {
  readonly hooks: Hooks;
  readonly settings: Settings;
  builder(module: Module): Builder;
  /** One value for each key and run, made on first use. Packages keep their own hooks and state here. */
  shared<T>(key: string, create: () => T): T;
}

export interface Plugin {
  readonly name: string;
  /** The codes that the plugin reports. */
  readonly diagnostics?: Catalogue;
  /** What it gives to `Host.distribute`. Only those of built-in plugins leave the main thread. */
  readonly tasks?: readonly Task<never, unknown>[];
  apply(api: PluginApi): void;
}

export const definePlugin = (plugin: Plugin): Plugin => plugin;

/** The kinds that elaboration leaves for inference. Optimisation, mapping and writers refuse them. */
export const MARKER_KINDS: readonly CellKind[] = [
  'resume-points',
  'high-impedance',
  'array-write',
  'array-read',
  'array',
  'edge',
  'hold',
  'driver',
  'resolve',
];
