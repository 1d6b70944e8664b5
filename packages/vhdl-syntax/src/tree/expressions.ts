import type { Span } from '@gatewright/kernel';

/** An identifier, an operator symbol without its quotes, or a character literal with them. */
export interface Identifier {
  readonly kind: 'identifier';
  readonly name: string;
  /** What names are compared by. An operator's is the operator in lower case and in quotes. */
  readonly key: string;
  readonly span: Span;
}

export interface Signature {
  readonly parameters: readonly Expression[];
  readonly result: Expression | undefined;
}

/** An element of an aggregate, an association, an index or a constraint: only analysis can tell these apart. */
export interface Element {
  /** What stands before the `=>`; empty without one. */
  readonly choices: readonly Expression[];
  readonly value: Expression;
}

export type Resolution =
  | { readonly kind: 'function'; readonly name: Expression }
  | { readonly kind: 'array'; readonly element: Resolution }
  | {
      readonly kind: 'record';
      readonly fields: readonly { readonly name: Identifier; readonly resolution: Resolution }[];
    };

/** Expressions, and also names, ranges and subtype indications, which look alike until their names are resolved. */
export type Expression =
  | Identifier
  | ({ readonly span: Span } & (
      | { readonly kind: 'number'; readonly value: number; readonly real: boolean }
      | { readonly kind: 'physical'; readonly value: number; readonly unit: Expression }
      /** A bit string is expanded. */
      | { readonly kind: 'string'; readonly value: string; readonly bitString: boolean }
      | { readonly kind: 'null' | 'open' | 'others' | 'box' | 'default' }
      /** The key of `.all` is `all`. */
      | { readonly kind: 'selected'; readonly prefix: Expression; readonly suffix: Identifier }
      | { readonly kind: 'apply'; readonly prefix: Expression; readonly elements: readonly Element[] }
      | { readonly kind: 'attribute'; readonly prefix: Expression; readonly attribute: Identifier }
      | { readonly kind: 'signed'; readonly prefix: Expression; readonly signature: Signature }
      | { readonly kind: 'qualified'; readonly prefix: Expression; readonly operand: Expression }
      | { readonly kind: 'aggregate'; readonly elements: readonly Element[] }
      | { readonly kind: 'parenthesized'; readonly operand: Expression }
      /** The operator is a key, such as `"and"`. */
      | { readonly kind: 'operation'; readonly operator: string; readonly operands: readonly Expression[] }
      | { readonly kind: 'allocator'; readonly operand: Expression }
      /** The path starts at a library, at the top, or so many regions up. */
      | {
          readonly kind: 'external';
          readonly class: 'constant' | 'signal' | 'variable';
          readonly start: 'library' | 'top' | number;
          readonly path: Expression;
          readonly subtype: Expression;
        }
      | { readonly kind: 'range'; readonly left: Expression; readonly right: Expression; readonly ascending: boolean }
      /** A subtype indication with a resolution or a range; one without either is only a name. */
      | {
          readonly kind: 'subtype';
          readonly resolution: Resolution | undefined;
          readonly mark: Expression;
          readonly range: Expression | undefined;
        }
    ));

export type ExpressionOf<K extends Expression['kind']> = Extract<Expression, { kind: K }>;
