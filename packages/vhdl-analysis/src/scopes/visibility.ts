import type { Subtype, Type } from '../model/index.ts';
import { isFormal } from '../types/classes.ts';
import { isBuiltIn, isOverload, type Meaning, type Overload } from './symbols.ts';

const typeNumbers = new WeakMap<Type, number>();
const profiles = new WeakMap<Overload, string>();
let typeCount = 0;

function numberOf(type: Type): number {
  let number = typeNumbers.get(type);
  if (number === undefined) typeNumbers.set(type, (number = typeCount++));
  return number;
}

// A generic type is a type of its own inside its unit, even where its actual is one that the unit also names.
const mark = (subtype: Subtype) => `${numberOf(subtype.type)}${isFormal(subtype) ? 'g' : ''}`;

/** Equal for two overloads exactly when one would hide the other. */
export function profileOf(overload: Overload): string {
  let profile = profiles.get(overload);
  if (profile === undefined) {
    profile =
      overload.kind === 'literal'
        ? `:${numberOf(overload.type)}`
        : `${overload.parameters.map(({ subtype }) => mark(subtype)).join()}:${overload.result ? mark(overload.result) : ''}`;
    profiles.set(overload, profile);
  }
  return profile;
}

/** `inner`, and those of `outer` that it does not hide. */
export function hiding(inner: readonly Meaning[], outer: readonly Meaning[]): readonly Meaning[] {
  if (inner.length === 0) return outer;
  if (outer.length === 0 || !inner.every(isOverload)) return inner;
  const taken = new Set(inner.map(profileOf));
  return [...inner, ...outer.filter(meaning => isOverload(meaning) && !taken.has(profileOf(meaning)))];
}

/** Explicit beats implicit. The user's beats built-in, so that a name which VHDL-2008 added breaks no older design. */
function rank(meaning: Meaning): number {
  if (meaning.kind === 'subprogram' && meaning.implicit) return 0;
  return isBuiltIn(meaning) ? 1 : 2;
}

/** Of what use clauses offer under one name, those that stay. Several that are not overloads are a conflict. */
export function strongest(offered: readonly Meaning[]): readonly Meaning[] {
  if (offered.length < 2) return offered;
  const rivals = offered.every(isOverload) ? (meaning: Meaning) => profileOf(meaning as Overload) : () => '';
  const best = new Map<string, number>();
  for (const meaning of offered) best.set(rivals(meaning), Math.max(best.get(rivals(meaning)) ?? 0, rank(meaning)));
  return offered.filter(meaning => rank(meaning) === best.get(rivals(meaning)));
}
