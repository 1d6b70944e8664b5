import { type Builder, type Module, type Net, ONE, type Schemas, X, ZERO } from '@gatewright/kernel';
import { Aig, FALSE, type Literal, Lowering, Prover, Simulation, TRUE } from '@gatewright/logic';
import type { Selection } from './columns.ts';

/** A Boolean function of some nets, as a literal of `Conditions.graph`. */
export type Condition = Literal;

/** Expressions over the nets that steer a module's selections. Equal expressions are equal numbers. */
export class Conditions {
  readonly graph = new Aig();

  private readonly atoms = new Map<Net, Condition>();
  /** By node: the net that has its value, where there is one yet. */
  private readonly nets: Net[] = [ZERO];
  private readonly branchLists = new Map<Selection, Condition[]>();

  constructor(private readonly module: Module) {}

  of(net: Net): Condition {
    const driver = this.module.driverOf(net);
    const atom = driver?.kind === 'not' ? driver.inputs.a[net - driver.output[0]] : net;
    const flip = Number(driver?.kind === 'not');
    if (atom <= X) return (atom === ONE ? TRUE : FALSE) ^ flip;
    let literal = this.atoms.get(atom);
    if (literal === undefined) {
      this.atoms.set(atom, (literal = this.graph.addInput()));
      this.nets[literal >> 1] = atom;
    }
    return literal ^ flip;
  }

  any(conditions: readonly Condition[]): Condition {
    const queue = [...conditions];
    for (let i = 0; i + 1 < queue.length; i += 2) queue.push(this.graph.or(queue[i], queue[i + 1]));
    return queue.at(-1) ?? FALSE;
  }

  /** When each branch of a selection is taken, in the order of its columns. */
  branches(cell: Selection): readonly Condition[] {
    let list = this.branchLists.get(cell);
    if (list) return list;
    if (cell.kind === 'pick') {
      const count = cell.inputs.words.length / cell.output.length;
      list = [TRUE];
      for (const bit of cell.inputs.index.map(net => this.of(net)))
        list = [bit ^ 1, bit].flatMap(value => list!.map(low => this.graph.and(low, value))).slice(0, count);
      while (list.length < count) list.push(FALSE);
    } else {
      list = (cell.kind === 'mux' ? cell.inputs.select : cell.inputs.selects).map(net => this.of(net));
      list.push(this.any(list) ^ 1);
    }
    this.branchLists.set(cell, list);
    return list;
  }

  /** The nets that these conditions are made of, and how many gates it takes to combine them. */
  size(conditions: readonly Condition[]): { atoms: Net[]; gates: number } {
    const nodes = this.graph.cone(conditions);
    const atoms = nodes.filter(node => !this.graph.isAnd(node)).map(node => this.nets[node]);
    return { atoms, gates: nodes.length - atoms.length };
  }

  /** A net with the value of a condition. */
  build(builder: Builder, condition: Condition): Net {
    const { nets } = this;
    const netOf = (literal: Literal): Net => (literal & 1 ? builder.notBit(nets[literal >> 1]) : nets[literal >> 1]);
    this.fill(nets, condition, (left, right) => builder.andBit(netOf(left), netOf(right)));
    return netOf(condition);
  }

  /** Gives a value to the node of `root`, and to those below it that have none. Atoms go to `atom`. */
  fill(
    values: number[],
    root: Condition,
    and: (left: Literal, right: Literal) => number,
    atom: (net: Net) => number = net => net,
  ): void {
    const { graph } = this;
    const stack = [root >> 1];
    while (stack.length) {
      const node = stack[stack.length - 1];
      const [left, right] = [graph.left[node], graph.right[node]];
      if (values[node] !== undefined) stack.pop();
      else if (!graph.isAnd(node)) values[node] = atom(this.nets[node]);
      else if (values[left >> 1] === undefined) stack.push(left >> 1);
      else if (values[right >> 1] === undefined) stack.push(right >> 1);
      else values[node] = and(left, right);
    }
  }
}

const CONFLICT_LIMIT = 50;
const NODE_LIMIT = 400;
const WIDEST_OPERATOR = 8;

/** Tells which conditions can never hold, from the logic behind their nets. Wide arithmetic is taken as anything. */
export class ConditionProver {
  private readonly lowering: Lowering;
  private readonly simulation: Simulation;
  private readonly prover: Prover;
  private readonly literals: Literal[] = [FALSE];
  private readonly answers = new Map<Literal, boolean>();

  constructor(
    module: Module,
    schemas: Schemas,
    private readonly conditions: Conditions,
  ) {
    const aig = new Aig();
    const isOpaque = (net: Net): boolean => {
      const cell = module.driverOf(net);
      if (cell?.kind === 'add') return cell.output.length > WIDEST_OPERATOR;
      if (cell?.kind === 'pick') return true;
      return cell?.kind === 'multiply' || cell?.kind === 'divide' || cell?.kind === 'shift';
    };
    const override = (net: Net): Literal | undefined => (isOpaque(net) ? aig.addInput() : undefined);
    this.lowering = new Lowering(module, schemas, { aig, override, unknowns: 'free' });
    this.simulation = new Simulation(aig, 8);
    this.prover = new Prover(aig);
  }

  /** False only with a proof. */
  isPossible(condition: Condition): boolean {
    const literal = this.lower(condition);
    if (literal <= TRUE) return literal === TRUE;
    let answer = this.answers.get(literal);
    if (answer === undefined) {
      answer =
        this.simulation.differ(literal, FALSE) ||
        this.prover.canBeTrue([literal], CONFLICT_LIMIT, NODE_LIMIT) !== false;
      this.answers.set(literal, answer);
    }
    return answer;
  }

  /** The registers, pins and other sources that a condition depends on. */
  sources(condition: Condition): Net[] {
    const { lowering } = this;
    return lowering.aig.cone([this.lower(condition)]).flatMap(node => lowering.netOfInput(node) ?? []);
  }

  private lower(condition: Condition): Literal {
    const { literals, lowering } = this;
    const literalOf = (each: Condition): Literal => literals[each >> 1] ^ (each & 1);
    this.conditions.fill(
      literals,
      condition,
      (left, right) => lowering.aig.and(literalOf(left), literalOf(right)),
      net => lowering.literalOf(net),
    );
    return literalOf(condition);
  }
}
