import { type Cell, type Module, type Net, type Schemas, inputsOf, isConstant } from '@gatewright/kernel';
import { branchesOf, controlsOf, isSelection } from './selection.ts';

export interface TraceRules {
  /** The mark of a net at which the search stops, or undefined to look at its operands. */
  source(net: Net, cell: Cell): number | undefined;
  /** A mark that a net has besides those of its operands. */
  own?(net: Net): number;
  /** By default marks are sets of flags. */
  join?(a: number, b: number): number;
  /** Follows only the branches of selections: the ways by which a value arrives unchanged. */
  readonly branchesOnly?: boolean;
}

const NEW = -1;
const OPEN = -2;

/**
 * Says which sources each net depends on through combinational cells, bit by bit and on demand, so it also serves for
 * nets that are added later. A node is twice a net, or one more than twice a cell's first output for the operands
 * that all the cell's bits share.
 */
export class Trace {
  /** The nodes with a mark, each after its operands. */
  readonly order: number[] = [];
  private marks = new Int32Array(6);

  constructor(
    private readonly module: Module,
    private readonly schemas: Schemas,
    private readonly rules: TraceRules,
  ) {}

  of(net: Net): number {
    if (2 * net >= this.marks.length || this.marks[2 * net] === NEW) this.search(2 * net);
    return this.markOf(2 * net);
  }

  markOf(node: number): number {
    return Math.max(this.marks[node], 0);
  }

  operandsOf(node: number): number[] {
    const net = node >> 1;
    const cell = this.module.driverOf(net);
    if (!cell) return [];
    const shared = 2 * cell.output[0] + 1;
    if (isSelection(cell)) {
      const nodes = (node & 1 ? controlsOf(cell) : branchesOf(cell, net)).map(each => 2 * each);
      if (!(node & 1 || this.rules.branchesOnly)) nodes.push(shared);
      return nodes;
    }
    if (this.rules.branchesOnly) return [];
    const bit = net - cell.output[0];
    if (cell.kind === 'not') return [2 * cell.inputs.a[bit]];
    if (cell.kind === 'and' || cell.kind === 'or' || cell.kind === 'xor')
      return [2 * cell.inputs.a[bit], 2 * cell.inputs.b[bit]];
    if (node & 1) return Object.values(inputsOf(cell)).flatMap(bus => bus.map(each => 2 * each));
    return this.schemas.isCombinational(cell) ? [shared] : [];
  }

  private search(root: number): void {
    const { module, rules } = this;
    if (this.marks.length < 2 * module.netCount) {
      const larger = new Int32Array(3 * module.netCount).fill(NEW);
      larger.set(this.marks);
      this.marks = larger;
    }
    const { marks } = this;
    const stack = [root];
    const pending: number[][] = [];
    for (let entry = stack.pop(); entry !== undefined; entry = stack.pop()) {
      if (entry < 0) {
        const node = ~entry;
        let mark = node & 1 ? 0 : (rules.own?.(node >> 1) ?? 0);
        for (const operand of pending.pop() ?? []) {
          const other = marks[operand];
          if (other > 0 && other !== mark) mark = rules.join && mark ? rules.join(mark, other) : mark | other;
        }
        this.finish(node, mark);
      } else if (marks[entry] === NEW) {
        const cell = module.driverOf(entry >> 1);
        const mark = !cell || isConstant(entry >> 1) ? 0 : entry & 1 ? undefined : rules.source(entry >> 1, cell);
        if (mark !== undefined) {
          this.finish(entry, mark);
          continue;
        }
        const operands = this.operandsOf(entry);
        marks[entry] = OPEN;
        stack.push(~entry);
        pending.push(operands);
        for (const operand of operands) if (marks[operand] === NEW) stack.push(operand);
      }
    }
  }

  private finish(node: number, mark: number): void {
    this.marks[node] = mark;
    if (mark) this.order.push(node);
  }
}
