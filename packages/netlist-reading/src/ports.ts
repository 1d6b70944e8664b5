import {
  type Attributes,
  type Bus,
  type Direction,
  NUMBERED_BITS,
  type Net,
  type Shape,
  type Span,
} from '@gatewright/kernel';
import type { Wiring } from './wiring.ts';

/** The widest vector that is read. */
export const MOST_BITS = 2 ** 16;

export interface WirePort {
  readonly name: string;
  readonly direction: Direction;
  /** Least significant first. */
  readonly wires: Bus;
  /** The indexes of the highest and lowest bits; undefined for a scalar. */
  readonly range?: { readonly left: number; readonly right: number } | undefined;
  /** It was put together from single bits, so only their numbers say which is which. */
  readonly numbered?: boolean;
  readonly span?: Span | undefined;
  readonly attributes?: Attributes | undefined;
}

export interface BitPort {
  readonly name: string;
  readonly direction: Direction;
  readonly wire: Net;
  readonly span: Span | undefined;
}

const BIT: Shape = { kind: 'logic', typeName: 'ieee.std_logic_1164.std_ulogic', zero: "'0'", one: "'1'" };

export function shapeOf({ range, wires, numbered }: WirePort): Shape | undefined {
  if (!range) return undefined;
  const dimensions = [{ left: range.left, length: wires.length, ascending: range.left < range.right }];
  return { kind: 'array', typeName: numbered ? NUMBERED_BITS : 'std_logic_vector', dimensions, element: BIT };
}

/** Takes `d[3]`, `d<3>` or `d(3)` apart. */
export function splitBitName(name: string): { vector: string; index: number } | undefined {
  const [, vector, ...indexes] = /^(.+)(?:\[(-?\d{1,9})\]|<(\d{1,9})>|\((\d{1,9})\))$/.exec(name) ?? [];
  return vector ? { vector, index: Number(indexes.find(Boolean)) } : undefined;
}

/**
 * Joins the scalar ports `d[0]`, `d[1]`... into a vector where they have one direction and leave no gap. The highest
 * number is the highest bit, unless `lowestFirst` says that the order of the ports tells.
 */
export function groupBits(ports: readonly WirePort[], lowestFirst = false): WirePort[] {
  const names = new Set(ports.map(port => port.name));
  const vectors = new Map<string, { index: number; port: WirePort }[]>();
  for (const port of ports) {
    const bit = port.range ? undefined : splitBitName(port.name);
    if (!bit || names.has(bit.vector)) continue;
    if (!vectors.has(bit.vector)) vectors.set(bit.vector, []);
    vectors.get(bit.vector)?.push({ index: bit.index, port });
  }
  const replaced = new Map<WirePort, WirePort[]>();
  for (const [name, listed] of vectors) {
    const [{ port: first, index: firstIndex }] = listed;
    const bits = listed.toSorted((a, b) => a.index - b.index);
    if (bits.some(({ index, port }, i) => index !== bits[0].index + i || port.direction !== first.direction)) continue;
    if (lowestFirst && firstIndex !== bits[0].index) bits.reverse();
    const range = { left: bits[bits.length - 1].index, right: bits[0].index };
    for (const { port } of bits) replaced.set(port, []);
    replaced.set(first, [
      { ...first, name, wires: bits.map(({ port }) => port.wires[0]), range, numbered: !lowestFirst },
    ]);
  }
  return ports.flatMap(port => replaced.get(port) ?? port);
}

/** Adds the ports of a format that has only single bits. */
export function addBitPorts(wiring: Wiring, bits: readonly BitPort[], lowestFirst = false): void {
  const scalars = bits.map(({ wire, ...port }) => ({ ...port, wires: [wire] }));
  for (const port of groupBits(scalars, lowestFirst)) wiring.addPort(port);
}
