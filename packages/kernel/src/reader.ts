import type { Span } from './diagnostics.ts';
import type { Attributes } from './ir/cells.ts';
import type { Module } from './ir/module.ts';
import type { Port } from './ir/ports.ts';
import type { Run, SourceFile } from './plugin.ts';

/** What a name in a netlist stands for: a module of the design, or a cell of the target. */
export interface Callee {
  /** The kind of cell that instantiates it. */
  readonly kind: 'instance' | 'primitive';
  /** The module's name in the design, or the cell's in the library. */
  readonly name: string;
  readonly ports: readonly Port[];
  /** Whether an input may be left open. */
  readonly optionalInputs: boolean;
  /** What a primitive is given, in the library's spelling and types. */
  readonly parameters: Attributes;
  /** The `properties` that are not parameters. */
  readonly attributes: Attributes | undefined;
}

/** One instance's use of a name. */
export interface Reference {
  readonly name: string;
  readonly span?: Span | undefined;
  readonly parameters?: Attributes | undefined;
  /** Values of which the format does not say whether they are parameters or attributes. */
  readonly properties?: Attributes | undefined;
}

/** Looks in the same file, the other netlists, the VHDL sources and the target. Undefined when none has the name. */
export type Resolve = (reference: Reference) => Callee | undefined;

/** A module of a netlist file. It is built only if the design needs it. */
export interface Definition {
  readonly name: string;
  readonly span?: Span | undefined;
  /** The names that it instantiates. */
  readonly uses?: readonly string[];
  /** The file names it as its top. */
  readonly isTop?: boolean;
  /** Only the modules of its own file can instantiate it. */
  readonly isLocal?: boolean;
  /** It only declares the ports of a cell, so `build` adds nothing else. Any other meaning of its name comes first. */
  readonly isBlackBox?: boolean;
  /** Fills an empty module: first with its ports, and only then with what needs `resolve`. */
  build(module: Module, resolve: Resolve): void;
}

export interface Reader {
  readonly name: string;
  /** With the dot, in lower case. */
  readonly extensions: readonly string[];
  /** Throws a `Refusal` with a span for a damaged file. */
  read(source: SourceFile, run: Run): readonly Definition[] | Promise<readonly Definition[]>;
}

/** The last of `readers` for a file's extension. A file with none is VHDL. */
export const readerFor = (readers: readonly Reader[], path: string): Reader | undefined =>
  readers.findLast(({ extensions }) => extensions.some(extension => path.toLowerCase().endsWith(extension)));

/** The one with this name; or else the only one that has it in another letter case or as an extended identifier. */
export function findNamed<T extends { readonly name: string }>(items: readonly T[], name: string): T | undefined {
  const exact = items.find(item => item.name === name);
  if (exact) return exact;
  const bare = items.filter(item => bareName(item.name) === bareName(name));
  const alike = bare.length ? bare : items.filter(item => nameKey(item.name) === nameKey(name));
  return alike.length === 1 ? alike[0] : undefined;
}

const bareName = (name: string): string => (/^\\.+\\$/.test(name) ? name.slice(1, -1).replaceAll('\\\\', '\\') : name);

/** What the names that `findNamed` can take for each other have in common. */
export const nameKey = (name: string): string => bareName(name).toLowerCase();
