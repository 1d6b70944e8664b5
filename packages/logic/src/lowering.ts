import { type Cell, type Module, type Net, type Schemas, X, inputsOf, isConstant } from '@gatewright/kernel';
import { Aig, FALSE, type Literal } from './aig.ts';

export interface LoweringOptions {
  readonly aig?: Aig;
  /** Asked once for each net that is needed. A literal stands for the net, and its driver is not looked at. */
  readonly override?: (net: Net) => Literal | undefined;
  /**
   * By default each X becomes whatever is cheapest, which is right when the graph replaces the cells. With `free`,
   * each use of X is a new input, so a proof holds however a later pass resolves it.
   */
  readonly unknowns?: 'cheapest' | 'free';
  /** Called as a cell gives a net its literal, after the nets that it reads. */
  readonly onLowered?: (net: Net, literal: Literal, cell: Cell) => void;
}

const UNSET = -2;
const OPEN = -3;

/** Bit i of these depends only on bit i of the inputs that are as wide, so a word can feed itself without a loop. */
const BITWISE = new Set<string>(['wire', 'not', 'and', 'or', 'xor', 'mux']);

/** Turns the logic behind nets into a graph, on demand. It follows `Module.replace`, and needs no sweep. */
export class Lowering {
  readonly aig: Aig;
  /**
   * The nets at which combinational loops were cut. Readers inside the loop see an input node in place of the net, and
   * `literalOf` gives what drives it.
   */
  readonly cuts = new Map<Net, Literal>();

  private readonly literals: number[] = [0, 1, -1];
  private readonly netsOfInputs = new Map<number, Net>();
  private readonly stack: Net[] = [];

  constructor(
    private readonly module: Module,
    private readonly schemas: Schemas,
    private readonly options: LoweringOptions = {},
  ) {
    this.aig = options.aig ?? new Aig();
  }

  /** Never `aig.unknown`. */
  literalOf(net: Net): Literal {
    const resolved = this.module.resolve(net);
    this.lower(resolved);
    return Math.max(this.valueOf(resolved), FALSE);
  }

  /** The net that an input node stands for: the output of a cell that is not combinational, or a cut. */
  netOfInput(node: number): Net | undefined {
    return this.netsOfInputs.get(node);
  }

  /** The literal of a net that has been lowered already and is not X. */
  known(net: Net): Literal | undefined {
    const literal = this.literals[net];
    return literal >= 0 ? literal : undefined;
  }

  private input(net: Net): Literal {
    const literal = this.aig.addInput();
    this.netsOfInputs.set(literal >> 1, net);
    return literal;
  }

  private readonly valueOf = (unresolved: Net): Literal => {
    const net = this.module.resolve(unresolved);
    const literal = this.literals[net];
    if (literal >= 0) return literal;
    if (literal !== OPEN) return this.options.unknowns === 'free' ? this.aig.addInput() : literal;
    if (!this.cuts.has(net)) this.cuts.set(net, this.input(net));
    return this.cuts.get(net) ?? FALSE;
  };

  /** Depth first. A negative entry on the stack is a net whose operands are done. */
  private lower(root: Net): void {
    const { literals, module } = this;
    while (literals.length < module.netCount) literals.push(UNSET);
    if (literals[root] !== UNSET) return;
    const { stack } = this;
    const base = stack.length;
    stack.push(root);
    while (stack.length > base) {
      const entry = stack.pop() ?? X;
      if (entry < 0) this.finish(~entry);
      else if (literals[entry] === UNSET) this.open(entry);
    }
  }

  private open(net: Net): void {
    const given = this.options.override?.(net);
    const cell = this.module.driverOf(net);
    if (given !== undefined) this.literals[net] = given;
    else if (!cell || !this.schemas.isCombinational(cell)) this.literals[net] = this.input(net);
    else {
      this.literals[net] = OPEN;
      this.stack.push(~net);
      const inputs = inputsOf(cell);
      const bit = BITWISE.has(cell.kind) ? net - cell.output[0] : -1;
      for (const name in inputs) {
        const bus = inputs[name];
        if (bit >= 0) this.need(bus[bus.length === 1 ? 0 : bit]);
        else for (let i = bus.length - 1; i >= 0; i--) this.need(bus[i]);
      }
    }
  }

  private need(unresolved: Net): void {
    const net = this.module.resolve(unresolved);
    if (!isConstant(net) && this.literals[net] === UNSET) this.stack.push(net);
  }

  private finish(net: Net): void {
    const { literals } = this;
    const cell = this.module.driverOf(net);
    if (!cell || literals[net] !== OPEN) return;
    if (BITWISE.has(cell.kind)) return this.set(net, this.lowerBit(cell, net - cell.output[0]), cell);
    const values = this.schemas.lower(cell, this.aig, this.valueOf);
    for (const [i, each] of cell.output.entries())
      if (literals[each] === OPEN) this.set(each, values[i], cell);
      else if (literals[each] === UNSET) this.set(each, this.options.override?.(each) ?? values[i], cell);
  }

  private set(net: Net, literal: Literal, cell: Cell): void {
    this.literals[net] = literal;
    if (literal >= 0) this.options.onLowered?.(net, literal, cell);
  }

  private lowerBit(cell: Cell, bit: number): Literal {
    const { aig, valueOf } = this;
    switch (cell.kind) {
      case 'not':
        return aig.not(valueOf(cell.inputs.a[bit]));
      case 'and':
      case 'or':
      case 'xor':
        return aig[cell.kind](valueOf(cell.inputs.a[bit]), valueOf(cell.inputs.b[bit]));
      case 'mux': {
        const { select, whenTrue, whenFalse } = cell.inputs;
        return aig.mux(valueOf(select[0]), valueOf(whenTrue[bit]), valueOf(whenFalse[bit]));
      }
      default:
        return valueOf(inputsOf(cell).value[bit]);
    }
  }
}
