import type { Span } from '@gatewright/kernel';
import type { ObjectDeclaration, Subprogram } from './declarations.ts';
import type { Association, Subtype, Type } from './types.ts';

export type Range = { readonly type: Type; readonly span: Span } & (
  | { readonly kind: 'bounds'; readonly left: Expression; readonly right: Expression; readonly ascending: boolean }
  /** `'range` or `'reverse_range` of an array or an array subtype. Dimensions count from 0. */
  | { readonly kind: 'of'; readonly prefix: Prefix; readonly dimension: number; readonly reverse: boolean }
  /** A scalar subtype used as a range, or its `'range`. */
  | { readonly kind: 'subtype'; readonly subtype: Subtype }
);

/** What an attribute is asked of. */
export type Prefix =
  { readonly kind: 'value'; readonly value: Expression } | { readonly kind: 'subtype'; readonly subtype: Subtype };

export type Choice =
  | { readonly kind: 'value'; readonly value: Expression }
  | { readonly kind: 'range'; readonly range: Range }
  | { readonly kind: 'others' };

export interface ArrayElement {
  /** Empty for a positional element. */
  readonly choices: readonly Choice[];
  readonly value: Expression;
  /** VHDL-2008: the value is an array of the aggregate's own type, and fills several places. */
  readonly spread: boolean;
}

export type BoundAttribute = 'left' | 'right' | 'low' | 'high' | 'length' | 'ascending';
export type ScalarAttribute = 'pos' | 'val' | 'succ' | 'pred' | 'leftof' | 'rightof' | 'image' | 'value';
export type SignalAttribute =
  | 'event'
  | 'stable'
  | 'active'
  | 'quiet'
  | 'transaction'
  | 'delayed'
  | 'last_value'
  | 'last_event'
  | 'last_active'
  | 'driving'
  | 'driving_value';

/**
 * An expression with every name and overload resolved. Parentheses are gone; an access value is dereferenced
 * explicitly; a condition has its `??` call; a user-defined attribute is its qualified value; `'simple_name`,
 * `'path_name` and `'instance_name` are strings. A universal operand may stand where any numeric type is wanted.
 */
export type Expression = { readonly type: Type; readonly span: Span } &
  /** An integer, a real, a physical value in primary units, or the position of an enumeration literal. */
  (
    | { readonly kind: 'number'; readonly value: number }
    /** A string or bit string, as positions in the element type. It may be the last dimension of an aggregate. */
    | { readonly kind: 'string'; readonly elements: readonly number[] }
    | { readonly kind: 'null' }
    | { readonly kind: 'object'; readonly object: ObjectDeclaration }
    | { readonly kind: 'index'; readonly prefix: Expression; readonly indexes: readonly Expression[] }
    | { readonly kind: 'slice'; readonly prefix: Expression; readonly range: Range }
    | { readonly kind: 'field'; readonly prefix: Expression; readonly field: number }
    | { readonly kind: 'dereference'; readonly prefix: Expression }
    | Call
    /** In a multi-dimensional aggregate the inner ones have the same `type` and a higher `dimension`. */
    | { readonly kind: 'array-aggregate'; readonly dimension: number; readonly elements: readonly ArrayElement[] }
    /** A value for each field, in the type's order. */
    | { readonly kind: 'record-aggregate'; readonly fields: readonly Expression[] }
    | { readonly kind: 'qualified'; readonly subtype: Subtype; readonly operand: Expression }
    | { readonly kind: 'conversion'; readonly subtype: Subtype; readonly operand: Expression }
    | { readonly kind: 'allocator'; readonly subtype: Subtype; readonly value: Expression | undefined }
    | {
        readonly kind: 'bound';
        readonly attribute: BoundAttribute;
        readonly prefix: Prefix;
        readonly dimension: number;
      }
    | {
        readonly kind: 'scalar-attribute';
        readonly attribute: ScalarAttribute;
        readonly subtype: Subtype;
        readonly argument: Expression;
      }
    | {
        readonly kind: 'signal-attribute';
        readonly attribute: SignalAttribute;
        readonly signal: Expression;
        readonly argument: Expression | undefined;
      }
    /** What has no meaning in synthesis. It is an error only if it is evaluated. */
    | { readonly kind: 'unsupported'; readonly construct: string }
  );

/** A call of a function, an operator or a procedure. Aliases are resolved to what they name. */
export interface Call {
  readonly kind: 'call';
  readonly callee: Subprogram;
  /** In the order of the callee's parameters. */
  readonly associations: readonly Association[];
  /** The object whose method this is, for a protected type. */
  readonly receiver: Expression | undefined;
}

export type ExpressionOf<K extends Expression['kind']> = Extract<Expression, { kind: K }>;
