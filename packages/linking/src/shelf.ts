import {
  type Definition,
  type Problem,
  Refusal,
  type Run,
  type SourceFile,
  type Span,
  findNamed,
  isRefusal,
  nameKey,
  readerFor,
} from '@gatewright/kernel';

/** A definition with its file. */
export interface Entry {
  readonly name: string;
  readonly definition: Definition;
  readonly span: Span;
  readonly format: string;
  readonly path: string;
  /** The definitions of its file. */
  readonly siblings: ReadonlyMap<string, Entry>;
  readonly spare: boolean;
  /** It is its file's top, or nothing in a file with no top instantiates it. */
  readonly isRoot: boolean;
}

const escaped = (text: string): string => text.replace(/[^\w]/g, '\\$&');

/** The definitions in the netlists among a run's sources. */
export class Shelf {
  readonly entries: Entry[] = [];
  /** Why a spare file that mentions a name could not be read, by the name's key. */
  readonly skipped = new Map<string, Problem>();
  private readonly byKey = new Map<string, Entry[]>();
  private unread: SourceFile[] = [];

  constructor(private readonly run: Run) {}

  /** Reads the files that were named; or every one, if the sources are nothing but folders of netlists. */
  async open(): Promise<void> {
    const { sources, readers } = this.run;
    const all = sources.every(source => source.spare);
    const paths = new Set<string>();
    for (const source of sources.filter(({ path }) => readerFor(readers, path))) {
      if (paths.has(source.path)) continue;
      paths.add(source.path);
      if (source.spare && !all) this.unread.push(source);
      else await this.read(source, false);
    }
  }

  /** Reads the spare files that mention one of `keys` that is `lacking`, and then those for what they use. */
  async search(keys: Iterable<string>, lacking: (key: string) => boolean): Promise<void> {
    const wanted = new Set(keys);
    for (const key of wanted) {
      if (!this.unread.length) return;
      if (!lacking(key)) continue;
      const mention = new RegExp(`(?<!\\w)${escaped(key.slice(0, 200))}`, 'i');
      const likely = this.unread.filter(
        ({ path, text }) => mention.test(path.replace(/^.*[/\\]/, '')) || mention.test(text),
      );
      for (const source of likely) {
        try {
          for (const { definition } of await this.read(source, true))
            for (const name of definition.uses ?? []) wanted.add(nameKey(name));
          this.unread = this.unread.filter(each => each !== source);
        } catch (thrown) {
          if (!isRefusal(thrown)) throw thrown;
          this.skipped.set(key, thrown.problem);
        }
      }
    }
  }

  /** The one of those that `accepts` takes which has this name, seen from outside its file. */
  find(name: string, span: Span | undefined, accepts: (entry: Entry) => boolean): Entry | undefined {
    const alike = (this.byKey.get(nameKey(name)) ?? []).filter(accepts);
    const exact = alike.filter(entry => entry.name === name);
    const found = exact.length > 1 ? undefined : findNamed(alike, name);
    if (found || !alike.length || alike[0].definition.isBlackBox) return found ?? alike.at(0);
    throw new Refusal({
      code: 'netlist-cell',
      message: `${alike.length} netlist modules are called \`${name}\``,
      span: span ?? alike[0].span,
      related: alike.map(entry => ({ span: entry.span, message: 'one is defined here' })),
      help: 'name only the files that the design needs, or rename a module',
    });
  }

  private async read(source: SourceFile, spare: boolean): Promise<Entry[]> {
    const { path } = source;
    const reader = readerFor(this.run.readers, path);
    this.run.progress(`reading ${path}`);
    const definitions = (await reader?.read(source, this.run)) ?? [];
    const start = { file: path, line: 1, column: 1, length: 1 };
    if (!definitions.length)
      throw new Refusal({ code: 'netlist-syntax', message: 'this file holds no module', span: start });
    const used = new Set(definitions.flatMap(({ name, uses = [] }) => uses.filter(each => each !== name)));
    const hasTop = definitions.some(({ isTop, isBlackBox }) => isTop && !isBlackBox);
    const siblings = new Map<string, Entry>();
    for (const definition of definitions) {
      const { name, span = start, isTop = false, isBlackBox, isLocal } = definition;
      const earlier = siblings.get(name);
      if (earlier) {
        const related = [{ span: earlier.span, message: 'the other is defined here' }];
        throw new Refusal({ code: 'netlist-syntax', message: `two modules are called \`${name}\``, span, related });
      }
      const isRoot = !isBlackBox && !isLocal && (hasTop ? isTop : !used.has(name));
      siblings.set(name, { name, definition, span, format: reader?.name ?? '', path, siblings, spare, isRoot });
    }
    for (const entry of siblings.values()) {
      this.entries.push(entry);
      const key = nameKey(entry.name);
      if (!entry.definition.isLocal) this.byKey.set(key, [...(this.byKey.get(key) ?? []), entry]);
    }
    return [...siblings.values()];
  }
}
