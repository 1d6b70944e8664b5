import type { Run, Target } from '@gatewright/kernel';
import type * as v from 'valibot';
import { type CellDefinition, type Role, declaredDefinition, impliedDefinition, rolesIn } from './definitions.ts';
import { LibraryFile } from './reading.ts';
import {
  type Carry,
  type FlipFlop,
  type Gate,
  type Io,
  type Latch,
  type LibraryData,
  type Lut,
  type Primitive,
  librarySchema,
  sections,
} from './schema.ts';

type Section = keyof typeof sections;
type SectionData<S extends Section> = v.InferOutput<(typeof sections)[S]>;

/** What a target is made of. Delays are in nanoseconds. */
export class Library {
  readonly description: string;
  readonly hierarchy: 'keep' | 'flatten';
  /** The VHDL libraries, such as `unisim`, in which designs look for this target's primitives. */
  readonly vhdlLibraries: readonly string[];
  readonly delays: LibraryData['delays'];
  /** A library has either this or `gates`. */
  readonly lut: Lut | undefined;
  readonly gates: readonly Gate[];
  readonly carry: Carry | undefined;
  /** With none, flip-flops, latches and memories stay kernel cells. */
  readonly flipFlops: readonly FlipFlop[];
  readonly latches: readonly Latch[];
  /** Without it, three-state buffers and buses stay kernel cells. */
  readonly io: Io | undefined;

  private readonly file: LibraryFile;
  private readonly data: LibraryData;
  private readonly loaded = new Map<Section, unknown>();
  private readonly roles = new Map<string, Role[]>();
  private definitions: Map<string, CellDefinition> | undefined;

  constructor(private readonly target: Target) {
    this.file = new LibraryFile(target.path, target.text);
    const data = (this.data = this.file.read(librarySchema));
    this.description = data.description;
    this.hierarchy = data.hierarchy;
    this.vhdlLibraries = data.vhdlLibraries;
    this.delays = data.delays;
    this.lut = data.lut;
    this.gates = data.gates;
    this.carry = data.carry;
    this.flipFlops = data.flipFlops;
    this.latches = data.latches;
    this.io = data.io;
    for (const role of rolesIn(data)) this.roles.set(role.use.cell, [...this.rolesOf(role.use.cell), role]);
  }

  /** What the mappers use a cell for; nothing for one that only designs instantiate. Reads no further file. */
  rolesOf(cell: string): readonly Role[] {
    return this.roles.get(cell) ?? [];
  }

  /** Any cell, by its name in any letter case. */
  cell(name: string): CellDefinition | undefined {
    return this.allDefinitions().get(name.toLowerCase());
  }

  cells(): CellDefinition[] {
    return [...this.allDefinitions().values()];
  }

  /** The delay from an input pin of a logic or carry cell to an output pin; undefined for any other cell. */
  delayThrough(cell: string, from: string, to: string): number | undefined {
    const role = this.rolesOf(cell).at(0);
    if (role?.kind === 'lut') return this.lut?.delay;
    if (role?.kind === 'mux' || role?.kind === 'gate') return role.use.delay;
    if (role?.kind !== 'carry') return undefined;
    const { pins, delays } = role.use;
    return (from === pins.carryIn ? delays.carry : delays.operand) + (to === pins.carryOut ? 0 : delays.sum);
  }

  private get primitives(): Readonly<Record<string, Primitive>> {
    return this.section('primitives') ?? {};
  }

  private allDefinitions(): Map<string, CellDefinition> {
    return (this.definitions ??= new Map(
      [
        ...[...this.roles.values()].map(impliedDefinition),
        ...Object.entries(this.primitives).map(([name, primitive]) => declaredDefinition(name, primitive)),
      ].map(definition => [definition.name.toLowerCase(), definition]),
    ));
  }

  private section<S extends Section>(key: S): SectionData<S> | undefined {
    const given = this.data[key];
    if (typeof given !== 'string') return given as SectionData<S> | undefined;
    if (!this.loaded.has(key)) {
      const path = this.target.path.replace(/[^/\\]*$/, () => given);
      this.loaded.set(key, new LibraryFile(path, this.readFile(given, key)).read(sections[key]));
    }
    return this.loaded.get(key) as SectionData<S>;
  }

  private readFile(path: string, key: string): string {
    try {
      return this.target.readFile(path);
    } catch {
      throw this.file.refusal([key], `cannot read \`${path}\``);
    }
  }
}

const libraries = new WeakMap<Target, Library>();

/** The cell library of a run's target, read once. Throws a `Refusal` that names the file, line and key of a fault. */
export function libraryOf({ target }: Pick<Run, 'target'>): Library {
  const library = libraries.get(target) ?? new Library(target);
  libraries.set(target, library);
  return library;
}
