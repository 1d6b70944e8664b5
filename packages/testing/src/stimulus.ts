import { type Port, type PortValue, type Shape, constant, toBits } from '@gatewright/kernel';

/** The bits on each input at one step, most significant first. */
export type Vector = Readonly<Record<string, string>>;

export interface StimulusOptions {
  /** How many random vectors or clock cycles; 200 unless told. Logic with up to 10 input bits gets every vector. */
  readonly cycles?: number;
  readonly seed?: number;
  /** By default, the one-bit inputs with `clk` or `clock` in their names. */
  readonly clocks?: readonly string[];
  /** Each reset with its active level. By default those named like `rst` or `reset`, active low with an `n` affix. */
  readonly resets?: Readonly<Record<string, 0 | 1>>;
  /** Keeps only the vectors that pass, such as those with no zero divisor. Values are unsigned, and `z` reads as 0. */
  readonly where?: (inputs: Readonly<Record<string, number>>) => boolean;
  /** Steps to use in place of generated ones. An input starts at 0, and keeps its value until a step changes it. */
  readonly steps?: readonly Readonly<Record<string, PortValue>>[];
}

export interface Stimulus {
  readonly vectors: readonly Vector[];
  /** How many steps it takes to reset the design. Its outputs mean nothing until then. */
  readonly warmUp: number;
}

/** Whether a design remembers anything, and whether it does so by levels, which makes simultaneous changes a race. */
export type Memory = 'none' | 'edges' | 'levels';

const MOST_EXHAUSTIVE_BITS = 10;

/** Marsaglia's xorshift, as a whole number below `limit`. */
function randomNumbers(seed: number): (limit: number) => number {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return limit => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

export type Scalar = Exclude<Shape, { kind: 'array' | 'record' }>;

const BIT: Scalar = { kind: 'logic', typeName: 'std.standard.bit', zero: "'0'", one: "'1'" };

/** A shape's scalars, leftmost first. */
function scalarsIn(shape: Shape): Scalar[] {
  if (shape.kind === 'record') return shape.fields.flatMap(field => scalarsIn(field.shape));
  if (shape.kind !== 'array') return [shape];
  const count = shape.dimensions.reduce((product, { length }) => product * length, 1);
  return new Array<Scalar[]>(count).fill(scalarsIn(shape.element)).flat();
}

const scalarsOf = (port: Port): Scalar[] =>
  port.shape ? scalarsIn(port.shape) : new Array<Scalar>(port.width).fill(BIT);

/** How many legal values a scalar has, and the bits of each. */
function valuesOf(scalar: Scalar): { count: number; bits(index: number): string } {
  if (scalar.kind === 'logic') return { count: 2, bits: String };
  const { low, high, width } = scalar;
  if (scalar.kind === 'integer') return { count: high - low + 1, bits: index => toBits(constant(low + index, width)) };
  const codes = scalar.codes.slice(low, high + 1).filter(code => !/[xz]/.test(code));
  return { count: codes.length, bits: index => codes[index] };
}

function everyVector(ports: readonly Port[]): Vector[] {
  let vectors: Vector[] = [Object.fromEntries(ports.map(({ name }) => [name, '']))];
  for (const port of ports)
    for (const { count, bits } of scalarsOf(port).map(valuesOf))
      vectors = vectors.flatMap(vector =>
        Array.from({ length: count }, (_, i) => ({ ...vector, [port.name]: vector[port.name] + bits(i) })),
      );
  return vectors;
}

/** Some values are nearly all lowest or highest, since uniform bits seldom carry far or compare equal. */
function randomValue(port: Port, random: (limit: number) => number): string {
  if (port.direction === 'inout' && random(2)) return 'z'.repeat(port.width);
  const style = port.width > 2 ? random(8) : 2;
  const pick = (count: number): number => (style < 2 && random(port.width) ? style * (count - 1) : random(count));
  return scalarsOf(port)
    .map(valuesOf)
    .map(({ count, bits }) => bits(pick(count)))
    .join('');
}

export const bitsOf = (value: PortValue, width: number): string =>
  typeof value === 'string' ? value : toBits(constant(BigInt(value), width));

function givenVectors(inputs: readonly Port[], steps: NonNullable<StimulusOptions['steps']>): Vector[] {
  const now = new Map(
    inputs.map(({ name, direction, width }) => [name, (direction === 'in' ? '0' : 'z').repeat(width)]),
  );
  return steps.map(step => {
    for (const [name, value] of Object.entries(step)) {
      const width = now.get(name)?.length;
      if (width === undefined) throw new Error(`the design has no input \`${name}\``);
      now.set(name, bitsOf(value, width));
    }
    return Object.fromEntries(now);
  });
}

/** Seeded inputs for a design. A clock never changes in the same step as anything else. */
export function makeStimulus(ports: readonly Port[], memory: Memory, options: StimulusOptions): Stimulus {
  const inputs = ports.filter(port => port.direction !== 'out');
  if (options.steps) return { vectors: givenVectors(inputs, options.steps), warmUp: 0 };
  const random = randomNumbers(options.seed ?? 1);
  const allowed = (vector: Vector): boolean =>
    options.where?.(
      Object.fromEntries(
        Object.entries(vector).map(([name, bits]) => [name, parseInt(`0${bits.replaceAll('z', '0')}`, 2)]),
      ),
    ) ?? true;
  const bitCount = inputs.reduce((sum, port) => sum + (port.direction === 'in' ? port.width : Infinity), 0);
  if (memory === 'none' && bitCount <= MOST_EXHAUSTIVE_BITS)
    return { vectors: everyVector(inputs).filter(allowed), warmUp: 0 };

  const singles = memory === 'none' ? [] : inputs.filter(port => port.width === 1).map(port => port.name);
  const clocks = options.clocks ?? singles.filter(name => /clk|clock/i.test(name) && !/(en|enable)$/i.test(name));
  const resets =
    options.resets ??
    Object.fromEntries(
      singles
        .filter(name => /(^|_)(n_?)?[as]?(rst|reset)/i.test(name))
        .map(name => [name, /^n|n(_?i)?$/i.test(name) ? 0 : 1]),
    );
  const data = inputs.filter(port => !clocks.includes(port.name));
  const vectors: Vector[] = [];
  let now: Vector = Object.fromEntries(clocks.map(name => [name, '0']));
  const change = (ports: readonly Port[], resetting: boolean): void => {
    const valueOf = (port: Port): string =>
      Object.hasOwn(resets, port.name)
        ? String(resetting || !random(24) ? resets[port.name] : 1 - resets[port.name])
        : randomValue(port, random);
    for (let tries = 0; tries < 10_000; tries++) {
      const next = { ...now, ...Object.fromEntries(ports.map(port => [port.name, valueOf(port)])) };
      if (allowed(next)) return void vectors.push((now = next));
    }
    throw new Error('`where` passes no vector');
  };
  const pulse = (clock: string): void => void vectors.push({ ...now, [clock]: '1' }, now);

  const resetting = Object.keys(resets).length > 0;
  change(data, true);
  if (resetting) [...clocks, ...clocks].forEach(pulse);
  const warmUp = resetting ? vectors.length : 0;
  for (let cycle = 0; cycle < (options.cycles ?? 200); cycle++) {
    if (memory === 'levels') for (const _ of data) change([data[random(data.length)]], false);
    else change(data, false);
    if (clocks.length) pulse(clocks[random(clocks.length)]);
  }
  return { vectors, warmUp };
}
