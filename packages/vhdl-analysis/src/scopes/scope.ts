import type { ParsedFile, Syntax } from '@gatewright/vhdl-syntax';
import { declaredHere, fail, type Faults } from '../faults.ts';
import type { Named, Type } from '../model/index.ts';
import { hasPredefined, predefinedOperations } from '../types/predefined.ts';
import type { Libraries } from '../units/libraries.ts';
import type { StandardTypes } from '../units/std-library.ts';
import { describeMeaning, isOverload, type Label, type Meaning } from './symbols.ts';
import { hiding, profileOf, strongest } from './visibility.ts';

/** What all the units of a run share. */
export interface Run {
  readonly faults: Faults;
  readonly libraries: Libraries;
  readonly standard: StandardTypes;
}

/** The design unit that a scope lies in. */
export interface Origin {
  readonly run: Run;
  readonly library: string;
  readonly file: ParsedFile;
}

export type RegionKind =
  'context' | 'package' | 'package-body' | 'concurrent' | 'process' | 'subprogram' | 'protected' | 'interface' | 'loop';

/** What a use clause offers. */
export interface Offer {
  own(key: string): readonly Meaning[];
  keys(): Iterable<string>;
}

interface Lookup {
  readonly direct: readonly Meaning[];
  readonly offered: readonly Meaning[];
  readonly visible: readonly Meaning[];
}

const NOTHING: readonly Meaning[] = [];
const NOT_FOUND: Lookup = { direct: NOTHING, offered: NOTHING, visible: NOTHING };

/** One thing that is no overload hides all else of its name. */
const isSingle = (meanings: readonly Meaning[]) => meanings.length === 1 && !isOverload(meanings[0]);

/** A declarative region. */
export class Scope implements Offer {
  private declared = new Map<string, readonly Meaning[]>();
  /** The types declared here. Their predefined operations are made only when one is looked up. */
  private types: Type[] = [];
  private readonly operations = new Map<string, readonly Meaning[]>();
  private offers: Offer[] = [];
  /** What the aliases of types here bring along. */
  private readonly passedOn: Offer[] = [];
  private readonly lookups = new Map<string, Lookup>();
  /** Declares what a built-in package has under a name, the first time that it is wanted. */
  deferred: Map<string, () => void> | undefined;
  readonly labels = new Map<string, Label>();
  /** Those of which a use clause offers all the units. */
  usedLibraries: string[] = [];
  readonly specifications: Syntax.ComponentSpecification[] = [];
  /** The region that this one is the rest of: an architecture's entity, or a body's package or protected type. */
  continues: Scope | undefined;
  /** `library.package` in a library's package. */
  home: string | undefined;
  /** Analyses the body that completes this region's subprograms and deferred constants. */
  complete: (() => void) | undefined;
  /** A use clause here failed. It is `true` if that was reported as an error, and else names what is missing. */
  lacks: string | true | undefined;

  constructor(
    readonly parent: Scope | undefined,
    readonly origin: Origin,
    readonly kind: RegionKind,
    /** What an expanded name calls this region. */
    readonly owner?: Named,
  ) {}

  get run(): Run {
    return this.origin.run;
  }

  get is2008(): boolean {
    return this.origin.file.standard === '08';
  }

  child(kind: RegionKind, owner?: Named): Scope {
    return new Scope(this, this.origin, kind, owner);
  }

  enclosing(test: (scope: Scope) => unknown): Scope | undefined {
    return test(this) ? this : this.parent?.enclosing(test);
  }

  /** A copy that later declarations do not reach, for analysing a generic unit as of the place where it stands. */
  snapshot(): Scope {
    if (this.deferred) return this;
    const copy = new Scope(this.parent?.snapshot(), this.origin, this.kind, this.owner);
    return Object.assign(copy, {
      declared: new Map(this.declared),
      types: [...this.types],
      offers: [...this.offers],
      usedLibraries: this.usedLibraries,
      lacks: this.lacks,
    });
  }

  explicit(key: string): readonly Meaning[] {
    const declare = this.deferred?.get(key);
    if (declare) {
      this.deferred?.delete(key);
      declare();
    }
    return this.declared.get(key) ?? NOTHING;
  }

  /** What a use clause or an expanded name finds in this region. */
  own(key: string): readonly Meaning[] {
    const direct = this.direct(key);
    return this.passedOn.length ? hiding(direct, [...new Set(this.passedOn.flatMap(offer => offer.own(key)))]) : direct;
  }

  private direct(key: string): readonly Meaning[] {
    const explicit = this.explicit(key);
    if (this.types.length === 0 || !hasPredefined(key)) return explicit;
    let operations = this.operations.get(key);
    if (!operations)
      this.operations.set(
        key,
        (operations = this.types.flatMap(type => predefinedOperations(type, key, this.run.standard))),
      );
    return hiding(explicit, operations);
  }

  keys(): Iterable<string> {
    return [...this.declared.keys(), ...(this.deferred?.keys() ?? [])];
  }

  /** Every name that could be meant here, for suggestions. */
  visibleKeys(): string[] {
    return [...this.keys(), ...this.offers.flatMap(offer => [...offer.keys()]), ...(this.parent?.visibleKeys() ?? [])];
  }

  private find(key: string): Lookup {
    let found = this.lookups.get(key);
    if (found) return found;
    const own = this.direct(key);
    if (isSingle(own)) return { direct: own, offered: NOTHING, visible: own };
    found = this.parent?.find(key) ?? NOT_FOUND;
    const added = this.offers.length ? this.offers.flatMap(offer => offer.own(key)) : NOTHING;
    if (own.length || added.length) {
      const direct = hiding(own, found.direct);
      const offered = added.length ? strongest([...new Set([...found.offered, ...added])]) : found.offered;
      found = { direct, offered, visible: hiding(direct, offered) };
    }
    this.lookups.set(key, found);
    return found;
  }

  lookup(key: string): readonly Meaning[] {
    const declared = this.declared.get(key);
    return declared && isSingle(declared) ? declared : this.find(key).visible;
  }

  /** What use clauses offer under a name, even if a declaration hides it. */
  offeredUnder(key: string): readonly Meaning[] {
    return [...this.offers.flatMap(offer => offer.own(key)), ...(this.parent?.offeredUnder(key) ?? [])];
  }

  /** Adds a meaning without looking for a clash. */
  add(key: string, meaning: Meaning): void {
    const earlier = this.declared.get(key);
    if (!earlier?.includes(meaning)) this.declared.set(key, earlier ? [...earlier, meaning] : [meaning]);
    this.lookups.delete(key);
  }

  declare({ key, name, span }: Syntax.Identifier, meaning: Meaning): void {
    const earlier = this.continues ? [...this.explicit(key), ...this.continues.explicit(key)] : this.explicit(key);
    if (earlier.length === 0) return this.add(key, meaning);
    const clash = earlier.find(
      other =>
        other !== meaning && !(isOverload(other) && isOverload(meaning) && profileOf(other) !== profileOf(meaning)),
    );
    if (clash && clash.kind !== 'faulty') {
      const help =
        this.continues?.explicit(key).includes(clash) && this.kind === 'concurrent'
          ? 'an entity and its architecture share one set of names'
          : undefined;
      fail('duplicate', span, `\`${name}\` is already declared, as ${describeMeaning(clash)}`, {
        related: declaredHere(clash),
        help,
      });
    }
    if (!clash) this.add(key, meaning);
  }

  /** Takes in all that another region declares and uses. */
  adopt(other: Scope): void {
    for (const [key, meanings] of other.declared) for (const meaning of meanings) this.add(key, meaning);
    for (const type of other.types) this.addOperations(type);
    for (const offer of other.offers) this.use(offer);
    this.usedLibraries.push(...other.usedLibraries);
  }

  /** Declares the predefined operations of a type. */
  addOperations(type: Type): void {
    if (this.types.push(type) === 1) this.lookups.clear();
    for (const [key, operations] of this.operations) {
      const added = predefinedOperations(type, key, this.run.standard);
      if (added.length === 0) continue;
      this.operations.set(key, operations.concat(added));
      this.lookups.delete(key);
    }
  }

  /** With `passOn`, the users of this region get it too. */
  use(offer: Offer, passOn = false): void {
    if (passOn) this.passedOn.push(offer);
    if (!this.offers.includes(offer)) this.offers.push(offer);
    this.lookups.clear();
  }
}
