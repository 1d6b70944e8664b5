import type { Span } from '@gatewright/kernel';
import type { Component, Declaration, Named, ObjectDeclaration } from './declarations.ts';
import type { Call, Choice, Expression, Range } from './expressions.ts';
import type { Association } from './types.ts';
import type { Binding } from './units.ts';

export interface Loop {
  readonly kind: 'loop';
  readonly span: Span;
  readonly scheme:
    | { readonly kind: 'forever' }
    | { readonly kind: 'while'; readonly condition: Expression }
    | { readonly kind: 'for'; readonly parameter: ObjectDeclaration; readonly range: Range };
  readonly body: readonly Statement[];
}

/**
 * Conditional and selected assignments are `if` and `case` statements here. `null` and `unaffected` are left out, and
 * so are delays. A target is a name, or an aggregate of names.
 */
export type Statement =
  | Loop
  | ({ readonly span: Span } &
      /** `waveform` has the value of each element; an undefined one is `null`, which disconnects. */
      (
        | {
            readonly kind: 'signal-assignment';
            readonly target: Expression;
            readonly waveform: readonly (Expression | undefined)[];
          }
        | { readonly kind: 'variable-assignment'; readonly target: Expression; readonly value: Expression }
        | {
            readonly kind: 'if';
            readonly branches: readonly { readonly condition: Expression; readonly body: readonly Statement[] }[];
            readonly otherwise: readonly Statement[];
          }
        | {
            readonly kind: 'case';
            readonly selector: Expression;
            /** `case?` */
            readonly matching: boolean;
            readonly alternatives: readonly {
              readonly choices: readonly Choice[];
              readonly body: readonly Statement[];
              readonly span: Span;
            }[];
          }
        | { readonly kind: 'next' | 'exit'; readonly loop: Loop; readonly condition: Expression | undefined }
        | { readonly kind: 'return'; readonly value: Expression | undefined }
        | Call
        | {
            readonly kind: 'wait';
            readonly on: readonly Expression[];
            readonly until: Expression | undefined;
            readonly timeout: Expression | undefined;
          }
        /** A report statement has no condition. */
        | {
            readonly kind: 'assert';
            readonly condition: Expression | undefined;
            readonly report: Expression | undefined;
            readonly severity: Expression | undefined;
          }
        /** Such as `force`. It is an error only if it is reached. */
        | { readonly kind: 'unsupported'; readonly construct: string }
      ));

export type StatementOf<K extends Statement['kind']> = Extract<Statement, { kind: K }>;

export interface Region {
  readonly declarations: readonly Declaration[];
  readonly statements: readonly ConcurrentStatement[];
}

/** A concurrent assignment, assertion or call is an `implicit` process; a guarded one is inside `if guard`. */
export interface Process {
  readonly kind: 'process';
  readonly label: Named | undefined;
  readonly span: Span;
  readonly implicit: boolean;
  /** Undefined when there is no list; `all` for an implicit process. */
  readonly sensitivity: readonly Expression[] | 'all' | undefined;
  readonly declarations: readonly Declaration[];
  readonly body: readonly Statement[];
}

export interface Instance {
  readonly kind: 'instance';
  readonly label: Named;
  readonly span: Span;
  /** Undefined when an entity or configuration is instantiated directly; the formals are then the entity's. */
  readonly component: Component | undefined;
  /** Only generic constants: types, subprograms and packages are bound in the `Entity` that `binding` gives. */
  readonly generics: readonly Association[];
  readonly ports: readonly Association[];
  /**
   * What is instantiated directly, or else the configuration specification or the default binding. Undefined when no
   * entity is found or the binding is `open`. It is worked out on first use, so an unused branch may name anything.
   */
  binding(): Binding | undefined;
}

export interface GenerateBranch extends Region {
  readonly label: Named | undefined;
}

/** PSL is left out. */
export type ConcurrentStatement =
  | Process
  | Instance
  | ({ readonly label: Named; readonly span: Span } & (
      | (Region & {
          readonly kind: 'block';
          /** The implicit signal GUARD, whose `value` is the guard expression. */
          readonly guard: ObjectDeclaration | undefined;
          readonly generics: readonly ObjectDeclaration[];
          readonly genericMap: readonly Association[];
          readonly ports: readonly ObjectDeclaration[];
          readonly portMap: readonly Association[];
        })
      | (Region & { readonly kind: 'for-generate'; readonly parameter: ObjectDeclaration; readonly range: Range })
      /** The `else` branch has no condition. */
      | {
          readonly kind: 'if-generate';
          readonly branches: readonly (GenerateBranch & { readonly condition: Expression | undefined })[];
        }
      | {
          readonly kind: 'case-generate';
          readonly selector: Expression;
          readonly branches: readonly (GenerateBranch & { readonly choices: readonly Choice[] })[];
        }
    ));
