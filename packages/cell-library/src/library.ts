import { Refusal, type Run, type Target, nearestName } from '@gatewright/kernel';
import type * as v from 'valibot';
import { type Fault, memoryFaults, multiplierFaults } from './block-checks.ts';
import type { Memory, Multiplier, ShiftRegister } from './block-schema.ts';
import {
  type CellDefinition,
  type Role,
  controlsOf,
  declaredDefinition,
  impliedDefinition,
  rolesIn,
} from './definitions.ts';
import { architectureOf, entityOf } from './models/entity.ts';
import { clockOn, memoryBehaviours } from './models/memory.ts';
import { behaviourOf, multiplierBehaviour } from './models/roles.ts';
import { type KeyPath, LibraryFile } from './reading.ts';
import {
  type Carry,
  type FlipFlop,
  type Gate,
  type Io,
  type Latch,
  type LibraryData,
  type Lut,
  librarySchema,
  sections,
} from './schema.ts';

type Section = keyof typeof sections;
type SectionData<S extends Section> = v.InferOutput<(typeof sections)[S]>;

export interface Device {
  readonly name: string;
  /** `cells` says how much of the resource one of each cell takes. */
  readonly resources: readonly { name: string; capacity: number; cells: Readonly<Record<string, number>> }[];
}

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
  readonly shiftRegisters: readonly ShiftRegister[];
  /** Without it, three-state buffers and buses stay kernel cells. */
  readonly io: Io | undefined;

  private readonly file: LibraryFile;
  private readonly data: LibraryData;
  private readonly loaded = new Map<Section, { file: LibraryFile; data: unknown }>();
  private readonly roles = new Map<string, Role[]>();
  private definitions: Map<string, CellDefinition> | undefined;

  constructor(private readonly target: Target) {
    this.file = new LibraryFile(target.path, target.text, target.yamlLimits);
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
    this.shiftRegisters = data.shiftRegisters;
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

  /** The RAM cells that the run's device has. */
  memories(): Memory[] {
    return this.usable('memories', this.section('memories') ?? [], memoryFaults);
  }

  /** The multiplier cells that the run's device has. */
  multipliers(): Multiplier[] {
    return this.usable('multipliers', this.section('multipliers') ?? [], multiplierFaults);
  }

  deviceNames(): string[] {
    return Object.keys(this.section('devices')?.parts ?? {});
  }

  /** The device that the run names, if it names one. Throws a `Refusal` if the library has none of that name. */
  device(): Device | undefined {
    const wanted = this.target.device;
    if (wanted === undefined) return undefined;
    const [devices, known] = [this.section('devices'), this.deviceNames()];
    const name = known.find(each => each.toLowerCase() === wanted.toLowerCase());
    if (devices && name) {
      const resources = Object.entries(devices.resources);
      return {
        name,
        resources: resources.map(([key, cells]) => ({ name: key, cells, capacity: devices.parts[name][key] ?? 0 })),
      };
    }
    const nearest = nearestName(wanted, known);
    const listed = known.length
      ? `its devices are ${known.join(', ')}`
      : 'it lists no devices: choose a family with --target, or leave out --device';
    const message = `target \`${this.target.name}\` has no device \`${wanted}\``;
    throw new Refusal(
      { code: 'unknown-device', message, help: nearest ? `did you mean \`${nearest}\`?` : listed },
      'usage',
    );
  }

  /**
   * An entity and architecture that simulate the cell, valid in VHDL-93 and 2008 and needing no other unit: the
   * library's own `model`, or else one made from what the library says the cell does.
   */
  vhdlModel(cell: string): string | undefined {
    const definition = this.cell(cell);
    if (!definition) return undefined;
    const { name } = definition;
    const model = this.section('primitives')?.[name]?.model;
    if (model) {
      const text = this.readFile(model, 'primitives', [name, 'model']);
      return `${entityOf(definition)}\n${text.replace(/^(architecture \w+ of )\w+/im, `$1${name}`)}`;
    }
    const behaviours = [
      ...this.rolesOf(name).map(role => behaviourOf(definition, role)),
      ...this.memoriesMadeOf(name).flatMap(memory => memoryBehaviours(definition, memory)),
      ...(this.section('multipliers') ?? [])
        .filter(each => each.cell === name)
        .map(each => multiplierBehaviour(definition, each)),
    ];
    return behaviours.length ? `${entityOf(definition)}\n${architectureOf(definition, behaviours)}` : undefined;
  }

  private memoriesMadeOf(cell: string): Memory[] {
    return (this.section('memories') ?? []).filter(
      memory =>
        memory.cell === cell || memory.allFalling === cell || memory.ports.some(port => port.falling?.cell === cell),
    );
  }

  private usable<Block extends Memory | Multiplier>(
    key: Section,
    blocks: readonly Block[],
    faultsOf: (block: Block, definition: CellDefinition) => Iterable<Fault>,
  ): Block[] {
    for (const [i, block] of blocks.entries()) {
      const definition = this.cell(block.cell);
      if (!definition) throw this.refusal(key, [i, 'cell'], `\`primitives\` does not declare ${block.cell}`);
      const [fault] = faultsOf(block, definition);
      if (fault) throw this.refusal(key, [i, ...fault[0]], fault[1]);
    }
    const resources = this.device()?.resources;
    return blocks.filter(
      block => resources?.every(({ cells, capacity }) => capacity > 0 || !cells[block.cell]) ?? !block.needsDevice,
    );
  }

  private allDefinitions(): Map<string, CellDefinition> {
    if (this.definitions) return this.definitions;
    const declared = Object.entries(this.section('primitives') ?? {}).map(([name, primitive]) => {
      const bare = declaredDefinition(name, primitive, []);
      const clocks = this.memoriesMadeOf(name).flatMap(memory =>
        memory.ports.flatMap(port => clockOn(bare, port) ?? []),
      );
      return declaredDefinition(name, primitive, [...clocks, ...this.rolesOf(name).flatMap(controlsOf)]);
    });
    const all = [...[...this.roles.values()].map(impliedDefinition), ...declared];
    return (this.definitions = new Map(all.map(definition => [definition.name.toLowerCase(), definition])));
  }

  private section<S extends Section>(key: S): SectionData<S> | undefined {
    const given = this.data[key];
    if (typeof given !== 'string') return given as SectionData<S> | undefined;
    if (!this.loaded.has(key)) {
      const file = new LibraryFile(
        this.target.path.replace(/[^/\\]*$/, () => given),
        this.readFile(given, key, []),
        this.target.yamlLimits,
      );
      this.loaded.set(key, { file, data: file.read(sections[key]) });
    }
    return this.loaded.get(key)?.data as SectionData<S>;
  }

  private refusal(key: Section, path: KeyPath, message: string): Refusal {
    return this.loaded.get(key)?.file.refusal(path, message) ?? this.file.refusal([key, ...path], message);
  }

  private readFile(relativePath: string, key: Section, path: KeyPath): string {
    try {
      return this.target.readFile(relativePath);
    } catch {
      throw this.refusal(key, path, `cannot read \`${relativePath}\``);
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
