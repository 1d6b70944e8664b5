import type { Attributes, Module, Reference } from '@gatewright/kernel';

/** An entity that no other instantiates. */
export interface Root {
  readonly name: string;
  /** It instantiates nothing. */
  readonly isLeaf: boolean;
}

/** What the VHDL sources offer to netlists. The sets hold keys, as `nameKey` makes them. */
export interface Entities {
  readonly declared: ReadonlySet<string>;
  /** Those with an architecture. */
  readonly implemented: ReadonlySet<string>;
  /** What the designs among them instantiate; test benches do not count. */
  readonly uses: ReadonlySet<string>;
  readonly roots: readonly Root[];
  /** The entity's module for a reference's generics, and the properties that are not generics. */
  elaborate(reference: Reference): { module: Module; attributes: Attributes };
}

export const NO_ENTITIES: Entities = {
  declared: new Set(),
  implemented: new Set(),
  uses: new Set(),
  roots: [],
  elaborate({ name }) {
    throw new Error(`there is no entity ${name}`);
  },
};
