import { type Bus, type Net, ZERO, isConstant, repeat } from '@gatewright/kernel';
import { refuseLength } from '../expressions/conforming.ts';
import type { Machine } from '../machine.ts';
import { integerBits, narrowed } from '../values/integers.ts';
import { type ArrayValue, type Scalar, type Value, arrayOf } from '../values/values.ts';

export const logicalOperators: Readonly<
  Record<string, { readonly gate: 'and' | 'or' | 'xor'; readonly inverted: boolean }>
> = {
  and: { gate: 'and', inverted: false },
  or: { gate: 'or', inverted: false },
  xor: { gate: 'xor', inverted: false },
  nand: { gate: 'and', inverted: true },
  nor: { gate: 'or', inverted: true },
  xnor: { gate: 'xor', inverted: true },
};

const isArray = (value: Value): value is ArrayValue => typeof value !== 'number' && value.kind === 'array';

function netOf(m: Machine, value: Value): Net {
  const scalar = m.codec.scalar(value);
  return typeof scalar === 'number' ? scalar : scalar.bits[0];
}

/** The nets of a `bit`, a `boolean` or an array of them, rightmost first. */
const netsOf = (m: Machine, value: Value): Bus =>
  isArray(value) ? value.elements.map(element => netOf(m, element)).reverse() : [netOf(m, value)];

/** A `bit` or a `boolean`. */
export const truthValue = (net: Net): Scalar => (net <= 1 ? net : { kind: 'wires', bits: [net], low: 0, high: 1 });

const shapedLike = (model: Value, nets: Bus): Value =>
  isArray(model) ? arrayOf(nets.map(truthValue).reverse(), model.bounds) : truthValue(nets[0]);

export const invert = (m: Machine, value: Value): Value =>
  typeof value === 'number' ? 1 - value : shapedLike(value, m.builder.not(netsOf(m, value)));

/** A logical operator on `bit`, `boolean` or arrays of them. With no `b`, it reduces an array. */
export function combine(m: Machine, key: string, a: Value, b: Value | undefined): Value {
  const { gate, inverted } = logicalOperators[key];
  if (typeof a === 'number' && typeof b === 'number')
    return (gate === 'and' ? a & b : gate === 'or' ? a | b : a ^ b) ^ Number(inverted);
  const finish = (nets: Bus): Bus => (inverted ? m.builder.not(nets) : nets);
  if (b === undefined) return truthValue(finish([m.builder.reduce(gate, netsOf(m, a))])[0]);
  const model = isArray(a) ? a : b;
  const width = isArray(model) ? model.elements.length : 1;
  const [x, y] = [a, b].map(value => (isArray(value) ? netsOf(m, value) : repeat(netOf(m, value), width)));
  if (y.length !== width && m.builder.span) refuseLength(m, y.length, width, m.builder.span);
  return shapedLike(model, finish(m.builder[gate](x, y)));
}

export const shiftOperators: Readonly<
  Record<string, { readonly left: boolean; readonly fill: 'zero' | 'edge' | 'rotate' }>
> = {
  sll: { left: true, fill: 'zero' },
  srl: { left: false, fill: 'zero' },
  sla: { left: true, fill: 'edge' },
  sra: { left: false, fill: 'edge' },
  rol: { left: true, fill: 'rotate' },
  ror: { left: false, fill: 'rotate' },
};

function rotated(m: Machine, nets: Bus, amount: Bus, left: boolean): Bus {
  const { length } = nets;
  let distance = 1;
  for (const bit of amount) {
    const [before, offset] = [nets, left ? length - (distance % length) : distance];
    nets = m.builder.mux(
      bit,
      before.map((_, i) => before[(i + offset) % length]),
      before,
    );
    distance = (2 * distance) % length;
  }
  return nets;
}

/** A negative count shifts the other way. */
export function shifted(m: Machine, key: string, value: Value, count: Scalar): Value {
  const { left, fill } = shiftOperators[key];
  const nets = netsOf(m, value);
  if (!nets.length) return value;
  const by = (magnitude: Scalar, toLeft: boolean): Bus => {
    const bounded = narrowed(magnitude, 0, 2 ** 31);
    const amount = typeof bounded === 'number' ? integerBits(bounded, 32) : bounded.bits;
    if (fill === 'rotate') return rotated(m, nets, amount, toLeft);
    return m.builder.shift(
      toLeft ? 'left' : 'right',
      nets,
      amount,
      fill === 'zero' ? ZERO : nets[toLeft ? 0 : nets.length - 1],
    );
  };
  const negative = m.integers.less(count, 0);
  const backward = (): Bus => by(m.integers.subtract(0, count), !left);
  if (isConstant(negative)) return shapedLike(value, negative === ZERO ? by(count, left) : backward());
  return shapedLike(value, m.builder.mux(negative, backward(), by(count, left)));
}

export function edgeOf(m: Machine, clock: Value, edge: 'rising' | 'falling'): Value {
  const net = netOf(m, clock);
  return isConstant(net) ? 0 : truthValue(m.edge(net, edge));
}
