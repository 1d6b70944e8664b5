import {
  type Builder,
  type Bus,
  type Cell,
  type Net,
  ONE,
  type Schemas,
  X,
  inputsOf,
  isConstant,
  constantValue,
  repeat,
  sameBus,
} from '@gatewright/kernel';
import { type Selection, branchWordsOf, controlsOf, isSelection, selectLike } from './selection.ts';
import { type Request, type Rewriting, WordRewriter } from './word-rewriter.ts';

/**
 * Logic with some nets replaced by `given` values, as word-level cells again. Only the nets that are `affected` are
 * looked into, and a branch that the values rule out is never visited.
 */
export class Cofactor extends WordRewriter {
  private readonly wholeCells = new Map<Cell, Bus>();

  constructor(
    builder: Builder,
    private readonly schemas: Schemas,
    private readonly affected: (net: Net) => boolean,
    private readonly given: (net: Net, cell: Cell) => Net | undefined,
  ) {
    super(builder);
  }

  of(nets: Bus): Bus {
    return this.rewrite({ nets });
  }

  protected leaf(net: Net): Net | undefined {
    const { module } = this.builder;
    const cell = module.driverOf(net);
    if (!cell) return net;
    const value = this.given(net, cell);
    if (value !== undefined) return value;
    if (this.affected(net)) return undefined;
    if (cell.kind !== 'not') return net;
    const operand = cell.inputs.a[net - cell.output[0]];
    const source = module.driverOf(operand);
    const inverse = source && this.given(operand, source);
    return inverse !== undefined && inverse <= ONE ? inverse ^ 1 : net;
  }

  protected *rebuild(cell: Cell, { nets }: Request): Rewriting {
    const { builder } = this;
    const take = (bus: Bus): Bus => nets.map(net => bus[net - cell.output[0]]);
    if (isSelection(cell)) return yield* this.selection(cell, nets);
    if (cell.kind === 'not' || cell.kind === 'and' || cell.kind === 'or' || cell.kind === 'xor') {
      const [oldA, oldB] = [take(cell.inputs.a), cell.kind === 'not' ? [] : take(cell.inputs.b)];
      const [a, b] = [yield { nets: oldA }, yield { nets: oldB }];
      if (sameBus(a, oldA) && sameBus(b, oldB)) return nets;
      builder.span = cell.span;
      return cell.kind === 'not' ? builder.not(a) : builder[cell.kind](a, b);
    }
    if (!this.schemas.isCombinational(cell)) return nets;
    return take(this.wholeCells.get(cell) ?? (yield* this.whole(cell)));
  }

  private *selection(cell: Selection, nets: Bus): Rewriting {
    const { builder } = this;
    const old = branchWordsOf(cell, nets);
    const controls = yield { nets: controlsOf(cell) };
    const taken = takenBranch(cell, controls);
    if (taken !== undefined) return yield { nets: old[taken] ?? repeat(X, nets.length) };
    const branches: Bus[] = [];
    for (const [i, word] of old.entries())
      branches.push(cell.kind === 'choose' && isConstant(controls[i]) ? word : yield { nets: word });
    if (sameBus(controls, controlsOf(cell)) && branches.every((word, i) => sameBus(word, old[i]))) return nets;
    builder.span = cell.span;
    return selectLike(builder, cell, controls, branches);
  }

  private *whole(cell: Cell): Rewriting {
    const old = inputsOf(cell);
    const inputs: Record<string, Bus> = {};
    for (const name in old) inputs[name] = yield { nets: old[name] };
    let { output } = cell;
    if (Object.keys(old).some(name => !sameBus(inputs[name], old[name]))) {
      const { builder } = this;
      builder.span = cell.span;
      if (cell.kind === 'equal') output = [builder.equal(inputs.a, inputs.b)];
      else {
        const copy = builder.module.add(cell.kind, inputs, cell.params, output.length, cell.span);
        copy.attributes = cell.attributes;
        output = copy.output;
      }
    }
    this.wholeCells.set(cell, output);
    return output;
  }
}

function takenBranch(cell: Selection, controls: Bus): number | undefined {
  switch (cell.kind) {
    case 'wire':
      return 0;
    case 'mux':
    case 'choose':
      return controls.includes(ONE) ? controls.indexOf(ONE) : controls.every(isConstant) ? controls.length : undefined;
    case 'pick': {
      const index = constantValue(controls);
      return index === undefined ? undefined : Number(index);
    }
  }
}
