import type { Span } from '@gatewright/kernel';
import type { Element, Expression, Identifier } from './expressions.ts';
import type { Statement } from './statements.ts';

export type ObjectClass = 'constant' | 'signal' | 'variable' | 'file';
export type Mode = 'in' | 'out' | 'inout' | 'buffer' | 'linkage';

/** Also an element of an interface list, where the class and the mode may be left out. */
export interface ObjectDeclaration {
  readonly kind: 'object';
  readonly span: Span;
  readonly class: ObjectClass | undefined;
  readonly shared: boolean;
  /** A signal of kind `bus` or `register`. */
  readonly guarded: boolean;
  readonly names: readonly Identifier[];
  readonly mode: Mode | undefined;
  readonly subtype: Expression;
  /** For a file, its logical name. */
  readonly value: Expression | undefined;
  readonly openKind: Expression | undefined;
}

export interface SubprogramSpecification {
  readonly name: Identifier;
  readonly pure: boolean;
  readonly generics: readonly Interface[];
  readonly genericMap: readonly Element[] | undefined;
  readonly parameters: readonly Interface[];
  readonly result: Expression | undefined;
}

export interface SubprogramBody {
  readonly declarations: readonly Declaration[];
  readonly statements: readonly Statement[];
  /** The offsets in the file of its `is` and of its end. */
  readonly start: number;
  readonly end: number;
}

export interface PackageInstance {
  readonly kind: 'package-instance';
  readonly span: Span;
  readonly name: Identifier;
  readonly template: Expression;
  readonly genericMap: readonly Element[];
}

export type Interface =
  | ObjectDeclaration
  | PackageInstance
  | { readonly kind: 'type'; readonly span: Span; readonly name: Identifier }
  | ({
      readonly kind: 'subprogram';
      readonly span: Span;
      readonly default: Expression | undefined;
    } & SubprogramSpecification);

/** The generics, ports and maps of an entity, a component, a block or a package. */
export interface Header {
  readonly generics: readonly Interface[];
  readonly genericMap: readonly Element[] | undefined;
  readonly ports: readonly Interface[];
  readonly portMap: readonly Element[] | undefined;
  /** The two clauses as text, without comments or what a filter dropped. */
  readonly text: { readonly generics: string | undefined; readonly ports: string | undefined };
}

export interface Maps {
  readonly genericMap: readonly Element[] | undefined;
  readonly portMap: readonly Element[] | undefined;
}

export type TypeDefinition =
  | { readonly kind: 'enumeration'; readonly literals: readonly Identifier[] }
  | {
      readonly kind: 'range';
      readonly range: Expression;
      readonly units: readonly { readonly name: Identifier; readonly value: Expression | undefined }[] | undefined;
    }
  | { readonly kind: 'array'; readonly indexes: readonly Expression[]; readonly element: Expression }
  | {
      readonly kind: 'record';
      readonly fields: readonly { readonly names: readonly Identifier[]; readonly subtype: Expression }[];
    }
  | { readonly kind: 'access' | 'file'; readonly designated: Expression }
  | { readonly kind: 'protected' | 'protected-body'; readonly declarations: readonly Declaration[] };

export type EntityAspect =
  | { readonly kind: 'entity'; readonly name: Expression; readonly architecture: Identifier | undefined }
  | { readonly kind: 'configuration' | 'component'; readonly name: Expression }
  | { readonly kind: 'open' };

export interface BindingIndication extends Maps {
  readonly aspect: EntityAspect | undefined;
  readonly span: Span;
}

export interface ComponentSpecification {
  readonly instances: readonly Identifier[] | 'all' | 'others';
  readonly component: Expression;
  readonly binding: BindingIndication | undefined;
  readonly span: Span;
}

export interface UseClause {
  readonly kind: 'use';
  readonly span: Span;
  readonly names: readonly Expression[];
}

export interface Package {
  readonly kind: 'package';
  readonly span: Span;
  readonly name: Identifier;
  readonly header: Header;
  readonly declarations: readonly Declaration[];
}

export interface PackageBody {
  readonly kind: 'package-body';
  readonly span: Span;
  readonly name: Identifier;
  readonly declarations: readonly Declaration[];
}

export type Declaration =
  | ObjectDeclaration
  | UseClause
  | Package
  | PackageBody
  | PackageInstance
  | ({ readonly span: Span } & (
      | { readonly kind: 'type'; readonly name: Identifier; readonly definition: TypeDefinition | undefined }
      | { readonly kind: 'subtype'; readonly name: Identifier; readonly subtype: Expression }
      | {
          readonly kind: 'alias';
          readonly name: Identifier;
          readonly subtype: Expression | undefined;
          readonly target: Expression;
        }
      | { readonly kind: 'attribute'; readonly name: Identifier; readonly subtype: Expression }
      | {
          readonly kind: 'attribute-specification';
          readonly attribute: Identifier;
          readonly targets: readonly Expression[] | 'all' | 'others';
          readonly class: string;
          readonly value: Expression;
        }
      | { readonly kind: 'component'; readonly name: Identifier; readonly header: Header }
      | ({ readonly kind: 'subprogram'; readonly body: SubprogramBody | undefined } & SubprogramSpecification)
      | {
          readonly kind: 'subprogram-instance';
          readonly name: Identifier;
          readonly template: Expression;
          readonly genericMap: readonly Element[];
        }
      | ({ readonly kind: 'configuration-specification' } & ComponentSpecification)
      /** These mean nothing to synthesis, so only their names are kept. */
      | { readonly kind: 'group' | 'disconnect' | 'psl'; readonly name: Identifier | undefined }
    ));

export type DeclarationOf<K extends Declaration['kind']> = Extract<Declaration, { kind: K }>;
