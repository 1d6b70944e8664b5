import type { ObjectDeclaration } from './declarations.ts';
import type { Expression } from './expressions.ts';
import type { Binding } from './units.ts';

/** The libraries of one run. Units are analysed when they are first asked for, and errors are reported then. */
export interface Analysis {
  /**
   * The unit that `name` gives as `entity`, `entity(architecture)` or `configuration`, with or without a library.
   * Without a name, the one root: a unit that nothing instantiates, preferring those with ports to test benches.
   * Throws a `Refusal` that lists the candidates when there is none or several.
   */
  top(name: string | undefined): Binding;
  /** The value that `-g` gives a generic of the top, read in the entity's scope. A string may go unquoted. */
  genericValue(top: Binding, generic: ObjectDeclaration, text: string): Expression;
  /** A binding to the entity of that name, for `map_to_entity`. */
  entity(name: string): Binding | undefined;
}
