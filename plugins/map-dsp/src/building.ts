import { type Use, Wiring, pinBits, withVariant } from '@gatewright/cell-library';
import { type Builder, type Bus, X, ZERO, repeat, resize } from '@gatewright/kernel';
import type { Block, Part } from './splitting.ts';

function onCell(builder: Builder, { type, definition }: Block, { a, b, width }: Part): Bus {
  let use: Use = type;
  if (!a.signed && type.unsignedA) use = withVariant(use, type.unsignedA);
  if (!b.signed && type.unsignedB) use = withVariant(use, type.unsignedB);
  const wiring = new Wiring(definition, use);
  for (const [piece, references] of [
    [a, type.pins.a],
    [b, type.pins.b],
  ] as const) {
    const pins = pinBits(definition, references);
    for (const [i, net] of resize(piece.bits, pins.length, piece.signed).entries())
      wiring.drive(pins[i], net === X ? ZERO : net);
  }
  wiring.read(pinBits(definition, type.pins.product).slice(0, width));
  return wiring.place(builder).results[0];
}

function inLogic(builder: Builder, { a, b, width }: Part): Bus {
  const signed = a.signed || b.signed;
  const [first, second] = [a, b].map(piece => (signed && !piece.signed ? [...piece.bits, ZERO] : piece.bits));
  return builder.multiply(first, second, width, signed);
}

/** Adds up the parts, each in its place. Those that do not overlap share one operand of the sum. */
export function buildProduct(
  builder: Builder,
  block: Block,
  parts: readonly Part[],
  hasCell: (part: Part) => boolean,
  width: number,
): Bus {
  const rows: Bus[] = [];
  for (const part of parts.toSorted((x, y) => x.a.place + x.b.place - y.a.place - y.b.place)) {
    const place = part.a.place + part.b.place;
    const value = hasCell(part) ? onCell(builder, block, part) : inLogic(builder, part);
    const term = part.a.signed || part.b.signed ? resize(value, width - place, true) : value;
    const free = rows.findIndex(row => row.length <= place);
    rows[free < 0 ? rows.length : free] = [...resize(rows[free] ?? [], place), ...term];
  }
  const sums = rows.map(row => resize(row, width));
  for (let i = 0; i + 1 < sums.length; i += 2) sums.push(builder.add(sums[i], sums[i + 1]));
  return sums.at(-1) ?? repeat(ZERO, width);
}
