import type { ParsedFile, Standard, Syntax } from '@gatewright/vhdl-syntax';
import { failQuietly, type Faults } from '../faults.ts';
import { type Origin, type Run, Scope } from '../scopes/scope.ts';
import { named, type PackageSymbol } from '../scopes/symbols.ts';
import { type DeferredLines, readBuiltIn } from './built-in-source.ts';
import { unitMeaning } from './library-members.ts';
import { StandardTypes, stdLibrary } from './std-library.ts';
import { closeMatch } from '../scopes/lookup.ts';

export interface Unit {
  readonly syntax: Syntax.LibraryUnit;
  readonly context: readonly Syntax.ContextItem[];
  readonly instantiates: ReadonlySet<string>;
  readonly origin: Origin;
  readonly deferred: DeferredLines | undefined;
}

export interface Sources {
  readonly files: readonly (ParsedFile & { readonly library: string })[];
  /** The library of the top, unless its name says otherwise. */
  readonly work: string;
  /** The VHDL text of a unit that needs no source, with its body or architecture. */
  builtIn(library: string, key: string, standard: Standard): string | undefined;
  readonly builtInLibraries: readonly string[];
}

/** Units by the key of the primary unit that they are or belong to, in source order. */
class Library {
  readonly primaries = new Map<string, Unit[]>();
  readonly secondaries = new Map<string, Unit[]>();
  hasSources = false;
}

const COMMON_PACKAGES = [
  'ieee.std_logic_1164',
  'ieee.numeric_std',
  'ieee.math_real',
  'std.textio',
  'ieee.std_logic_arith',
  'ieee.std_logic_misc',
];

export const errorsOf = (file: ParsedFile) => file.diagnostics.filter(({ severity }) => severity === 'error');

/** The design units of a run, as syntax. */
export class Libraries {
  readonly run: Run;
  readonly work: string;
  readonly userUnits: Unit[] = [];
  private readonly libraries = new Map<string, Library>();
  private readonly askedFor = new Set<string>();
  private readonly touched = new Set<ParsedFile>();
  private readonly standIns = new Set<string>();
  private root: Scope | undefined;

  constructor(
    private readonly sources: Sources,
    faults: Faults,
  ) {
    // The standard packages exist once, in the newest edition that any file is read as.
    const edition = sources.files.some(({ standard }) => standard === '08')
      ? '08'
      : (sources.files[0]?.standard ?? '08');
    this.run = { faults, libraries: this, standard: new StandardTypes(edition) };
    this.work = sources.work.toLowerCase();
    this.library(this.work).hasSources = true;
    for (const file of sources.files) {
      const name = file.library.toLowerCase();
      this.library(name).hasSources = true;
      for (const unit of this.add(name, file)) this.userUnits.push(unit);
    }
  }

  private library(name: string): Library {
    let library = this.libraries.get(name);
    if (!library) this.libraries.set(name, (library = new Library()));
    return library;
  }

  private add(name: string, file: ParsedFile, deferred?: DeferredLines): Unit[] {
    const { primaries, secondaries } = this.library(name);
    const origin = { run: this.run, library: name, file };
    return file.units.map(({ unit: syntax, context, instantiates }) => {
      const unit = { syntax, context, instantiates, origin, deferred };
      const kind = syntax.kind === 'broken' ? syntax.was : syntax.kind;
      const table = kind === 'architecture' || kind === 'package-body' ? secondaries : primaries;
      const key = (kind === 'architecture' && 'entity' in syntax && syntax.entity?.key) || syntax.name.key;
      table.set(key, [...(table.get(key) ?? []), unit]);
      return unit;
    });
  }

  private builtInText(library: string, key: string): string | undefined {
    const { edition } = this.run.standard;
    return library === 'std' ? stdLibrary(key, edition) : this.sources.builtIn(library, key, edition);
  }

  has(library: string): boolean {
    return this.hasSources(library) || library === 'std' || this.sources.builtInLibraries.includes(library);
  }

  hasSources(library: string): boolean {
    return this.libraries.get(library)?.hasSources ?? false;
  }

  /** The libraries that have sources. */
  names(): string[] {
    return [...this.libraries.keys()].filter(name => this.hasSources(name));
  }

  keysIn(library: string): string[] {
    return [...this.library(library).primaries.keys()];
  }

  isFirstStandIn(library: string): boolean {
    return !this.standIns.has(library) && Boolean(this.standIns.add(library));
  }

  /** A primary unit, whether or not its file has errors. */
  peek(library: string, key: string): Unit | undefined {
    const { primaries } = this.library(library);
    if (!primaries.has(key) && !this.askedFor.has(`${library}.${key}`)) {
      this.askedFor.add(`${library}.${key}`);
      const text = this.builtInText(library, key);
      if (text !== undefined) this.add(library, ...readBuiltIn(`<${library}.${key}>`, text));
    }
    return this.preferred(primaries.get(key) ?? []);
  }

  private preferred(rivals: readonly Unit[]): Unit | undefined {
    return (rivals.length > 1 && rivals.findLast(({ origin }) => this.isUsable(origin.file))) || rivals.at(-1);
  }

  /** Projects keep a vendor's or a simulator's variant of a unit beside the portable one, under the same name. */
  private isUsable(file: ParsedFile): boolean {
    const used = file.units.flatMap(({ context }) =>
      context.flatMap(item => (item.kind === 'library' ? item.names : [])),
    );
    return errorsOf(file).length === 0 && used.every(({ key }) => key === 'work' || this.has(key));
  }

  hasEntity(library: string, key: string): boolean {
    const kind = this.peek(library, key)?.syntax.kind;
    return kind === 'entity' || kind === 'broken';
  }

  private warnOfOrphans(file: ParsedFile): void {
    for (const { syntax, origin } of this.userUnits) {
      const primary =
        syntax.kind === 'architecture' ? syntax.entity : syntax.kind === 'package-body' ? syntax.name : undefined;
      if (origin.file !== file || !primary || this.peek(origin.library, primary.key)) continue;
      const message = `there is no \`${primary.name}\` in library \`${origin.library}\`, so this ${syntax.kind.replace('-', ' ')} is ignored`;
      this.run.faults.warn({
        code: 'unknown-unit',
        span: primary.span,
        message,
        help: closeMatch(primary.name, this.keysIn(origin.library)),
      });
    }
  }

  /** Reports what the parser said of a file, and whether it is free of errors. */
  touch(file: ParsedFile): boolean {
    if (!this.touched.has(file)) {
      this.touched.add(file);
      this.warnOfOrphans(file);
      for (const found of file.diagnostics) this.run.faults[found.severity === 'error' ? 'error' : 'warn'](found);
    }
    return errorsOf(file).length === 0;
  }

  isNeeded(file: ParsedFile): boolean {
    return this.touched.has(file);
  }

  /** The one of `rivals` that is used, now that it is needed. */
  take(rivals: readonly Unit[]): Unit | undefined {
    const unit = this.preferred(rivals);
    if (unit && rivals.length > 1) {
      const { name, span } = unit.syntax.name;
      const others = rivals.filter(rival => rival !== unit).slice(-4);
      const related = others.map(({ syntax }) => ({ span: syntax.name.span, message: 'this one is ignored' }));
      this.run.faults.warn({
        code: 'duplicate-unit',
        span,
        message: `\`${name}\` is declared more than once; this one is used`,
        related,
      });
    }
    return unit && (this.touch(unit.origin.file) ? unit : failQuietly());
  }

  primary(library: string, key: string): Unit | undefined {
    return this.peek(library, key) && this.take(this.library(library).primaries.get(key) ?? []);
  }

  /** When a name is declared in several files, a secondary unit goes with the primary in its own file, if it has one. */
  private secondaries({ origin, syntax }: Unit): Unit[] {
    const { primaries, secondaries } = this.library(origin.library);
    const rivalFiles = (primaries.get(syntax.name.key) ?? [])
      .map(rival => rival.origin.file)
      .filter(file => file !== origin.file);
    return (secondaries.get(syntax.name.key) ?? []).filter(unit => !rivalFiles.includes(unit.origin.file));
  }

  architectures(entity: Unit): Unit[] {
    return this.secondaries(entity).filter(({ syntax }) => 'entity' in syntax && syntax.entity);
  }

  packageBody(declaration: Unit): Unit | undefined {
    return this.take(this.secondaries(declaration));
  }

  /** `library.package` of a package that has a name, to suggest a use clause. */
  packageDeclaring(key: string, from: string): string | undefined {
    const declares = (node: Syntax.Declaration) =>
      node.kind === 'object' ? node.names.some(name => name.key === key) : 'name' in node && node.name?.key === key;
    const chosen = this.userUnits.filter(unit => this.peek(unit.origin.library, unit.syntax.name.key) === unit);
    const unit = chosen.find(({ syntax }) => syntax.kind === 'package' && syntax.declarations.some(declares));
    if (unit) return `${unit.origin.library === from ? 'work' : unit.origin.library}.${unit.syntax.name.key}`;
    if (!/^\w+$/.test(key)) return undefined;
    const declaration = new RegExp(`\\b(type|subtype|function|procedure|constant|alias)\\s+${key}\\b`, 'i');
    return COMMON_PACKAGES.find(home =>
      declaration.test(this.builtInText(...(home.split('.') as [string, string])) ?? ''),
    );
  }

  /** What every unit sees: the libraries `std` and `work`, and `std.standard`. */
  rootScope(): Scope {
    if (this.root) return this.root;
    const unit = this.primary('std', 'standard') as Unit;
    const root = (this.root = new Scope(undefined, unit.origin, 'context'));
    const { span } = unit.syntax;
    for (const key of ['std', 'work']) root.add(key, { ...named({ name: key, key, span }), kind: 'library' });
    root.use((unitMeaning(unit, span, new Scope(undefined, unit.origin, 'context')) as PackageSymbol).scope);
    return root;
  }
}
