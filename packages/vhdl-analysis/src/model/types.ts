import type { Span } from '@gatewright/kernel';
import type {
  Declaration,
  Named,
  ObjectDeclaration,
  Subprogram,
  SubtypeDeclaration,
  TypeDeclaration,
} from './declarations.ts';
import type { Expression, Range } from './expressions.ts';

/** A base type, compared by identity. */
interface TypeBase extends Named {
  /** The expanded name of the package or instance that declares it, when a library holds that; else undefined. */
  readonly home: string | undefined;
}

export interface EnumerationType extends TypeBase {
  readonly kind: 'enumeration';
  /** As declared; a character literal keeps its quotes. */
  readonly literals: readonly string[];
}

export interface NumericType extends TypeBase {
  readonly kind: 'integer' | 'real';
  readonly universal: boolean;
}

export interface PhysicalType extends TypeBase {
  readonly kind: 'physical';
  /** The primary unit first. */
  readonly units: readonly { readonly name: string; readonly scale: number }[];
}

export interface ArrayType extends TypeBase {
  readonly kind: 'array';
  /** For a constrained declaration these are the index ranges themselves, as subtypes. */
  readonly indexes: readonly Subtype[];
  readonly element: Subtype;
}

export interface RecordType extends TypeBase {
  readonly kind: 'record';
  readonly fields: readonly {
    readonly name: string;
    readonly key: string;
    readonly subtype: Subtype;
    readonly span: Span;
  }[];
}

export interface AccessType extends TypeBase {
  readonly kind: 'access' | 'file';
  readonly designated: Subtype;
}

export interface ProtectedType extends TypeBase {
  readonly kind: 'protected';
  /** The declarations of its body, and its methods. */
  body(): readonly Declaration[] | undefined;
}

export type ScalarType = EnumerationType | NumericType | PhysicalType;

/** Generic types never show here: a unit or subprogram with one is analysed anew for each actual type. */
export type Type = ScalarType | ArrayType | RecordType | AccessType | ProtectedType;

/** A subtype indication. Its bounds are expressions, which elaboration evaluates. */
export type Subtype = { readonly type: Type } &
  /** The base type itself: `'base`, and the parameters of predefined operations. */
  (
    | { readonly kind: 'base' }
    | { readonly kind: 'named'; readonly declaration: TypeDeclaration | SubtypeDeclaration }
    | {
        readonly kind: 'constrained';
        readonly parent: Subtype;
        readonly constraint: Constraint | undefined;
        readonly resolution: Resolution | undefined;
        readonly span: Span;
      }
    /** `name'subtype` */
    | { readonly kind: 'of'; readonly prefix: Expression }
    /** `array'element` */
    | { readonly kind: 'element'; readonly parent: Subtype }
  );

export type Constraint =
  | { readonly kind: 'range'; readonly range: Range }
  /** `indexes` is undefined for `(open)`. */
  | { readonly kind: 'array'; readonly indexes: readonly Range[] | undefined; readonly element: Constraint | undefined }
  /** By field position. */
  | { readonly kind: 'record'; readonly fields: readonly (Constraint | undefined)[] };

export type Resolution =
  | { readonly kind: 'function'; readonly subprogram: Subprogram }
  | { readonly kind: 'array'; readonly element: Resolution }
  | { readonly kind: 'record'; readonly fields: readonly (Resolution | undefined)[] };

/** One entry of a generic map, a port map or a call. A formal that is left out or `open` has none. */
export interface Association {
  readonly formal: ObjectDeclaration;
  /** In an association of part of the formal: that part, as a name rooted at `formal`. */
  readonly part: Expression | undefined;
  /** What goes in, with any conversion applied; undefined for mode `out`. */
  readonly actual: Expression | undefined;
  /** The name that receives what comes out; undefined for mode `in`. */
  readonly target: Expression | undefined;
  /** With a conversion on the formal's side: that call or type conversion, applied to `part` or the whole formal. */
  readonly output: Expression | undefined;
  readonly span: Span;
}
