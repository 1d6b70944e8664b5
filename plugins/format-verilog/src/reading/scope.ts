import { type Attributes, type Bits, type Bus, type Constant, type Span, didYouMean } from '@gatewright/kernel';
import { type MemoryWrite, damaged } from '@gatewright/netlist-reading';

export interface Vector {
  readonly left: number;
  readonly right: number;
  readonly width: number;
  readonly signed: boolean;
}

export interface Signal extends Vector {
  readonly kind: 'wire' | 'reg';
  readonly nets: Bus;
  readonly attributes?: Attributes | undefined;
}

export interface Parameter extends Vector {
  readonly kind: 'parameter';
  /** Undefined for a real. */
  readonly nets: Bus | undefined;
  readonly constant: Constant;
}

/** Its `Vector` is that of a word. */
export interface Memory extends Vector {
  readonly kind: 'memory';
  readonly name: string;
  readonly span: Span;
  readonly depth: number;
  readonly offset: number;
  readonly attributes: Attributes | undefined;
  readonly reads: { readonly address: Bus; readonly wires: Bus }[];
  readonly writes: MemoryWrite[];
  /** By their number from the first. */
  readonly initialWords: Map<number, Bits>;
}

export class Scope extends Map<string, Signal | Parameter | Memory> {
  lookUp({ name, span }: { readonly name: string; readonly span: Span }): Signal | Parameter | Memory {
    return this.get(name) ?? damaged(span, `\`${name}\` is not declared`, didYouMean(name, this.keys()));
  }
}
