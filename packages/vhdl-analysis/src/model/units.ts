import type { Span } from '@gatewright/kernel';
import type { Named, ObjectDeclaration, SubtypeDeclaration } from './declarations.ts';
import type { Choice } from './expressions.ts';
import type { Instance, Region } from './statements.ts';
import type { Association } from './types.ts';

export interface Entity extends Named, Region {
  readonly kind: 'entity';
  readonly library: string;
  /** In order. A generic type is a subtype declaration whose `subtype` is the actual, in the instantiating scope. */
  readonly generics: readonly (ObjectDeclaration | SubtypeDeclaration)[];
  readonly ports: readonly ObjectDeclaration[];
  /** Analysed for the actual types, subprograms or packages of one instance, so it may refer to that scope. */
  readonly specialised: boolean;
  /** Source text without what directives hid: each context item, `generic (...);` and `port (...);`. */
  readonly text: {
    readonly context: readonly string[];
    readonly generics: string | undefined;
    readonly ports: string | undefined;
  };
  /** The edition that its file was read as. */
  readonly standard: '87' | '93' | '08';
  /** The architecture of that key, or else the last one in source order. */
  architecture(key?: string): Architecture | undefined;
}

export interface Architecture extends Named, Region {
  readonly kind: 'architecture';
  readonly entity: Entity;
}

/** An entity bound to an instance, or chosen as the top. */
export interface Binding {
  readonly entity: Entity;
  /** A key; undefined for the default architecture. */
  readonly architecture: string | undefined;
  readonly configuration: BlockConfiguration | undefined;
  /** For a component: the entity's formals from the component's generics and ports, the default maps included. */
  readonly generics: readonly Association[];
  readonly ports: readonly Association[];
  readonly span: Span;
}

export interface BlockConfiguration {
  /** The instances of this region that it binds or configures further; undefined stands for `open`. */
  readonly instances: ReadonlyMap<Instance, Binding | undefined>;
  /** Nested blocks and generates by their label's key, for some iterations or one alternative's label, or for all. */
  readonly blocks: readonly {
    readonly label: string;
    readonly only: Choice | string | undefined;
    readonly configuration: BlockConfiguration;
  }[];
}
