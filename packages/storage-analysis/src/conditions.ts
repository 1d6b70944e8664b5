import { type Builder, type Bus, type Net, ONE, type Schemas, X, ZERO } from '@gatewright/kernel';
import { type Literal, Lowering, Prover } from '@gatewright/logic';
import { type Selection, controlsOf, foldSelections } from './selection.ts';

const CONFLICTS = 20_000;
const PAIR = 2 ** 26;

/**
 * One-bit logic in which equal expressions are the same net, so that bits can be grouped by their controls.
 * As a branch of a selection, X means that either answer will do.
 */
export class Conditions {
  private readonly inverses = new Map<Net, Net>();
  private readonly gates = { and: new Map<number, Net>(), or: new Map<number, Net>() };
  private readonly muxes = new Map<string, Net>();
  private readonly answers = new Map<string, boolean>();
  private proofs: { lowering: Lowering; prover: Prover } | undefined;

  constructor(
    private readonly builder: Builder,
    private readonly schemas: Schemas,
  ) {}

  not(a: Net): Net {
    let inverse = this.inverses.get(a);
    if (inverse === undefined) {
      inverse = this.builder.notBit(a);
      this.inverses.set(a, inverse);
      if (!this.inverses.has(inverse)) this.inverses.set(inverse, a);
    }
    return inverse;
  }

  and(a: Net, b: Net): Net {
    return this.gate('and', a, b);
  }

  or(a: Net, b: Net): Net {
    return this.gate('or', a, b);
  }

  any(nets: Bus): Net {
    const queue = [...new Set(nets)];
    for (let i = 0; i + 1 < queue.length; i += 2) queue.push(this.or(queue[i], queue[i + 1]));
    return queue.at(-1) ?? ZERO;
  }

  mux(select: Net, whenTrue: Net, whenFalse: Net): Net {
    if (whenTrue === whenFalse || whenFalse === X || (select === ONE && whenTrue !== X)) return whenTrue;
    if (whenTrue === X || select <= X) return whenFalse;
    if (whenTrue === ONE) return this.or(select, whenFalse);
    if (whenFalse === ZERO) return this.and(select, whenTrue);
    if (whenTrue === ZERO) return this.and(this.not(select), whenFalse);
    if (whenFalse === ONE) return this.or(this.not(select), whenTrue);
    const key = `${select} ${whenTrue} ${whenFalse}`;
    const net = this.muxes.get(key) ?? this.builder.muxBit(select, whenTrue, whenFalse);
    this.muxes.set(key, net);
    return net;
  }

  /** The condition that the tree of selections at `root` takes when each of its leaves is replaced by `leaf`. */
  when(root: Net, leaf: (net: Net) => Net | undefined): Net {
    return foldSelections(this.builder.module, root, leaf, (cell, branches) => this.select(cell, branches), X);
  }

  /** False only when it is proved that the nets are never all 1 at once. */
  possible(...nets: Net[]): boolean {
    if (nets.includes(ZERO)) return false;
    const key = nets.join();
    const answer = this.answers.get(key) ?? this.satisfiable(lowering => nets.map(net => lowering.literalOf(net)));
    this.answers.set(key, answer);
    return answer;
  }

  /** False only when it is proved that `a` and `b` are equal whenever `assumed` is 1. */
  canDiffer(a: Net, b: Net, assumed: Net = ONE): boolean {
    if (a === b || a === X || b === X || assumed === ZERO) return false;
    return this.satisfiable(lowering => [
      lowering.aig.xor(lowering.literalOf(a), lowering.literalOf(b)),
      lowering.literalOf(assumed),
    ]);
  }

  private satisfiable(question: (lowering: Lowering) => Literal[]): boolean {
    if (!this.proofs) {
      const lowering = new Lowering(this.builder.module, this.schemas);
      this.proofs = { lowering, prover: new Prover(lowering.aig) };
    }
    return this.proofs.prover.canBeTrue(question(this.proofs.lowering), CONFLICTS) !== false;
  }

  private gate(kind: 'and' | 'or', a: Net, b: Net): Net {
    const dominant = kind === 'and' ? ZERO : ONE;
    if (a === dominant || b === dominant) return dominant;
    if (a <= ONE || a === b) return b;
    if (b <= ONE) return a;
    if (this.inverses.get(a) === b || this.inverses.get(b) === a) return dominant;
    const key = Math.min(a, b) * PAIR + Math.max(a, b);
    const net = this.gates[kind].get(key) ?? this.builder[kind]([a], [b])[0];
    this.gates[kind].set(key, net);
    return net;
  }

  /** What a selection gives with these conditions for its branches. */
  select(cell: Selection, branches: Net[]): Net {
    const controls = controlsOf(cell);
    if (cell.kind === 'mux') return this.mux(controls[0], branches[0], branches[1]);
    if (cell.kind === 'choose') return this.choose(controls, branches);
    for (const bit of controls) {
      const pairs = branches;
      branches = Array.from({ length: Math.ceil(pairs.length / 2) }, (_, i) =>
        this.mux(bit, pairs[2 * i + 1] ?? X, pairs[2 * i]),
      );
    }
    return branches[0];
  }

  private choose(selects: Bus, branches: Bus): Net {
    const otherwise = branches[selects.length];
    const fallback =
      otherwise !== X ? otherwise : branches.includes(ZERO) ? ZERO : (branches.find(net => net !== X) ?? X);
    const differing = [...selects.keys()].filter(i => branches[i] !== fallback && branches[i] !== X);
    if (!differing.length) return fallback;
    if (fallback === ONE) return this.not(this.any(differing.map(i => this.and(selects[i], this.not(branches[i])))));
    const chosen = this.any(differing.map(i => this.and(selects[i], branches[i])));
    if (fallback === ZERO) return chosen;
    return this.or(chosen, this.and(this.not(this.any(differing.map(i => selects[i]))), fallback));
  }
}
