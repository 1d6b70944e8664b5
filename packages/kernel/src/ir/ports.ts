import type { Span } from '../diagnostics.ts';
import type { Attributes, Pin } from './cells.ts';
import type { Bits } from './nets.ts';

/**
 * How a port's bits spell a value of its declared type. The first element or field is in the highest bits.
 * `typeName` is the base type's full name, such as `ieee.std_logic_1164.std_ulogic`.
 */
export type Shape =
  /** A one-bit type with a literal for 0 and one for 1. */
  | {
      readonly kind: 'logic';
      readonly typeName: string;
      readonly zero: string;
      readonly one: string;
      readonly floating?: string;
    }
  /** `codes` are `literals`' bits; one that no bits stand for (a don't-care, say) has an `x`, and one that floats a `z`. */
  | {
      readonly kind: 'enumeration';
      readonly typeName: string;
      readonly width: number;
      readonly literals: readonly string[];
      readonly codes: readonly Bits[];
      /** The positions that the port's subtype allows. */
      readonly low: number;
      readonly high: number;
    }
  /** Two's complement when `low` is negative. `unit` is the primary unit of a physical type. */
  | {
      readonly kind: 'integer';
      readonly typeName: string;
      readonly width: number;
      readonly low: number;
      readonly high: number;
      readonly unit?: string;
    }
  | {
      readonly kind: 'array';
      readonly typeName: string;
      readonly dimensions: readonly Dimension[];
      readonly element: Shape;
    }
  | {
      readonly kind: 'record';
      readonly typeName: string;
      readonly fields: readonly { readonly name: string; readonly shape: Shape }[];
    };

export interface Dimension {
  readonly left: number;
  readonly length: number;
  readonly ascending: boolean;
  /** When the index is an enumeration: its type's full name. `left` is then a position. */
  readonly indexType?: string;
}

/** A port's nets are on the module's `input` and `output` cells of the same name; an `inout` port has both. */
export interface Port extends Pin {
  readonly shape?: Shape | undefined;
  readonly span?: Span | undefined;
  readonly attributes?: Attributes | undefined;
}

/** The declaration that a module was made from, so that a writer can offer the same interface. */
export interface Origin {
  readonly language: string;
  /** The language edition that the source needs, such as `93`. */
  readonly standard: string;
  /** The declared name; the module's own may have a suffix for its generics. */
  readonly name: string;
  readonly architecture?: string;
  /** Source text. Only the top module has these. */
  readonly context?: readonly string[];
  readonly genericClause?: string;
  readonly portClause?: string;
  /** The generics that were set from outside, as source expressions. */
  readonly overrides?: Readonly<Record<string, string>>;
  /** The value that each generic or parameter had. A netlist is right for no others. */
  readonly generics?: Attributes;
}

export function shapeWidth(shape: Shape): number {
  switch (shape.kind) {
    case 'logic':
      return 1;
    case 'enumeration':
    case 'integer':
      return shape.width;
    case 'array':
      return shape.dimensions.reduce((product, { length }) => product * length, shapeWidth(shape.element));
    case 'record':
      return shape.fields.reduce((sum, field) => sum + shapeWidth(field.shape), 0);
  }
}

/** The `typeName` of a vector that a reader put together from single bits, which only their numbers tell apart. */
export const NUMBERED_BITS = 'numbered bits';
