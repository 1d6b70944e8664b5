import type { Span } from '@gatewright/kernel';
import type { Expression, Range } from './expressions.ts';
import type { Statement } from './statements.ts';
import type { Subtype, Type } from './types.ts';

export interface Named {
  /** As spelled at the declaration. An operator has no quotes; an extended identifier keeps its backslashes. */
  readonly name: string;
  /** What names are compared by: lower case, unless the identifier is extended. */
  readonly key: string;
  readonly span: Span;
  /** The attribute specifications that name this, wherever they stand. */
  readonly attributes: readonly AttributeSpecification[];
}

export interface AttributeSpecification {
  readonly kind: 'attribute-specification';
  /** The attribute's key. */
  readonly key: string;
  readonly value: Expression;
  /** For a type, both its declaration and its base type. */
  readonly targets: readonly Named[];
  readonly span: Span;
}

export type Mode = 'in' | 'out' | 'inout' | 'buffer' | 'linkage';

/** A constant, signal, variable or file; also a generic, a port, a parameter, a loop parameter or an object alias. */
export interface ObjectDeclaration extends Named {
  readonly kind: 'object';
  /** For an alias, the class of what it names. */
  readonly class: 'constant' | 'signal' | 'variable' | 'file';
  readonly role: 'declared' | 'shared' | 'generic' | 'port' | 'parameter' | 'loop' | 'alias';
  readonly mode: Mode | undefined;
  /** An alias without a subtype indication has the subtype `of` what it names. */
  readonly subtype: Subtype;
  /** The initial or default value; a file's logical name; what an alias names. */
  readonly value: Expression | undefined;
  /** A file's open kind, a `file_open_kind`; the VHDL-87 `in` and `out` are given in this form too. */
  readonly openKind?: Expression | undefined;
  /** For a deferred constant: the declaration in the package body, which is analysed if need be. */
  readonly full?: (() => ObjectDeclaration | undefined) | undefined;
  /** For an external name: the way to the region that declares what it stands for. */
  readonly external?: ExternalPath | undefined;
}

export interface ExternalPath {
  /** How many regions up the labels start. From the top, the first label is the top's own name. */
  readonly up: number | 'top';
  readonly labels: readonly { readonly name: string; readonly index: Expression | undefined }[];
}

export interface TypeDeclaration extends Named {
  readonly kind: 'type';
  readonly type: Type;
  /** The range of an integer, real or physical type. */
  readonly range: Range | undefined;
  /** An array type whose `indexes` are its bounds. */
  readonly constrained: boolean;
}

/** Also a generic type, which in a package or subprogram instance has its actual as `subtype`. */
export interface SubtypeDeclaration extends Named {
  readonly kind: 'subtype';
  readonly subtype: Subtype;
}

export interface Comment {
  /** Without the `--`. */
  readonly text: string;
  readonly span: Span;
}

export interface SubprogramBody {
  /** What the statements refer to; they may be other objects than those of an earlier declaration. */
  readonly parameters: readonly ObjectDeclaration[];
  readonly declarations: readonly Declaration[];
  readonly statements: readonly Statement[];
  readonly span: Span;
}

/** One object stands for a subprogram's declaration and its body, and is listed once, where it is first declared. */
export interface Subprogram extends Named {
  readonly kind: 'subprogram';
  readonly parameters: readonly ObjectDeclaration[];
  /** Undefined for a procedure. */
  readonly result: Subtype | undefined;
  readonly pure: boolean;
  /** The expanded name of the package or instance that declares it, when a library holds that; else undefined. */
  readonly home: string | undefined;
  /** An operation that the language declares with a type (`+`, `minimum`, `to_string`, `deallocate`, `endfile`). */
  readonly implicit: boolean;
  /** Analyses the package body if need be. Undefined when there is no body, as in the built-in packages. */
  body(): SubprogramBody | undefined;
  /** The comments from the body's `is` to its end, but for those of nested subprograms. Directives live there. */
  comments(): readonly Comment[];
}

export interface Component extends Named {
  readonly kind: 'component';
  readonly generics: readonly ObjectDeclaration[];
  readonly ports: readonly ObjectDeclaration[];
}

/**
 * What elaboration must see of a declarative part, in order. Implicit operations, use clauses and aliases of anything
 * but objects are left out. A local package, or an instance of a generic package or subprogram, is spliced in as its
 * declarations (those of its body too), with each generic a constant or subtype whose value is the actual.
 */
export type Declaration =
  ObjectDeclaration | TypeDeclaration | SubtypeDeclaration | Subprogram | Component | AttributeSpecification;
