import type { Diagnostic, Span } from '@gatewright/kernel';
import type { Comment, Standard } from '../tokens.ts';
import type {
  ComponentSpecification,
  Declaration,
  Header,
  Package,
  PackageBody,
  PackageInstance,
  UseClause,
} from './declarations.ts';
import type { Expression, Identifier } from './expressions.ts';
import type { Region } from './statements.ts';

export type ContextItem = { readonly text: string } & (
  | UseClause
  | { readonly kind: 'library'; readonly span: Span; readonly names: readonly Identifier[] }
  | { readonly kind: 'context'; readonly span: Span; readonly names: readonly Expression[] }
);

export interface BlockConfiguration {
  readonly kind: 'block';
  readonly span: Span;
  /** An architecture or a label, perhaps with an index, a range or an alternative. */
  readonly block: Expression;
  readonly uses: readonly UseClause[];
  readonly items: readonly (BlockConfiguration | ComponentConfiguration)[];
}

export interface ComponentConfiguration extends ComponentSpecification {
  readonly kind: 'component';
  readonly block: BlockConfiguration | undefined;
}

export type LibraryUnit =
  | Package
  | PackageBody
  | PackageInstance
  | ({ readonly name: Identifier; readonly span: Span } & (
      | ({ readonly kind: 'entity'; readonly header: Header } & Region)
      | ({ readonly kind: 'architecture'; readonly entity: Identifier } & Region)
      | {
          readonly kind: 'configuration';
          readonly entity: Identifier;
          readonly declarations: readonly Declaration[];
          readonly block: BlockConfiguration;
        }
      | { readonly kind: 'context'; readonly items: readonly ContextItem[] }
      /** A unit that could not be read. It is listed so that its errors can be reported when something needs it. */
      | {
          readonly kind: 'broken';
          readonly was: 'primary' | 'architecture' | 'package-body';
          readonly entity: Identifier | undefined;
        }
    ));

export type UnitOf<K extends LibraryUnit['kind']> = Extract<LibraryUnit, { kind: K }>;

export interface DesignUnit {
  readonly context: readonly ContextItem[];
  readonly unit: LibraryUnit;
  /** The keys of the names that it instantiates or binds, for finding the root of a design without analysing it. */
  readonly instantiates: ReadonlySet<string>;
}

export interface ParsedFile {
  readonly file: string;
  readonly standard: Standard;
  readonly units: readonly DesignUnit[];
  readonly comments: readonly Comment[];
  readonly diagnostics: readonly Diagnostic[];
}
