import type { Module, Span } from '@gatewright/kernel';
import type { Machine } from './machine.ts';
import { intervalWidth } from './values/integers.ts';
import { type RuntimeSubtype, boundsOf } from './values/subtypes.ts';
import { type Value, highOf, lengthOf, lowOf } from './values/values.ts';

export const defaultLimits = {
  /** Work in the whole design: statements, operators, passes of loops and generates, and the elements they go through. */
  loopSteps: 60_000_000,
  /** Copies of the body of a loop whose end depends on signals, and states of a process with waits. */
  unrolling: 4096,
  recursion: 2000,
  instanceDepth: 200,
  /** Cells over all instances, weighted as `sizeOf` does. */
  designSize: 1_000_000,
  arrayLength: 2 ** 24,
  /** Bits of a signal or a variable that is not a memory, and of a size given to a standard package. */
  signalWidth: 2 ** 21,
  /** Bits of any one object. */
  memoryBits: 2 ** 27,
};

export type Limits = Readonly<typeof defaultLimits>;

const ADVICE: Record<keyof Limits, string> = {
  loopSteps: 'check that this ends',
  unrolling: 'count in a variable where waits repeat',
  recursion: 'end the recursion on a condition that is known at synthesis',
  instanceDepth: 'end the recursion with a generate',
  designSize: 'check the bounds and generics that lead here',
  arrayLength: 'check its bounds',
  signalWidth: 'check its bounds',
  memoryBits: 'check its bounds',
};

export function refuseOverLimit(m: Machine, limit: keyof Limits, excess: string, span?: Span): never {
  return m.refuse({
    code: 'limit',
    message: `${excess}, and the limit is ${m.elaboration.limits[limit]}`,
    span,
    help: `${ADVICE[limit]}, or raise the \`${limit}\` option of the elaborate pass`,
  });
}

export function checkLength(m: Machine, what: string, length: number, span?: Span): void {
  if (length > m.elaboration.limits.arrayLength)
    refuseOverLimit(m, 'arrayLength', `this ${what} has ${length} elements`, span);
}

export function checkWidth(m: Machine, limit: 'signalWidth' | 'memoryBits', name: string, bits: number): void {
  if (bits > m.elaboration.limits[limit]) refuseOverLimit(m, limit, `\`${name}\` has ${bits} bits`);
}

/** So that a step takes about the same time whatever it is spent on. */
export const STEPS_OF = { element: 1 / 4, call: 6, concurrentStatement: 16, generatedCopy: 128, module: 2048 };

/** The bits of a subtype, taking each enumeration as one, which needs no encoding to be worked out. */
function roughBits(subtype: RuntimeSubtype): number {
  if (subtype.kind === 'array') return lengthOf(boundsOf(subtype)) * roughBits(subtype.element);
  if (subtype.kind === 'record') return subtype.fields.reduce((sum, field) => sum + roughBits(field), 0);
  return subtype.kind === 'scalar' && subtype.type.kind === 'integer'
    ? intervalWidth(lowOf(subtype.range), highOf(subtype.range))
    : 1;
}

/** Refuses an object that is too big, before its value is made. */
export function checkSize(m: Machine, name: string, subtype: RuntimeSubtype): void {
  const length = subtype.kind === 'array' ? lengthOf(boundsOf(subtype)) : 0;
  checkLength(m, 'array', length);
  checkWidth(m, 'memoryBits', name, roughBits(subtype));
  m.elaboration.steps += length * STEPS_OF.element;
}

/** The steps that it takes to go through a value once. */
export const stepsThrough = (value: Value | undefined): number =>
  typeof value === 'object' && value.kind === 'array' ? value.elements.length * STEPS_OF.element : 0;

const BITS_PER_CELL = 8;

/** A wide cell takes the room of several. */
export const sizeOf = (cells: number, bits: number): number => cells + bits / BITS_PER_CELL;

export const sweptSize = ({ cells }: Module): number =>
  sizeOf(
    cells.length,
    cells.reduce((bits, cell) => bits + cell.output.length, 0),
  );

/** The size of the module so far, with its instances. */
export const sizeSoFar = (m: Machine): number =>
  sizeOf(m.module.cells.length, m.module.netCount) + m.builder.hiddenSize;

/** Takes steps where there is something to blame, and refuses once there are too many, or too many cells. */
export function spend(m: Machine, steps: number, span: Span): void {
  const { elaboration } = m;
  const { loopSteps, designSize } = elaboration.limits;
  if ((elaboration.steps += steps) > loopSteps)
    refuseOverLimit(m, 'loopSteps', 'elaboration runs out of steps here', span);
  const size = elaboration.enclosingSize + sizeSoFar(m);
  if (size > designSize) refuseOverLimit(m, 'designSize', `the design grows to ${Math.ceil(size)} cells here`, span);
}
