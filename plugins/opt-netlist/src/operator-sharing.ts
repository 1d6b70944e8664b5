import { Builder, type Bus, type Cell, type Module, type Schemas, X, inputsOf, sameBus } from '@gatewright/kernel';
import { TRUE } from '@gatewright/logic';
import { LAYOUTS } from './columns.ts';
import { type Condition, ConditionProver, Conditions } from './conditions.ts';
import { coneOf, glitchSensitiveCells } from './cones.ts';
import { Delays, delayOf } from './delays.ts';
import { observability } from './observability.ts';
import { type Operator, type Pairing, costOf, familyOf, pair } from './operator-pairs.ts';

interface Candidate {
  readonly cell: Operator;
  readonly when: Condition;
  /** When its operands settle, and how far its result has to go. */
  readonly arrival: number;
  readonly tail: number;
  readonly destinations: number;
}

const SMALLEST_COST = 4;
/** Operators that can share are close together in the source, so each looks at a few, and time stays linear. */
const NEIGHBOURS = 24;
const MOST_SELECTS_TRIED = 64;
const CONE_BUDGET = 3000;

/** For each cell, the registers and ports that its value is carried to, as a set of their numbers modulo 32. */
function destinationsOf(module: Module): Map<Cell | undefined, number> {
  const masks = new Map<Cell | undefined, number>();
  const carry = (cell: Cell, mask: number): void => {
    for (const name of LAYOUTS[cell.kind]?.data ?? Object.keys(cell.inputs))
      for (const driver of new Set(inputsOf(cell)[name].map(net => module.driverOf(net))))
        masks.set(driver, (masks.get(driver) ?? 0) | mask);
  };
  const ends = module.cells.filter(cell => 'name' in cell.params);
  for (const [number, cell] of ends.entries()) carry(cell, 1 << number);
  for (const cell of module.cells.toReversed()) if (!('name' in cell.params)) carry(cell, masks.get(cell) ?? 0);
  return masks;
}

/** Lets one operator do the work of several whose results never matter at the same time. */
class OperatorSharer {
  private readonly conditions: Conditions;
  private readonly prover: ConditionProver;
  private readonly delays: Delays;
  private readonly build: Builder;
  /** What steers an operand, which must then be right at all times; and the operators that no longer are. */
  private readonly steering = new Set<Cell>();
  private readonly shared = new Set<Cell>();

  constructor(
    private readonly module: Module,
    schemas: Schemas,
    private readonly slowdown: number,
  ) {
    this.conditions = new Conditions(module);
    this.prover = new ConditionProver(module, schemas, this.conditions);
    this.delays = new Delays(module);
    this.build = new Builder(module);
  }

  share(families: readonly (readonly Operator[])[]): boolean {
    const observed = observability(this.module, this.conditions);
    const masks = destinationsOf(this.module);
    for (const family of families) {
      const open: Candidate[] = [];
      for (const cell of family) {
        const when = observed.get(cell) ?? TRUE;
        if (when === TRUE) continue;
        const arrival = this.delays.arrival(Object.values(cell.inputs).flat());
        open.push(
          this.join({ cell, when, arrival, tail: this.delays.tail(cell), destinations: masks.get(cell) ?? 0 }, open),
        );
      }
    }
    return this.shared.size > 0;
  }

  /** Merges a candidate with the best partner among `open`, which it removes from there. */
  private join(candidate: Candidate, open: Candidate[]): Candidate {
    const partners = open
      .slice(-NEIGHBOURS)
      .map(partner => {
        const pairing = pair(this.build, candidate.cell, partner.cell);
        const width = Math.min(candidate.cell.output.length, partner.cell.output.length);
        // Results that meet in a selection will need one branch of it between them.
        return {
          partner,
          pairing,
          saving: pairing.saving + (partner.destinations & candidate.destinations ? width / 2 : 0),
        };
      })
      .filter(({ saving }) => saving > 2)
      .sort((a, b) => b.saving - a.saving);
    for (const { partner, pairing } of partners) {
      const merged = this.merge(candidate, partner, pairing);
      if (!merged) continue;
      open.splice(open.indexOf(partner), 1);
      return merged;
    }
    return candidate;
  }

  private merge(
    first: Candidate,
    second: Candidate,
    { inputs: [own, other], mirrored }: Pairing,
  ): Candidate | undefined {
    const { module, build, conditions } = this;
    const both = [first.cell, second.cell];
    if (both.some(cell => this.steering.has(cell))) return undefined;
    if (this.prover.isPossible(conditions.graph.and(first.when, second.when))) return undefined;
    const operands = coneOf(
      module,
      [own, other].flatMap(inputs => Object.values(inputs).flat()),
      CONE_BUDGET,
    );
    if (!operands || both.some(cell => operands.has(cell))) return undefined;
    const select = this.discriminator(first.when, second.when);
    const { atoms } = conditions.size([select]);
    const steering = coneOf(module, atoms, CONE_BUDGET);
    if (!steering || [...steering].some(cell => this.shared.has(cell) || both.includes(cell as Operator)))
      return undefined;

    const arrival = Math.max(first.arrival, second.arrival, this.delays.arrival(atoms) + (atoms.length > 1 ? 0.5 : 0));
    const tail = Math.max(first.tail, second.tail);
    const path = arrival + Math.max(...both.map(delayOf)) + tail;
    if (path > this.delays.critical * this.slowdown + 0.01) return undefined;

    build.span = first.cell.span;
    const net = conditions.build(build, select);
    const inputs: Record<string, Bus> = {};
    for (const name in own) {
      const [mine, theirs] = [own[name], other[name]].map(bus => module.resolveBus(bus));
      const fill = (bus: Bus, from: Bus): Bus => bus.map((each, i) => (each === X ? from[i] : each));
      inputs[name] = sameBus(mine, theirs) ? mine : build.mux(net, fill(mine, theirs), fill(theirs, mine));
    }
    const isDivision = first.cell.kind === 'divide';
    const width = isDivision ? inputs.a.length + inputs.b.length : Math.max(...both.map(cell => cell.output.length));
    const cell = module.add(
      first.cell.kind,
      inputs as Operator['inputs'],
      first.cell.params,
      width,
      build.span,
    ) as Operator;
    for (const { output, inputs: old } of both) {
      const result = mirrored && output === second.cell.output ? cell.output.toReversed() : cell.output;
      const quotient = isDivision && 'a' in old ? old.a.length : output.length;
      module.replace(
        output,
        output.map((_, i) => result[i < quotient ? i : i - quotient + inputs.a.length]),
      );
    }
    for (const each of steering) this.steering.add(each);
    this.shared.add(cell);
    const when = conditions.graph.or(first.when, second.when);
    return { cell, when, arrival, tail, destinations: first.destinations | second.destinations };
  }

  /** The simplest condition that is true under `first` and false under `second`: a single early net, with luck. */
  private discriminator(first: Condition, second: Condition): Condition {
    const { conditions, prover, delays } = this;
    const { graph } = conditions;
    const nets = [...prover.sources(first).slice(0, MOST_SELECTS_TRIED), ...conditions.size([first, second]).atoms]
      .sort((a, b) => delays.arrival([a]) - delays.arrival([b]))
      .slice(0, 2 * MOST_SELECTS_TRIED);
    for (const atom of nets.map(net => conditions.of(net)))
      for (const select of [atom, atom ^ 1])
        if (!prover.isPossible(graph.or(graph.and(first, select ^ 1), graph.and(second, select)))) return select;
    return conditions.size([first]).gates <= conditions.size([second]).gates ? first : second ^ 1;
  }
}

/** `slowdown` is how much longer than the module's longest path a shared one may be. Says whether any were shared. */
export function shareOperators(module: Module, schemas: Schemas, slowdown: number): boolean {
  const families = new Map<string, Operator[]>();
  for (const cell of module.cells.filter((each): each is Operator => costOf(each) >= SMALLEST_COST))
    if (!families.get(familyOf(cell))?.push(cell)) families.set(familyOf(cell), [cell]);
  const lists = [...families.values()].filter(list => list.length > 1);
  if (lists.length === 0) return false;
  const sensitive = glitchSensitiveCells(module);
  return new OperatorSharer(module, schemas, slowdown).share(
    lists.map(list => list.filter(cell => !sensitive.has(cell))),
  );
}
