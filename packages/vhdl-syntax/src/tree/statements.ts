import type { Span } from '@gatewright/kernel';
import type { Declaration, EntityAspect, Header, Maps } from './declarations.ts';
import type { Expression, Identifier } from './expressions.ts';

/** One value of an assignment, with its `when`. A variable's has one element, and `unaffected` has none. */
export interface Arm {
  readonly waveform: readonly { readonly value: Expression; readonly after: Expression | undefined }[];
  /** The condition, or the choices of a selected assignment; empty without `when`. */
  readonly when: readonly Expression[];
}

export interface Assignment {
  readonly kind: 'assignment';
  readonly class: 'signal' | 'variable' | 'force';
  readonly target: Expression;
  readonly guarded: boolean;
  /** It says `transport`, `inertial` or `reject`. */
  readonly delayMechanism: boolean;
  readonly selector: Expression | undefined;
  readonly matching: boolean;
  readonly arms: readonly Arm[];
}

export interface Assertion {
  readonly kind: 'assert';
  readonly condition: Expression | undefined;
  readonly report: Expression | undefined;
  readonly severity: Expression | undefined;
}

export interface Call {
  readonly kind: 'call';
  readonly name: Expression;
}

export interface Labelled {
  readonly label: Identifier | undefined;
  readonly span: Span;
}

export type BareStatement =
  | Assignment
  | Assertion
  | Call
  | { readonly kind: 'null' }
  | {
      readonly kind: 'if';
      readonly branches: readonly { readonly condition: Expression; readonly body: readonly Statement[] }[];
      readonly otherwise: readonly Statement[] | undefined;
    }
  | {
      readonly kind: 'case';
      readonly selector: Expression;
      readonly matching: boolean;
      readonly alternatives: readonly {
        readonly choices: readonly Expression[];
        readonly body: readonly Statement[];
        readonly span: Span;
      }[];
    }
  | {
      readonly kind: 'loop';
      readonly condition: Expression | undefined;
      readonly iteration: Iteration | undefined;
      readonly body: readonly Statement[];
    }
  | {
      readonly kind: 'next' | 'exit';
      readonly loop: Identifier | undefined;
      readonly condition: Expression | undefined;
    }
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  | {
      readonly kind: 'wait';
      readonly on: readonly Expression[];
      readonly until: Expression | undefined;
      readonly timeout: Expression | undefined;
    };

export type Statement = BareStatement & Labelled;

export interface Iteration {
  readonly parameter: Identifier;
  readonly range: Expression;
}

export interface Region {
  readonly declarations: readonly Declaration[];
  readonly statements: readonly ConcurrentStatement[];
}

export interface GenerateBranch extends Region {
  readonly label: Identifier | undefined;
  /** The condition or the choices; empty for `else`. */
  readonly when: readonly Expression[];
}

export type BareConcurrentStatement =
  | Assignment
  | Assertion
  /** Also a component instance that has no maps. */
  | Call
  | { readonly kind: 'psl'; readonly declares: Identifier | undefined }
  | {
      readonly kind: 'process';
      readonly sensitivity: readonly Expression[] | 'all' | undefined;
      readonly declarations: readonly Declaration[];
      readonly body: readonly Statement[];
    }
  | ({ readonly kind: 'instance'; readonly unit: EntityAspect } & Maps)
  | ({ readonly kind: 'block'; readonly guard: Expression | undefined; readonly header: Header } & Region)
  | ({ readonly kind: 'for-generate' } & Iteration & Region)
  | { readonly kind: 'if-generate'; readonly branches: readonly GenerateBranch[] }
  | { readonly kind: 'case-generate'; readonly selector: Expression; readonly branches: readonly GenerateBranch[] };

export type ConcurrentStatement = BareConcurrentStatement & Labelled;

export type StatementOf<K extends (Statement | ConcurrentStatement)['kind']> = Extract<
  Statement | ConcurrentStatement,
  { kind: K }
>;
