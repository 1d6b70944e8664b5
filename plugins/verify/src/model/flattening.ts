import { libraryOf } from '@gatewright/cell-library';
import {
  type Bus,
  type Cell,
  type Module,
  type Net,
  type Run,
  X,
  ZERO,
  isConstant,
  pinOutputs,
} from '@gatewright/kernel';
import { addBus, addLogic, addRegisters, addressIsUnset, memoryOf, waivesCollisions } from './kernel-cells.ts';
import { addMultiplier, ramOf } from './library-blocks.ts';
import { addRole } from './library-roles.ts';
import { type Ram, cutRam, expandRam, rowsOf } from './memories.ts';
import { Network, type Signal } from './network.ts';
import { PlacedCell, spelling } from './placed-cell.ts';
import type { FrozenModule, Snapshot } from './snapshot.ts';
import { stateRegistersAmong } from './state-registers.ts';
import type { Narrowing } from './windows.ts';

/** The most bits of memory that are given a stored bit each. */
const MOST_BITS = 2 ** 17;
const UNSET = -1;

export type Context = Pick<Run, 'schemas' | 'target'>;

/** The boxes of the address of the chosen words, which never changes, and of the seams. No cell's label has a space. */
export const [CHOSEN_WORD, SEAMS] = ['chosen word', 'read data'];

/** What is left out of a design's model. */
export interface View {
  /** Whether this is the design that makes the promises. */
  readonly original: boolean;
  /** The outputs of the memories that are left open. */
  readonly cut?: ReadonlySet<Bus>;
  readonly narrowing?: Narrowing | undefined;
}

/** Thrown for a design that has no model. The message completes "not checked, because". */
export class Unmodelled extends Error {}

/** One instance of a module. */
export interface Scope {
  readonly module: Module;
  /** By net; negative for one that is gone. */
  readonly signals: Int32Array;
  /** The outputs of its registers and memories. */
  readonly landmarks: Net[];
}

/** A whole design as one network. */
export class Flattening {
  readonly network = new Network();
  /** By instance path. */
  readonly scopes = new Map<string, Scope>();
  readonly stateRegisters: Signal[][] = [];
  /** The cells with no model, each with whether it matters when nothing reads it. */
  readonly boxes = new Map<
    string,
    { readonly type: string; readonly essential: boolean; readonly ambiguous: boolean }
  >();
  /** The outputs of the memories, whether they were cut or expanded. */
  readonly memories = new Set<Bus>();

  /** Whether it has a memory that the pass changes, as far as the view says. */
  expandsMemory = false;

  private bits = 0;
  private chosen: Signal[] | undefined;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly context: Context,
    private readonly view: View,
  ) {
    const { network } = this;
    const { ports } = snapshot.top;
    const inputs = new Map(
      ports.filter(port => port.direction !== 'out').map(({ name, width }) => [name, network.input(name, width)]),
    );
    const outputs = this.addModule(snapshot.top, '', inputs);
    for (const { name, direction, width } of ports) {
      if (direction === 'in' || !width) continue;
      const signals = outputs.get(name) ?? Array.from({ length: width }, () => network.threeState(ZERO, X));
      network.output(name, signals);
      network.output(
        `${name}'driven`,
        signals.map(signal => network.visiblyDriven(signal)),
      );
    }
  }

  private addModule(
    frozen: FrozenModule,
    path: string,
    inputs: ReadonlyMap<string, readonly Signal[]>,
  ): Map<string, Signal[]> {
    const { network } = this;
    const signals = new Int32Array(frozen.netCount).fill(UNSET);
    const scope: Scope = { module: frozen.live, signals, landmarks: [] };
    this.scopes.set(path, scope);
    const driverOf = (net: Net): Signal =>
      isConstant(net) ? net : signals[net] === UNSET ? (signals[net] = network.wire()) : signals[net];
    const standIns = this.addSeams(frozen.live, path, driverOf);
    const signalOf = standIns.size ? (net: Net): Signal => standIns.get(net) ?? driverOf(net) : driverOf;
    const outputs = new Map<string, Signal[]>();
    for (const cell of frozen.cells) {
      if (cell.kind === 'output') outputs.set(cell.params.name, cell.inputs.value.map(signalOf));
      const results =
        cell.kind === 'input' ? (inputs.get(cell.params.name) ?? []) : this.addCell(cell, frozen, path, signalOf);
      const stores = cell.kind === 'flip-flop' || cell.kind === 'latch' || cell.kind === 'memory';
      for (const [i, net] of cell.output.entries()) {
        const result = results[i] ?? X;
        if (signals[net] !== UNSET) network.connect(signals[net], result);
        signals[net] = result;
        if (stores || network.shown.has(result >> 1) || network.stored.has(result >> 1)) scope.landmarks.push(net);
      }
    }
    for (const register of stateRegistersAmong(frozen.cells)) this.stateRegisters.push(register.map(signalOf));
    return outputs;
  }

  /** Has the read data of narrowed memories compared, and gives the inputs that its readers see instead. */
  private addSeams(module: Module, path: string, driverOf: (net: Net) => Signal): Map<Net, Signal> {
    const { network, view } = this;
    const seams = view.narrowing?.seams.get(module) ?? [];
    if (!seams.length) return new Map();
    const nets = seams.map(([old, now]) => (view.original ? old : now));
    network.output(`${path}${SEAMS}`, nets.map(driverOf), SEAMS);
    const inputs = network.input(`${path}${SEAMS}`, seams.length, SEAMS);
    const shared = new Map(seams.map(([, now], i) => [now, isConstant(now) ? now : inputs[i]]));
    return new Map(seams.map(([, now], i) => [nets[i], shared.get(now)!]));
  }

  private addCell(
    cell: Cell,
    { cells }: FrozenModule,
    path: string,
    signalOf: (net: Net) => Signal,
  ): readonly Signal[] {
    const { network } = this;
    const { schemas } = this.context;
    switch (cell.kind) {
      case 'output':
      case 'keep':
        return [];
      case 'flip-flop':
      case 'latch':
        return addRegisters(network, cell, signalOf);
      case 'three-state':
        return cell.inputs.data.map(net => network.threeState(signalOf(cell.inputs.enable[0]), signalOf(net)));
      case 'bus':
        return addBus(network, cell, signalOf);
      case 'memory': {
        const changes = !this.view.cut?.has(cell.output);
        const lenient = changes && this.view.original;
        this.expandsMemory ||= changes;
        const ram = memoryOf(network, cell, path + cell.params.name, signalOf, lenient && waivesCollisions(cell));
        return this.addRam(ram, cell, path).flatMap((word, port) => {
          const unset = lenient ? addressIsUnset(network, cell, port, cells, signalOf) : ZERO;
          return word.map(bit => network.mux(unset, X, bit));
        });
      }
      case 'primitive':
        return this.addPrimitive(cell, path, signalOf) ?? this.addBox(cell, path, signalOf);
      case 'instance': {
        const inner = this.snapshot.modules.get(cell.params.module);
        if (!inner) throw new Unmodelled(`the module \`${cell.params.module}\` is missing`);
        let innerPath = `${path}${cell.params.name}.`;
        while (this.scopes.has(innerPath)) innerPath += '.';
        const inputs = new Map(Object.entries(cell.inputs).map(([pin, bus]) => [pin, bus.map(signalOf)]));
        const outputs = this.addModule(inner, innerPath, inputs);
        return [...pinOutputs(cell)].flatMap(
          ([pin, bus]) => outputs.get(pin) ?? bus.map(() => network.threeState(ZERO, X)),
        );
      }
      default:
        if (schemas.isCombinational(cell)) return addLogic(network, cell, schemas, signalOf);
        throw new Unmodelled(`a \`${cell.kind}\` cell has no model`);
    }
  }

  private addRam(ram: Ram, { output }: Cell, path: string): (readonly Signal[])[] {
    // A table that follows its address is logic, whose unused words and columns passes know about.
    const isTable = !ram.writes.length && ram.reads.every(read => read.edge === undefined);
    this.memories.add(output);
    if (!isTable && this.view.cut?.has(output)) return cutRam(this.network, ram, `${path}memory ${output[0]}`);
    const window = this.view.narrowing?.windows.get(output);
    const choice = window && {
      first: window.first,
      chosen: (this.chosen ??= this.network.input(CHOSEN_WORD, 32, CHOSEN_WORD)).slice(0, window.count),
    };
    this.bits += rowsOf(ram, choice) * ram.width;
    if (this.bits > MOST_BITS) throw new Unmodelled(`it involves more than ${MOST_BITS} bits of memory`);
    return expandRam(this.network, ram, choice);
  }

  private addPrimitive(cell: Cell<'primitive'>, path: string, signalOf: (net: Net) => Signal): Signal[] | undefined {
    const { network, context } = this;
    const library = libraryOf(context);
    const definition = library.cell(cell.params.type);
    if (!definition) return undefined;
    const placed = new PlacedCell(network, cell, definition, signalOf);
    if (
      !addRole(network, placed, library.rolesOf(definition.name)) &&
      !addMultiplier(network, placed, library.multipliers(), context.schemas)
    ) {
      const block = ramOf(network, placed, library.memories(), `${path}${definition.name} ${cell.output[0]}`);
      if (!block) return undefined;
      for (const [port, word] of this.addRam(block.ram, cell, path).entries())
        for (const [i, pin] of block.readData[port].entries()) placed.drive(pin, word[i]);
    }
    return [...pinOutputs(cell)].flatMap(([pin, bus]) => bus.map((_, bit) => placed.results.get(pin)?.[bit] ?? X));
  }

  /** Two designs' boxes are the same one when their names, types and parameters are. */
  private addBox(cell: Cell<'primitive'>, path: string, signalOf: (net: Net) => Signal): Signal[] {
    const { network, boxes } = this;
    const { type, name = `${type} ${cell.output[0]}`, parameters, removable } = cell.params;
    const settings = Object.keys(parameters).map(key => `${key}=${spelling(parameters[key])}`);
    let label = (path + name).replace(/\W+/g, '_');
    const ambiguous = boxes.has(label);
    while (boxes.has(label)) label += '_';
    boxes.set(label, { type: [type, ...settings.sort()].join(' '), essential: !removable, ambiguous });
    for (const [pin, bus] of Object.entries(cell.inputs)) network.output(`${label}.${pin}`, bus.map(signalOf), label);
    return [...pinOutputs(cell)].flatMap(([pin, bus]) => network.input(`${label}.${pin}`, bus.length, label));
  }
}
