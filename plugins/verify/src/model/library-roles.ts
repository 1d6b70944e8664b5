import {
  type Carry,
  type FlipFlop,
  type Latch,
  type Role,
  type ShiftRegister,
  evaluateFunction,
} from '@gatewright/cell-library';
import { ONE, X, ZERO } from '@gatewright/kernel';
import type { Network, Signal } from './network.ts';
import type { PlacedCell } from './placed-cell.ts';
import { addRegister } from './registers.ts';
import { select } from './words.ts';

function addStorage(network: Network, placed: PlacedCell, use: FlipFlop | Latch, edge?: 'rising' | 'falling'): Signal {
  const pins: Partial<FlipFlop['pins']> = use.pins;
  const active = (purpose: (typeof use.activeLow)[number], otherwise: Signal): Signal => {
    const pin = pins[purpose];
    if (!pin) return otherwise;
    return use.activeLow.includes(purpose) ? network.not(placed.pin(pin)) : placed.pin(pin);
  };
  const enable = active('enable', ONE);
  const [reset, set] = [active('syncReset', ZERO), active('syncSet', ZERO)];
  const gate = 'enableGatesReset' in use && use.enableGatesReset ? enable : ONE;
  return addRegister(network, {
    init: typeof use.powerUp === 'object' ? placed.parameterBit(use.powerUp.parameter, 0) : (use.powerUp ?? X),
    edge: edge && network.edge(placed.pin(pins.clock ?? ''), edge),
    data: placed.pin(use.pins.data),
    enable,
    clear: active('asyncReset', ZERO),
    set: active('asyncSet', ZERO),
    syncReset: network.and(gate, network.or(reset, set)),
    resetValue: set === ZERO ? ZERO : network.not(reset),
  });
}

function addCarry(network: Network, placed: PlacedCell, { pins, bits, subtract, carryOutWidth }: Carry): void {
  const [a, b, propagate, generate] = [pins.a, pins.b, pins.propagate, pins.generate].map(references =>
    placed.bits(references).map(placed.read),
  );
  const sums = placed.bits(pins.sum);
  const invert = Number(subtract !== undefined && placed.has(subtract));
  let carry = network.or(placed.pin(pins.carryIn), pins.carryStart ? placed.pin(pins.carryStart) : ZERO);
  for (let i = 0; i < bits; i++) {
    const second = pins.a ? network.xor(b[i], invert) : X;
    const differ = pins.a ? network.xor(a[i], second) : network.xor(propagate[i], invert);
    if (pins.sum) placed.drive(sums[i], network.xor(differ, carry));
    // The kernel's adder has this shape, so a chain and the addition that it came from share their gates.
    carry = pins.a
      ? network.or(network.and(a[i], second), network.and(carry, network.or(a[i], second)))
      : network.mux(differ, carry, generate[i]);
    if (i >= bits - carryOutWidth) placed.drive({ pin: pins.carryOut, bit: i - bits + carryOutWidth }, carry);
  }
}

function addShiftRegister(network: Network, placed: PlacedCell, { pins, depth, init }: ShiftRegister): Signal {
  const shared = {
    edge: network.edge(placed.pin(pins.clock), 'rising'),
    enable: placed.pin(pins.enable),
    clear: ZERO,
    set: ZERO,
  };
  let data = placed.pin(pins.data);
  const stages = Array.from(
    { length: depth },
    (_, i) => (data = addRegister(network, { ...shared, data, init: placed.parameterBit(init, i) })),
  );
  return select(network, placed.bits(pins.address).map(placed.read), stages);
}

function fits(placed: PlacedCell, { kind, use }: Role): boolean {
  const pins = Object.values<string | string[] | undefined>('pins' in use ? use.pins : [use.inputs, use.output]);
  const free = kind === 'lut' ? [use.table] : kind === 'shift-register' ? [use.init] : [];
  if ('powerUp' in use && typeof use.powerUp === 'object') free.push(use.powerUp.parameter);
  const subtracts = kind === 'carry' && use.subtract && placed.has(use.subtract) ? [use.subtract] : [];
  return placed.isExactly(
    [use, ...subtracts],
    free,
    pins.flatMap(names => names ?? []),
  );
}

/** Gives a cell's outputs the behaviour of the role that it is set up for. Says whether there is one. */
export function addRole(network: Network, placed: PlacedCell, roles: readonly Role[]): boolean {
  const role = roles.find(each => fits(placed, each));
  if (!role) return false;
  const { kind, use } = role;
  const pin = (name: string): Signal => placed.pin(name);
  switch (kind) {
    case 'lut': {
      const table = Array.from({ length: 2 ** use.inputs.length }, (_, row) => placed.parameterBit(use.table, row));
      placed.drivePin(use.output, select(network, use.inputs.map(pin), table));
      break;
    }
    case 'mux':
      placed.drivePin(
        use.pins.output,
        network.mux(pin(use.pins.select), pin(use.pins.whenTrue), pin(use.pins.whenFalse)),
      );
      break;
    case 'gate':
      placed.drivePin(
        use.output,
        evaluateFunction<Signal>(use.function, use.inputs, {
          input: index => pin(use.inputs[index]),
          not: a => network.not(a),
          and: (a, b) => network.and(a, b),
          or: (a, b) => network.or(a, b),
          xor: (a, b) => network.xor(a, b),
          mux: (condition, a, b) => network.mux(condition, a, b),
        }),
      );
      break;
    case 'carry':
      addCarry(network, placed, use);
      break;
    case 'flip-flop':
    case 'latch':
      placed.drivePin(use.pins.output, addStorage(network, placed, use, 'edge' in role ? role.edge : undefined));
      break;
    case 'shift-register':
      placed.drivePin(use.pins.output, addShiftRegister(network, placed, use));
      break;
    case 'buffer':
      placed.drivePin(use.pins.output, pin(use.pins.input));
      break;
    case 'three-state':
    case 'bidirectional': {
      const enable = network.xor(pin(use.pins.enable), Number(use.activeLow.includes('enable')));
      placed.drivePin(
        kind === 'three-state' ? use.pins.output : use.pins.pad,
        network.threeState(enable, pin(use.pins.data)),
        true,
      );
      if (kind === 'bidirectional') placed.drivePin(use.pins.received, pin(use.pins.pad));
    }
  }
  return true;
}
