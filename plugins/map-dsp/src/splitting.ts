import { type CellDefinition, type Multiplier, pinBits } from '@gatewright/cell-library';
import { type Bus, type Cell, constantValue } from '@gatewright/kernel';

/** A multiplier of the library with its cell's pins. */
export interface Block {
  readonly type: Multiplier;
  readonly definition: CellDefinition;
}

/** Some neighbouring bits of an operand. Only the highest piece of a signed operand is signed. */
export interface Piece {
  readonly bits: Bus;
  readonly place: number;
  readonly signed: boolean;
}

/** The product of a piece of each operand, of which the low `width` bits matter. */
export interface Part {
  readonly a: Piece;
  readonly b: Piece;
  readonly width: number;
  /** Roughly the LUTs that it would take as adders. */
  readonly logicCost: number;
  readonly deservesCell: boolean;
}

function piecesOf(operand: Bus, signed: boolean, pinWidth: number, takesUnsigned: boolean): Piece[] {
  // A pin that is always signed needs a zero above an unsigned piece.
  const unsignedWidth = takesUnsigned ? pinWidth : pinWidth - 1;
  const pieces: Piece[] = [];
  let place = 0;
  for (; operand.length - place > (signed ? pinWidth : unsignedWidth); place += unsignedWidth)
    pieces.push({ bits: operand.slice(place, place + unsignedWidth), place, signed: false });
  return [...pieces, { bits: operand.slice(place), place, signed }];
}

/** How many shifted copies of the other operand a product by this piece adds up. A constant may subtract some. */
function rowsFor({ bits, signed }: Piece): number {
  const value = constantValue(bits, signed);
  if (value === undefined) return bits.length;
  const magnitude = value < 0n ? -value : value;
  return (magnitude ^ (3n * magnitude)).toString(2).replaceAll('0', '').length;
}

function partOf(first: Piece, second: Piece, productWidth: number, fewestRows: number): Part {
  const room = productWidth - first.place - second.place;
  const [a, b] = [first, second].map(piece => ({ ...piece, bits: piece.bits.slice(0, room) }));
  const rows = Math.min(rowsFor(a), rowsFor(b));
  const rowWidth = Math.min(Math.max(a.bits.length, b.bits.length), room - (rows - 1) / 2);
  return {
    a,
    b,
    width: Math.min(room, a.bits.length + b.bits.length),
    logicCost: rows * rowWidth,
    deservesCell: rows >= fewestRows,
  };
}

/** The product in parts that each fit the block, for each way of giving the operands to its pins. */
export function splittings(
  { inputs, params, output }: Cell<'multiply'>,
  { type, definition }: Block,
  forced: boolean,
): Part[][] {
  const [widthOfA, widthOfB] = [type.pins.a, type.pins.b].map(pins => pinBits(definition, pins).length);
  return [
    [inputs.a, inputs.b],
    [inputs.b, inputs.a],
  ].map(([first, second]) =>
    piecesOf(first, params.signed, widthOfA, type.unsignedA !== undefined).flatMap(a =>
      piecesOf(second, params.signed, widthOfB, type.unsignedB !== undefined)
        .filter(b => a.place + b.place < output.length)
        .map(b => partOf(a, b, output.length, forced ? 2 : type.minimumWidth)),
    ),
  );
}
