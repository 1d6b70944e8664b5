import { libraryOf } from '@gatewright/cell-library';
import {
  Builder,
  type Callee,
  type Cell,
  type Design,
  Module,
  type Reference,
  Refusal,
  type Run,
  type Span,
  nameKey,
} from '@gatewright/kernel';
import { type Entities, NO_ENTITIES } from './entities.ts';
import { checkGenerics, checkTopGenerics } from './generics.ts';
import { checkHierarchy, refuseNesting } from './hierarchy.ts';
import { bindBlackBox } from './ports.ts';
import { type Entry, Shelf } from './shelf.ts';
import { isOfLibrary, removePad, targetCallee } from './target-cells.ts';
import { type Top, namedTop, soleTop } from './top.ts';

const isNamed = ({ spare, definition }: Entry): boolean => !spare && !definition.isBlackBox;

/** Ends a build that was only begun to learn the ports. */
const PORTS_KNOWN = new Refusal({ code: 'netlist-cell', message: 'the ports are known' });

/** Binds names to netlists, entities and cells of the target, and builds the netlists that the design needs. */
export class Linker {
  isDone = false;
  private entities = NO_ENTITIES;
  private top: Top | undefined;
  private readonly built = new Map<Entry, Module>();
  private readonly interfaces = new Map<Entry, Module>();
  private readonly underway = new Set<Entry>();
  /** The file that each module came from, unless that was VHDL. */
  private readonly homes = new Map<Module, Entry>();

  private constructor(
    private readonly run: Run,
    private readonly shelf: Shelf,
  ) {}

  static async open(run: Run): Promise<Linker> {
    const shelf = new Shelf(run);
    await shelf.open();
    return new Linker(run, shelf);
  }

  /** Finds what the sources lack among the spare files, and chooses the top. Undefined when that is a netlist. */
  async survey(entities: Entities): Promise<{ readonly entity: string | undefined } | undefined> {
    const { shelf, run } = this;
    const { top } = run.settings;
    this.entities = entities;
    const wanted = [
      ...(top === undefined ? [] : [top]),
      ...entities.uses,
      ...shelf.entries.flatMap(each => each.definition.uses ?? []),
    ];
    await shelf.search(
      wanted.map(nameKey),
      key =>
        !entities.declared.has(key) &&
        !shelf.entries.some(each => isNamed(each) && nameKey(each.name) === key) &&
        !libraryOf(run).cell(key),
    );
    this.top = top === undefined ? soleTop(shelf, entities) : namedTop(top, this.find(top), shelf, entities);
    return 'entity' in this.top ? this.top : undefined;
  }

  /**
   * The netlist that a name stands for outside its own file. One that was named as a source comes before the target's
   * cell, and its top before an entity's architecture. A spare one comes after both.
   */
  find(name: string, span?: Span, from?: Entry): Entry | undefined {
    const { shelf, entities } = this;
    const key = nameKey(name);
    const isOther = (entry: Entry): boolean => entry.siblings !== from?.siblings;
    const named = shelf.find(
      name,
      span,
      entry => isOther(entry) && isNamed(entry) && (entry.isRoot || !entities.implemented.has(key)),
    );
    if (named || entities.declared.has(key) || libraryOf(this.run).cell(name)) return named;
    return shelf.find(name, span, entry => isOther(entry) && !entry.definition.isBlackBox);
  }

  /** Whether a spare file has been read, because it may supply something. */
  isWanted(path: string): boolean {
    return this.shelf.entries.some(entry => entry.path === path);
  }

  /** A module with a netlist's ports and origin, and no meaning besides. It needs no other source. */
  interfaceOf(entry: Entry): Module {
    const module = this.interfaces.get(entry) ?? new Module(entry.name);
    try {
      if (!this.interfaces.has(entry))
        entry.definition.build(module, () => {
          throw PORTS_KNOWN;
        });
    } catch (thrown) {
      if (thrown !== PORTS_KNOWN) throw thrown;
    }
    this.interfaces.set(entry, module);
    return module;
  }

  /** Takes in the modules of a design that was elaborated apart, and gives its top. */
  adopt(design: Design): Module {
    const modules = design.bottomUp();
    const { top } = design;
    for (const module of modules) {
      for (const cell of module.cellsOf('instance'))
        cell.params = { ...cell.params, module: design.modules.get(cell.params.module)?.name ?? '' };
      this.add(module);
    }
    return top;
  }

  /** Builds the top if it is a netlist, and binds each black box that can be. */
  async link(): Promise<void> {
    const { run } = this;
    const { design } = run;
    if (!this.top) await this.survey(NO_ENTITIES);
    if (this.top && 'entry' in this.top) {
      design.topName = this.moduleOf(this.top.entry, undefined).name;
      checkTopGenerics(run);
    }
    // The map grows as netlists and entities are brought in.
    for (const module of design.modules.values()) {
      const builder = new Builder(module);
      for (const cell of module.cellsOf('primitive')) this.bind(builder, cell);
      module.sweep();
    }
    checkHierarchy(design);
    this.isDone = true;
  }

  private add(module: Module): Module {
    const { design } = this.run;
    const base = module.name;
    for (let suffix = 2; design.modules.has(module.name); suffix++) module.name = `${base}_${suffix}`;
    return design.add(module);
  }

  private moduleOf(entry: Entry, span: Span | undefined): Module {
    const { name, path, format, spare, definition } = entry;
    refuseNesting(name, this.underway.has(entry), this.underway.size, span ?? entry.span);
    const known = this.built.get(entry);
    if (known) return known;
    if (spare || (!definition.isLocal && entry.isRoot && this.entities.implemented.has(nameKey(name)))) {
      const instead = spare ? 'which is in a source folder' : 'and not from its architecture';
      this.run.note({ code: 'netlist-chosen', message: `\`${name}\` is taken from ${path}, ${instead}`, span });
    }
    const module = this.add(new Module(name));
    module.span = entry.span;
    this.underway.add(entry);
    definition.build(module, reference => this.resolve(reference, entry));
    this.underway.delete(entry);
    module.origin ??= { language: format, standard: '', name };
    this.built.set(entry, module);
    this.homes.set(module, entry);
    return module;
  }

  private resolve(reference: Reference, from: Entry): Callee | undefined {
    const { run, shelf, entities } = this;
    const { name, span, parameters, properties } = reference;
    const sibling = from.siblings.get(name);
    const entry = sibling && !sibling.definition.isBlackBox ? sibling : this.find(name, span, from);
    const instance = (
      { name: module, ports }: Module,
      attributes: Callee['attributes'],
      optionalInputs: boolean,
    ): Callee => ({
      kind: 'instance',
      name: module,
      ports,
      optionalInputs,
      parameters: {},
      attributes,
    });
    if (entry) {
      const module = this.moduleOf(entry, span);
      // The modules within a checkpoint were made for their instances.
      const attributes =
        entry.definition.isLocal && !parameters ? properties : checkGenerics(run, module, entry.path, reference);
      return instance(module, attributes, module.origin?.language !== 'vhdl');
    }
    if (entities.declared.has(nameKey(name))) {
      const { module, attributes } = entities.elaborate(reference);
      return instance(module, attributes, false);
    }
    const cell = libraryOf(run).cell(name);
    if (cell) return targetCallee(cell, reference);
    const declared = sibling ?? shelf.find(name, span, each => !each.spare && each.definition.isBlackBox === true);
    this.tellOfSkipped(name);
    if (!declared) return undefined;
    this.warnOfBlackBox(name, declared.span);
    const { ports } = this.interfaceOf(declared);
    return {
      kind: 'primitive',
      name: declared.name,
      ports,
      optionalInputs: true,
      parameters: { ...properties, ...parameters },
      attributes: undefined,
    };
  }

  private bind(builder: Builder, cell: Cell<'primitive'>): void {
    const { run, entities } = this;
    const { module } = builder;
    const library = libraryOf(run);
    const home = this.homes.get(module);
    const { type: name, parameters, removable } = cell.params;
    const reference = { name, parameters, span: cell.span ?? module.span };
    if (removable) {
      if (isOfLibrary(cell, library)) return removePad(builder, cell, library);
      const message = `\`${home?.name}\` in ${home?.path} is mapped to cells such as \`${name}\`, which ${run.target.name} lacks`;
      if (home)
        throw new Refusal({
          code: 'netlist-cell',
          message,
          span: home.span,
          help: 'make it again with the same --target',
        });
      return;
    }
    const entry = this.find(name, reference.span, home);
    if (entry) {
      const child = this.moduleOf(entry, reference.span);
      checkGenerics(run, child, entry.path, reference);
      bindBlackBox(module, cell, child, entry.path);
    } else if (home && entities.declared.has(nameKey(name)))
      bindBlackBox(module, cell, entities.elaborate(reference).module, 'its entity');
    else if (!library.cell(name)) {
      if (home && module.origin?.language === 'vhdl') this.warnOfBlackBox(name, reference.span);
      this.tellOfSkipped(name);
    }
  }

  private warnOfBlackBox(name: string, span: Span | undefined): void {
    const message = `no source defines \`${name}\`, and it is not a cell of the target, so it stays a black box`;
    this.run.warn({
      code: 'black-box',
      message,
      span,
      help: 'add the file that defines it, unless a later tool supplies it',
    });
  }

  private tellOfSkipped(name: string): void {
    const problem = this.shelf.skipped.get(nameKey(name));
    if (problem)
      this.run.warn({
        ...problem,
        code: 'skipped-file',
        message: `this file mentions \`${name}\`, but is skipped: ${problem.message}`,
      });
  }
}
