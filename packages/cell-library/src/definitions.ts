import type { Attributes, Direction, Pin } from '@gatewright/kernel';
import type { Primitive, ShiftRegister } from './block-schema.ts';
import type { BufferCell, Carry, FlipFlop, Gate, Io, Latch, LibraryData, Lut } from './schema.ts';
import { type Use, withVariant } from './values.ts';

/** A cell's interface, in the vendor's letter case. */
export interface CellDefinition {
  readonly name: string;
  readonly pins: readonly Pin[];
  /** Each parameter's default, which also gives its type. */
  readonly parameters: Attributes;
  /** What each bit of an unconnected input reads, where that is not 0. */
  readonly defaults: Readonly<Record<string, 0 | 1>>;
  /** The pins that are a pin of the package, so that no IO buffer goes between them and the port. */
  readonly pads: readonly string[];
  /** The inputs that change the cell's state at once: clocks, asynchronous controls, and every input of a latch. */
  readonly controls: readonly string[];
  readonly becomes?: Primitive['becomes'];
}

/** What the mappers use a cell for. */
export type Role =
  | { readonly kind: 'lut'; readonly use: Lut['cells'][number] }
  | { readonly kind: 'mux'; readonly use: Lut['muxes'][number] }
  | { readonly kind: 'gate'; readonly use: Gate & Use }
  | { readonly kind: 'carry'; readonly use: Carry }
  | { readonly kind: 'flip-flop'; readonly use: FlipFlop; readonly edge: 'rising' | 'falling' }
  | { readonly kind: 'shift-register'; readonly use: ShiftRegister }
  | { readonly kind: 'latch'; readonly use: Latch }
  | { readonly kind: 'buffer'; readonly use: BufferCell; readonly pad: string | undefined }
  | { readonly kind: 'three-state'; readonly use: NonNullable<Io['threeState']>; readonly pad: string | undefined }
  | { readonly kind: 'bidirectional'; readonly use: Io['bidirectional'] };

export function* rolesIn({ lut, gates, carry, flipFlops, latches, shiftRegisters, io }: LibraryData): Generator<Role> {
  for (const use of lut?.cells ?? []) yield { kind: 'lut', use };
  for (const use of lut?.muxes ?? []) yield { kind: 'mux', use };
  for (const gate of gates) if (gate.cell) yield { kind: 'gate', use: { ...gate, cell: gate.cell } };
  if (carry) yield { kind: 'carry', use: carry };
  for (const use of flipFlops) {
    yield { kind: 'flip-flop', use, edge: 'rising' };
    if (use.falling) yield { kind: 'flip-flop', use: withVariant(use, use.falling), edge: 'falling' };
  }
  for (const use of shiftRegisters) yield { kind: 'shift-register', use };
  for (const use of latches) yield { kind: 'latch', use };
  if (!io) return;
  if (io.input) yield { kind: 'buffer', use: io.input, pad: io.input.pins.input };
  if (io.output) yield { kind: 'buffer', use: io.output, pad: io.output.pins.output };
  if (io.clock) yield { kind: 'buffer', use: io.clock, pad: undefined };
  if (io.threeState) yield { kind: 'three-state', use: io.threeState, pad: io.threeState.pins.output };
  if (io.internalThreeState) yield { kind: 'three-state', use: io.internalThreeState, pad: undefined };
  yield { kind: 'bidirectional', use: io.bidirectional };
}

const pinsOf = (widths: Readonly<Record<string, number>>, direction: Direction): Pin[] =>
  Object.entries(widths).map(([name, width]) => ({ name, direction, width }));

export const declaredDefinition = (
  name: string,
  primitive: Primitive,
  controls: readonly string[],
): CellDefinition => ({
  name,
  pins: [...pinsOf(primitive.inputs, 'in'), ...pinsOf(primitive.outputs, 'out'), ...pinsOf(primitive.inouts, 'inout')],
  parameters: primitive.parameters,
  defaults: primitive.defaults,
  pads: primitive.pads,
  becomes: primitive.becomes,
  controls: [...new Set([...primitive.controls, ...controls])],
});

const DIRECTIONS: Readonly<Record<string, Direction>> = {
  output: 'out',
  received: 'out',
  sum: 'out',
  carryOut: 'out',
  pad: 'inout',
};

function pinsOfRole({ use }: Role): Pin[] {
  const byPurpose = 'pins' in use ? use.pins : { inputs: use.inputs, output: use.output };
  return Object.entries<string | string[] | undefined>(byPurpose).flatMap(([purpose, given]) => {
    const names = [given ?? []].flat();
    let width = 1;
    if ('depth' in use && purpose === 'address') width = Math.log2(use.depth) / names.length;
    else if ('bits' in use && purpose === 'carryOut') width = use.carryOutWidth;
    else if ('bits' in use && Array.isArray(given)) width = use.bits / names.length;
    return names.map(name => ({ name, direction: DIRECTIONS[purpose] ?? 'in', width }));
  });
}

function parametersOfRole(role: Role): Attributes {
  if (role.kind === 'lut') return { [role.use.table]: { bits: '0'.repeat(2 ** role.use.inputs.length) } };
  if (role.kind === 'shift-register') return { [role.use.init]: { bits: '0'.repeat(role.use.depth) } };
  const powerUp = 'powerUp' in role.use ? role.use.powerUp : undefined;
  return typeof powerUp === 'object' ? { [powerUp.parameter]: { bits: '0' } } : {};
}

export function controlsOf({ kind, use }: Role): string[] {
  if (kind === 'shift-register') return [use.pins.clock];
  if (kind !== 'flip-flop' && kind !== 'latch') return [];
  const timed = kind === 'latch' ? [use.pins.enable, use.pins.data] : [use.pins.clock];
  return [...timed, use.pins.asyncReset, use.pins.asyncSet].filter(pin => pin !== undefined);
}

/** A cell that `primitives` does not declare has the pins and parameters that its uses mention. */
export function impliedDefinition(roles: readonly Role[]): CellDefinition {
  const pins = new Map<string, Pin>();
  let parameters: Attributes = {};
  for (const role of roles) {
    for (const pin of pinsOfRole(role)) pins.set(pin.name, pin);
    for (const name in role.use.ties) pins.set(name, { name, direction: 'in', width: 1 });
    parameters = { ...role.use.parameters, ...parametersOfRole(role), ...parameters };
  }
  const [first] = roles;
  const pad = first.kind === 'bidirectional' ? first.use.pins.pad : 'pad' in first ? first.pad : undefined;
  const enable = first.kind === 'flip-flop' ? first.use.pins.enable : undefined;
  return {
    name: first.use.cell,
    pins: [...pins.values()],
    parameters,
    defaults: enable ? { [enable]: 1 } : {},
    pads: pad ? [pad] : [],
    controls: [...new Set(roles.flatMap(controlsOf))],
  };
}
