import type { Cell, CellKind, CellOf } from './cells.ts';

/**
 * A Boolean algebra on numbers. A cell's meaning is written once against it, and serves for simulation, for constant
 * folding and for lowering to a graph.
 */
export interface Gates {
  readonly zero: number;
  readonly one: number;
  /** The value X. */
  readonly unknown: number;
  not(a: number): number;
  and(a: number, b: number): number;
  or(a: number, b: number): number;
  xor(a: number, b: number): number;
  mux(select: number, whenTrue: number, whenFalse: number): number;
}

/** A cell's inputs as values of some `Gates`. */
export type GateInputs<K extends CellKind> = { readonly [Name in keyof CellOf<K>['inputs']]: readonly number[] };

export interface SchemaOf<K extends CellKind> {
  readonly kind: K;
  /** The construct in a designer's words, such as "a clock edge", for messages about a cell that no pass took. */
  readonly construct: string;
  /** The width that each input must have, or undefined where any will do. */
  inputs(cell: CellOf<K>): Readonly<Record<string, number | undefined>>;
  /** The JavaScript type of each parameter, followed by `?` where it is optional. */
  readonly params: Readonly<Record<string, `${'string' | 'number' | 'boolean' | 'object'}${'' | '?'}`>>;
  /** The output as a function of the inputs. Exactly the combinational kinds have one. */
  lower?(gates: Gates, inputs: GateInputs<K>, cell: CellOf<K>): readonly number[];
}

export type CellSchema = { [K in CellKind]: SchemaOf<K> }[CellKind];

/** The kinds of cell that a run knows. */
export class Schemas {
  private readonly byKind = new Map<string, CellSchema>();

  constructor(schemas: Iterable<CellSchema>) {
    for (const schema of schemas) this.add(schema);
  }

  add(schema: CellSchema): void {
    this.byKind.set(schema.kind, schema);
  }

  get(kind: string): SchemaOf<CellKind> | undefined {
    return this.byKind.get(kind) as SchemaOf<CellKind> | undefined;
  }

  kinds(): string[] {
    return [...this.byKind.keys()];
  }

  isCombinational(cell: Cell): boolean {
    return this.byKind.get(cell.kind)?.lower !== undefined;
  }

  /** The outputs of a combinational cell, given the value of each net that it reads. */
  lower(cell: Cell, gates: Gates, valueOf: (net: number) => number): readonly number[] {
    const schema = this.get(cell.kind);
    if (!schema?.lower) throw new Error(`a ${cell.kind} cell is not combinational`);
    const buses: Record<string, readonly number[]> = cell.inputs;
    const values: Record<string, readonly number[]> = {};
    for (const name in buses) values[name] = buses[name].map(net => valueOf(net));
    return schema.lower(gates, values, cell);
  }
}
