import type { Bits, Direction, Span } from '@gatewright/kernel';

export type Expression = { readonly span: Span } &
  /** Its bits may hold `z`. */
  (
    | { readonly kind: 'number'; readonly bits: Bits; readonly signed: boolean; readonly sized: boolean }
    | { readonly kind: 'real'; readonly value: number }
    | { readonly kind: 'string'; readonly text: string }
    | { readonly kind: 'name'; readonly name: string }
    /** `base[first]`, `base[first:second]`, or the same with `+:` or `-:`. */
    | {
        readonly kind: 'select';
        readonly base: Expression;
        readonly first: Expression;
        readonly form?: string | undefined;
        readonly second?: Expression | undefined;
      }
    | { readonly kind: 'join'; readonly parts: readonly Expression[]; readonly copies?: Expression }
    /** `$signed` and `$unsigned` are among the operators. */
    | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
    | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    | {
        readonly kind: 'choice';
        readonly condition: Expression;
        readonly whenTrue: Expression;
        readonly whenFalse: Expression;
      }
  );

export interface Assignment {
  readonly kind: 'assignment';
  readonly target: Expression;
  readonly value: Expression;
  readonly blocking: boolean;
}

export type Statement =
  | Assignment
  | { readonly kind: 'block'; readonly statements: readonly Statement[] }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly whenTrue: Statement;
      readonly whenFalse: Statement;
    };

export interface Named {
  readonly name: string;
  readonly span: Span;
}

/** Attributes or parameters. An attribute may have no value. */
export type Settings = readonly (Named & { readonly value: Expression | undefined })[];

export type Range = readonly [left: Expression, right: Expression];

export interface Declaration extends Named {
  readonly direction: Direction | undefined;
  /** Such as `wire`, `reg` or `parameter`. */
  readonly type: string | undefined;
  readonly signed: boolean;
  readonly range: Range | undefined;
  /** A memory's addresses. */
  readonly words: Range | undefined;
  readonly value: Expression | undefined;
  readonly attributes: Settings;
}

export interface Instantiation {
  readonly type: Named;
  /** It is one of the language's own gates. */
  readonly isGate: boolean;
  readonly name: string | undefined;
  readonly parameters: Settings;
  readonly connections: readonly {
    readonly pin: string | number;
    readonly value: Expression | undefined;
    readonly span: Span;
  }[];
  readonly attributes: Settings;
}

export interface Process {
  readonly span: Span;
  /** Empty when it waits for levels. */
  readonly edges: readonly { readonly edge: 'rising' | 'falling'; readonly signal: Expression }[];
  readonly body: Statement;
}

export interface ModuleSyntax extends Named {
  readonly attributes: Settings;
  readonly ports: Named[];
  readonly declarations: Declaration[];
  readonly assignments: Assignment[];
  readonly instances: Instantiation[];
  readonly overrides: (Settings[number] & { readonly instance: string })[];
  readonly processes: Process[];
  readonly initials: Statement[];
}
