import type { Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import type {
  AttributeSpecification,
  Comment,
  Component,
  EnumerationType,
  Named,
  ObjectDeclaration,
  PhysicalType,
  Subprogram,
  SubprogramBody,
  Subtype,
  SubtypeDeclaration,
  Type,
  TypeDeclaration,
} from '../model/index.ts';
import type { Unit } from '../units/libraries.ts';
import type { Scope } from './scope.ts';

export type Mutable<T> = { -readonly [K in keyof T]: T[K] };

export function named({ name, key, span }: { name: string; key: string; span: Span }): Named {
  return { name, key: key[0] === '"' ? key.slice(1, -1) : key, span, attributes: [] };
}

export function addAttribute(target: Named, specification: AttributeSpecification): void {
  (target.attributes as AttributeSpecification[]).push(specification);
}

export interface ObjectSymbol extends ObjectDeclaration {
  /** A signal of kind `bus` or `register`. */
  readonly guarded?: boolean;
}

export interface SubtypeSymbol extends SubtypeDeclaration {
  /** It is a generic type. */
  readonly formal?: boolean;
}

export interface Literal extends Named {
  readonly kind: 'literal';
  readonly type: EnumerationType;
  readonly position: number;
}

export class SubprogramSymbol implements Subprogram {
  readonly kind = 'subprogram';
  readonly name: string;
  readonly key: string;
  readonly span: Span;
  readonly attributes: readonly AttributeSpecification[] = [];
  definition: { readonly body: SubprogramBody; readonly comments: () => readonly Comment[] } | undefined;
  /** Analyses whatever holds the body, when that is not done with the declaration. */
  complete: (() => void) | undefined;
  /** For a subprogram that is a generic: what stands for it in this instance. */
  actual: Overload | undefined;

  constructor(
    identity: Named,
    readonly parameters: readonly ObjectDeclaration[],
    readonly result: Subtype | undefined,
    readonly pure: boolean,
    readonly home: string | undefined,
    readonly implicit: boolean,
  ) {
    this.name = identity.name;
    this.key = identity.key;
    this.span = identity.span;
  }

  body(): SubprogramBody | undefined {
    if (!this.definition) this.complete?.();
    return this.definition?.body;
  }

  comments(): readonly Comment[] {
    return (this.body() && this.definition?.comments()) ?? [];
  }
}

export type Overload = SubprogramSymbol | Literal;

export interface ComponentSymbol extends Component {
  readonly syntax: Syntax.Header;
  /** Where it is declared. */
  readonly outer: Scope;
  /** Its generics and ports. Undefined when they depend on generic types, and so on the instance. */
  readonly scope: Scope | undefined;
}

export interface PackageSymbol extends Named {
  readonly kind: 'package';
  readonly scope: Scope;
  /** For an instance, what it is an instance of. */
  readonly template: Syntax.Package | undefined;
}

/** A generic package or subprogram stays as syntax, and is analysed for each instance. */
export interface PackageTemplate extends Named {
  readonly kind: 'generic-package';
  readonly syntax: Syntax.Package;
  readonly scope: Scope;
  readonly unit: Unit | undefined;
  body: Syntax.PackageBody | undefined;
}

export interface SubprogramTemplate extends Named {
  readonly kind: 'generic-subprogram';
  readonly syntax: Syntax.DeclarationOf<'subprogram'>;
  readonly scope: Scope;
  readonly complete: (() => void) | undefined;
  body: { readonly syntax: Syntax.DeclarationOf<'subprogram'>; readonly scope: Scope } | undefined;
}

export interface Label extends Named {
  readonly kind: 'label';
}

/** What a name can stand for. */
export type Meaning =
  | ObjectSymbol
  | TypeDeclaration
  | SubtypeSymbol
  | Overload
  | ComponentSymbol
  | PackageSymbol
  | PackageTemplate
  | SubprogramTemplate
  | Label
  | (Named &
      (
        | { readonly kind: 'unit'; readonly type: PhysicalType; readonly scale: number }
        | { readonly kind: 'attribute'; readonly subtype: Subtype }
        | { readonly kind: 'library' }
        /** An entity, a configuration or a context. */
        | { readonly kind: 'design-unit'; readonly unit: Unit }
        | { readonly kind: 'group' | 'psl' }
        /** Its declaration has an error, so its uses are not reported. */
        | { readonly kind: 'faulty' }
      ));

export const isOverload = (meaning: Meaning): meaning is Overload =>
  meaning.kind === 'subprogram' || meaning.kind === 'literal';

export const isBuiltIn = ({ span }: { span: Span }) => span.file[0] === '<';

export const resultType = (overload: Overload): Type | undefined =>
  overload.kind === 'literal' ? overload.type : overload.result?.type;

export const parametersOf = (overload: Overload) => (overload.kind === 'literal' ? [] : overload.parameters);

/** What a meaning is, for messages: "a signal". */
export function describeMeaning(meaning: Meaning): string {
  switch (meaning.kind) {
    case 'object':
      return meaning.role === 'port' || meaning.role === 'generic' ? `a ${meaning.role}` : `a ${meaning.class}`;
    case 'subprogram':
      return meaning.result ? 'a function' : 'a procedure';
    case 'literal':
      return `a value of \`${meaning.type.name}\``;
    case 'attribute':
      return 'an attribute';
    case 'design-unit':
      return meaning.unit.syntax.kind === 'entity' ? 'an entity' : `a ${meaning.unit.syntax.kind}`;
    case 'psl':
      return 'a PSL declaration';
    default:
      return `a ${meaning.kind.replace('-', ' ')}`;
  }
}
