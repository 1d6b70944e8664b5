import { type Cell, type Module, type Net, type Schemas, inputsOf } from '@gatewright/kernel';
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

/**
 * A quick test, a whole cell at a time, that is true for each net that may depend on one of `sources` through
 * combinational cells, and for each that is added later. It spares a `Trace` the rest of the module.
 */
export function mayDependOn(module: Module, schemas: Schemas, sources: Iterable<Net>): (net: Net) => boolean {
  const reached = new Uint8Array(module.netCount);
  for (const net of sources) reached[net] = 1;
  const readsReached = (cell: Cell): boolean => {
    const inputs = inputsOf(cell);
    for (const name in inputs) for (let i = 0; i < inputs[name].length; i++) if (reached[inputs[name][i]]) return true;
    return false;
  };
  let waiting = module.cells.filter(cell => schemas.isCombinational(cell));
  for (let count = Infinity; waiting.length < count;) {
    count = waiting.length;
    waiting = waiting.filter(
      cell => !(readsReached(cell) && reached.fill(1, cell.output[0], cell.output[0] + cell.output.length)),
    );
  }
  return net => net >= reached.length || reached[net] === 1;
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
  readonly operands: number[] = [];
  private readonly stack: number[] = [];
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

  /** Writes a node's operands to `operands` and gives their number. A selection's branches come first, in order. */
  listOperands(node: number): number {
    const { operands } = this;
    const cell = this.module.driverOf(node >> 1);
    if (!cell) return 0;
    const bit = (node >> 1) - cell.output[0];
    const shared = 2 * cell.output[0] + 1;
    const { branchesOnly } = this.rules;
    let count = 0;
    if (node & 1) {
      const buses = isSelection(cell) ? [controlsOf(cell)] : Object.values(inputsOf(cell));
      for (const bus of buses) for (let i = 0; i < bus.length; i++) operands[count++] = 2 * bus[i];
    } else if (cell.kind === 'mux') {
      operands[count++] = 2 * cell.inputs.whenTrue[bit];
      operands[count++] = 2 * cell.inputs.whenFalse[bit];
      if (!branchesOnly) operands[count++] = 2 * cell.inputs.select[0];
    } else if (isSelection(cell)) {
      const branches = branchesOf(cell, node >> 1);
      while (count < branches.length) operands[count] = 2 * branches[count++];
      if (!branchesOnly) operands[count++] = shared;
    } else if (branchesOnly) return 0;
    else if (cell.kind === 'not' || cell.kind === 'and' || cell.kind === 'or' || cell.kind === 'xor') {
      operands[count++] = 2 * cell.inputs.a[bit];
      if (cell.kind !== 'not') operands[count++] = 2 * cell.inputs.b[bit];
    } else if (this.schemas.isCombinational(cell)) operands[count++] = shared;
    return count;
  }

  private search(root: number): void {
    const { module, rules, operands, stack } = this;
    if (this.marks.length < 2 * module.netCount) {
      const larger = new Int32Array(3 * module.netCount).fill(NEW);
      larger.set(this.marks);
      this.marks = larger;
    }
    const { marks } = this;
    for (let entry: number | undefined = root; entry !== undefined; entry = stack.pop()) {
      if (entry < 0) {
        const node = ~entry;
        let mark = node & 1 || !rules.own ? 0 : rules.own(node >> 1);
        for (let i = this.listOperands(node) - 1; i >= 0; i--) {
          const other = marks[operands[i]];
          if (other > 0 && other !== mark) mark = rules.join && mark ? rules.join(mark, other) : mark | other;
        }
        this.finish(node, mark);
      } else if (marks[entry] === NEW) {
        const cell = module.driverOf(entry >> 1);
        const mark = !cell ? 0 : entry & 1 ? undefined : rules.source(entry >> 1, cell);
        if (mark !== undefined) {
          this.finish(entry, mark);
          continue;
        }
        marks[entry] = OPEN;
        stack.push(~entry);
        for (let i = this.listOperands(entry) - 1; i >= 0; i--) if (marks[operands[i]] === NEW) stack.push(operands[i]);
      }
    }
  }

  private finish(node: number, mark: number): void {
    this.marks[node] = mark;
    if (mark) this.order.push(node);
  }
}
