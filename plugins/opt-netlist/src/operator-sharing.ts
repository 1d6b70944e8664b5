import {
  Builder,
  type Bus,
  type Cell,
  type Module,
  type Net,
  ONE,
  type Schemas,
  X,
  inputsOf,
  resize,
  sameBus,
} from '@gatewright/kernel';
import { TRUE } from '@gatewright/logic';
import { type Condition, ConditionProver, Conditions } from './conditions.ts';
import { coneOf, glitchSensitiveCells } from './cones.ts';
import { Delays, delayOf } from './delays.ts';
import { observability } from './observability.ts';
import { areComplements } from './rules/rule.ts';

type Operator = Cell<'add' | 'less' | 'multiply' | 'divide' | 'shift' | 'pick'>;

interface Candidate {
  readonly cell: Operator;
  readonly when: Condition;
  /** When its operands settle, and how far its result has to go. */
  readonly arrival: number;
  readonly tail: number;
}

/** Two operators brought to the same widths. */
interface Pairing {
  readonly inputs: readonly [Record<string, Bus>, Record<string, Bus>];
  readonly saving: number;
}

const SMALLEST_COST = 6;
/** Operators that can share are close together in the source, so each looks at a few, and time stays linear. */
const NEIGHBOURS = 24;
const MOST_SELECTS_TRIED = 64;
const CONE_BUDGET = 3000;

/** In LUTs, roughly. An adder's includes the branch of a selection that takes its result. */
function costOf(cell: Cell): number {
  const width = cell.output.length;
  switch (cell.kind) {
    case 'add':
      return 1.4 * width;
    case 'less':
      return cell.inputs.a.every(net => net <= X) || cell.inputs.b.every(net => net <= X)
        ? 0
        : 0.6 * cell.inputs.a.length;
    case 'multiply':
      return cell.inputs.a.filter(net => net > X).length * cell.inputs.b.filter(net => net > X).length;
    case 'divide':
      return cell.inputs.a.length * cell.inputs.b.length;
    case 'shift':
      return width * Math.min(cell.inputs.amount.length, Math.log2(width));
    case 'pick':
      return cell.inputs.words.filter(net => net > X).length / 2;
    default:
      return 0;
  }
}

const familyOf = ({ kind, params, inputs, output }: Operator): string =>
  `${kind} ${JSON.stringify(params)} ${'words' in inputs ? `${inputs.words[0]} ${output.length}` : ''}`;

/** An operator's inputs at the widths of the wider of two. X marks bits that its own result does not depend on. */
function widened(cell: Operator, other: Operator): Record<string, Bus> {
  const inputs = { ...inputsOf(cell) };
  for (const name in inputs) {
    const bus = inputs[name];
    const width = Math.max(bus.length, inputsOf(other)[name].length);
    const pad = (net: Net): Bus => Array.from({ length: width }, (_, i) => bus[i] ?? net);
    if (cell.kind === 'add' || name === 'words') inputs[name] = pad(X);
    else if (cell.kind === 'shift' && name === 'value') inputs[name] = pad(cell.inputs.fill[0]);
    else inputs[name] = resize(bus, width, 'signed' in cell.params && cell.params.signed);
  }
  return inputs;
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
    for (const family of families) {
      const open: Candidate[] = [];
      for (const cell of family) {
        const when = observed.get(cell) ?? TRUE;
        if (when === TRUE) continue;
        const arrival = this.delays.arrival(Object.values(cell.inputs).flat());
        open.push(this.join({ cell, when, arrival, tail: this.delays.tail(cell) }, open));
      }
    }
    return this.shared.size > 0;
  }

  /** Merges a candidate with the best partner among `open`, which it removes from there. */
  private join(candidate: Candidate, open: Candidate[]): Candidate {
    const partners = open
      .slice(-NEIGHBOURS)
      .map(partner => ({ partner, pairing: this.pair(candidate.cell, partner.cell) }))
      .filter(({ pairing }) => pairing.saving > 2)
      .sort((a, b) => b.pairing.saving - a.pairing.saving);
    for (const { partner, pairing } of partners) {
      const merged = this.merge(candidate, partner, pairing);
      if (!merged) continue;
      open.splice(open.indexOf(partner), 1);
      return merged;
    }
    return candidate;
  }

  private pair(first: Operator, second: Operator): Pairing {
    const [own, other] = [widened(first, second), widened(second, first)];
    const cost = (theirs: Record<string, Bus>): number => {
      const pairs = new Map<string, number>();
      for (const name in own)
        for (const [i, unresolved] of own[name].entries()) {
          const [a, b] = [unresolved, theirs[name][i]].map(net => this.module.resolve(net));
          if (a === b || a === X || b === X || (a <= ONE && b <= ONE)) continue;
          pairs.set(`${a} ${b}`, areComplements(this.build, a, b) ? 0.4 : 1);
        }
      return [...pairs.values()].reduce((sum, each) => sum + each, 0);
    };
    const commutes = first.kind === 'add' || (first.kind === 'multiply' && own.a.length === own.b.length);
    const swapped = { ...other, a: other.b, b: other.a };
    const best = commutes && cost(swapped) < cost(other) ? swapped : other;
    return { inputs: [own, best], saving: Math.min(costOf(first), costOf(second)) - cost(best) };
  }

  private merge(first: Candidate, second: Candidate, { inputs: [own, other] }: Pairing): Candidate | undefined {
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
      const quotient = isDivision && 'a' in old ? old.a.length : output.length;
      module.replace(
        output,
        output.map((_, i) => cell.output[i < quotient ? i : i - quotient + inputs.a.length]),
      );
    }
    for (const each of steering) this.steering.add(each);
    this.shared.add(cell);
    return { cell, when: conditions.graph.or(first.when, second.when), arrival, tail };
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
