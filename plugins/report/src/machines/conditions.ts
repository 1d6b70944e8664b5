import { type Bus, type Cell, type Module, type Net, ONE, constantValue, inputsOf, toBits } from '@gatewright/kernel';
import type { Cube, Decisions } from '../decisions.ts';
import type { Naming } from '../naming.ts';
import type { Signal } from '../schema.ts';

type Literals = Readonly<Record<string, string>>;

export interface Vocabulary {
  readonly module: Module;
  readonly naming: Naming;
  readonly scope: number;
  readonly enumerations: readonly Literals[];
}

/** An input of a state machine, as it reads when it is true and when it is false. */
interface Atom {
  readonly texts: readonly [whenFalse: string, whenTrue: string];
  /** For a comparison with a constant. The tests of one subject exclude each other. */
  readonly test?: { readonly subject: string; readonly value: string; readonly all: readonly string[] | undefined };
}

const MOST_TERMS = 8;

const isInteger = (signal: Signal | undefined): boolean =>
  !!signal && !signal.range && signal.enumeration === undefined;

/** The conditions of one machine's transitions, as functions of named signals and comparisons. */
export class Conditions {
  /** What can happen, as far as the atoms themselves tell. */
  possible = 1;
  private readonly atoms: Atom[] = [];
  private readonly indices = new Map<string, number>();
  private readonly byNet = new Map<Net, number>();
  private readonly subjects = new Map<string, { any: number; tests: number }>();

  constructor(
    readonly decisions: Decisions,
    private readonly vocabulary: Vocabulary,
  ) {}

  get size(): number {
    return this.atoms.length;
  }

  atomFor(net: Net): number {
    let index = this.byNet.get(net);
    if (index === undefined) {
      const { key, atom } = this.describe(net);
      index = this.indices.get(key) ?? this.add(key, atom);
      this.byNet.set(net, index);
    }
    return this.decisions.variable(index);
  }

  /** The condition in VHDL's words, simplified on the understanding that `given` holds. Empty for always. */
  spell(condition: number, given = 1): string {
    const { decisions: d } = this;
    const care = d.and(given, this.possible);
    const { cubes } = d.cover(d.and(condition, care), d.or(condition, d.not(care)));
    const terms = this.merged(cubes).map(cube => this.factorsOf(cube));
    const common = terms.at(0)?.filter(factor => terms.every(term => term.includes(factor))) ?? [];
    if (terms.length < 2) return common.join(' and ');
    const rests = terms.map(term => term.filter(factor => !common.includes(factor)));
    const texts = rests.slice(0, MOST_TERMS).map(term => (term.length > 1 ? `(${term.join(' and ')})` : term[0]));
    const sum = [...texts, ...(terms.length > MOST_TERMS ? [`${terms.length - MOST_TERMS} more`] : [])].join(' or ');
    return common.length ? [...common, `(${sum})`].join(' and ') : sum;
  }

  /** Joins the terms that differ only in the value that they want of one subject. */
  private merged(cubes: readonly Cube[]): Cube[] {
    let terms = [...cubes];
    for (const subject of this.subjects.keys()) {
      const wants = (literal: number): boolean =>
        literal % 2 === 1 && this.atoms[literal >> 1].test?.subject === subject;
      const groups = new Map<string, Cube>();
      for (const term of terms) {
        const key = `${term.some(wants)} ${term.filter(literal => !wants(literal)).sort((a, b) => a - b)}`;
        groups.set(key, groups.get(key)?.concat(term.filter(wants)) ?? term);
      }
      terms = [...groups.values()];
    }
    return terms;
  }

  /** The tests of one subject are said together, by the values that pass or by those that fail, whichever are fewer. */
  private factorsOf(term: Cube): string[] {
    const factors = term.map(literal => {
      const { texts, test } = this.atoms[literal >> 1];
      const alike = term.filter(each => each % 2 === literal % 2).flatMap(each => this.atoms[each >> 1].test ?? []);
      const values = alike.filter(({ subject }) => subject === test?.subject).map(({ value }) => value);
      if (!test || values.length < 2) return texts[literal & 1];
      const others = test.all?.filter(value => !values.includes(value)) ?? [];
      const flipped = others.length > 0 && others.length < values.length;
      return `${test.subject} ${flipped === (literal % 2 === 1) ? '/=' : '='} ${(flipped ? others : values).sort().join(' | ')}`;
    });
    return [...new Set(factors)];
  }

  private add(key: string, atom: Atom): number {
    const { decisions: d } = this;
    const index = this.atoms.push(atom) - 1;
    this.indices.set(key, index);
    if (!atom.test) return index;
    const [{ subject, all }, variable] = [atom.test, d.variable(index)];
    const earlier = this.subjects.get(subject) ?? { any: 0, tests: 0 };
    const now = { any: d.or(earlier.any, variable), tests: earlier.tests + 1 };
    this.subjects.set(subject, now);
    this.possible = d.and(this.possible, d.not(d.and(earlier.any, variable)));
    if (now.tests === all?.length) this.possible = d.and(this.possible, now.any);
    return index;
  }

  private describe(net: Net): { key: string; atom: Atom } {
    const { module, naming, scope } = this.vocabulary;
    const cell = module.driverOf(net);
    const comparison = cell?.kind === 'equal' || cell?.kind === 'less' ? this.comparison(cell) : undefined;
    const name = naming.busText([net], scope);
    // The machine's own entity has the best words for it: a test of one of its signals, or else its name for the net.
    const isLocal = (each: Net): boolean => naming.signalsWith(each).some(([signal]) => signal.scope === scope);
    if (comparison && (!isLocal(net) || (comparison.test && inputsOf(cell as Cell).a.some(isLocal))))
      return { key: comparison.texts[1], atom: comparison };
    const text = name ?? this.unnamed(cell, net);
    return { key: `${net}`, atom: { texts: [`not ${text}`, text] } };
  }

  private unnamed(cell: Cell | undefined, net: Net): string {
    const bit = cell && cell.output.length > 1 ? `(${net - cell.output[0]})` : '';
    return `[${cell?.kind === 'equal' || cell?.kind === 'less' ? 'test' : 'value'}${cell?.span ? ` at line ${cell.span.line}` : ''}]${bit}`;
  }

  private comparison({ kind, inputs, params }: Cell<'equal' | 'less'>): Atom | undefined {
    const { naming, scope, enumerations } = this.vocabulary;
    const isKnown = (bus: Bus): boolean => bus.every(net => net <= ONE);
    const [a, b] = kind === 'equal' && isKnown(inputs.a) ? [inputs.b, inputs.a] : [inputs.a, inputs.b];
    const isSigned = 'signed' in params && params.signed;
    const isNumber = kind === 'less' || [a, b].some(bus => isInteger(naming.signalOf(bus, scope)));
    const textOf = (bus: Bus): string | undefined =>
      // Equality doesn't say whether a high bit is a sign.
      isNumber && isKnown(bus) && (kind === 'less' || bus.at(-1) !== ONE)
        ? `${constantValue(bus, isSigned)}`
        : naming.busText(bus, scope);
    const [left, right] = [textOf(a), textOf(b)];
    if (!left || !right) return undefined;
    if (kind === 'less') {
      const [x, y] = [left, right].map((text, i) => (isSigned && !isKnown([a, b][i]) ? `signed(${text})` : text));
      return { texts: [`${x} >= ${y}`, `${x} < ${y}`] };
    }
    const literals: Literals | undefined = enumerations[naming.signalOf(a, scope)?.enumeration ?? -1];
    const literal = isKnown(b) ? literals?.[toBits(b)] : undefined;
    const value = literal ?? right;
    const test = isKnown(b)
      ? { subject: left, value, all: literal && literals ? Object.values(literals) : undefined }
      : undefined;
    return { texts: [`${left} /= ${value}`, `${left} = ${value}`], test };
  }
}
