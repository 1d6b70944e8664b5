import { type Bus, type Cell, type Module, type Net, ONE, type Schemas, isConstant, toBits } from '@gatewright/kernel';
import { Lowering, Prover } from '@gatewright/logic';
import type { ClockEdge } from './events.ts';

interface Named {
  readonly name: string;
  readonly nets: Bus;
}

const DEPTH = 3;
const MOST_NAMES = 3;
const WIDEST = 32;

/** Spells nets in the designer's names, for messages and the inference report. */
export class Names {
  private proofs: { lowering: Lowering; prover: Prover; namedInputs: Map<number, Named> } | undefined;
  private table: Map<Net, Named> | undefined;

  constructor(private readonly module: Module) {}

  /** The signal, variable or port that is exactly this net or, failing that, holds it. */
  nameOf(net: Net): string | undefined {
    return this.find(net)?.name;
  }

  /** A short expression such as `en and not busy`, or `logic` when there is none. */
  describe(net: Net): string {
    return this.spell(net, DEPTH) ?? 'logic';
  }

  describeEdge({ clock, edge }: ClockEdge): string {
    return `${edge === 'falling' ? 'falling ' : ''}${this.describe(clock)}`;
  }

  /** Values that make `condition` 1, such as "`op` is "11"", when a few names settle it. */
  example(condition: Net, schemas: Schemas): string | undefined {
    if (!this.proofs) {
      const namedInputs = new Map<number, Named>();
      const lowering: Lowering = new Lowering(this.module, schemas, {
        override: net => {
          const named = this.find(net);
          if (!named) return undefined;
          const literal = lowering.aig.addInput();
          namedInputs.set(literal >> 1, named);
          return literal;
        },
      });
      this.proofs = { lowering, prover: new Prover(lowering.aig), namedInputs };
    }
    const { lowering, prover, namedInputs } = this.proofs;
    if (!prover.canBeTrue([lowering.literalOf(condition)])) return undefined;
    const values = new Map(prover.example().map(literal => [literal >> 1, literal & 1 ? '0' : '1']));
    const valueOf = (net: Net): string =>
      net <= ONE ? `${net}` : (values.get((lowering.known(net) ?? 0) >> 1) ?? '-');
    const involved = new Set([...values.keys()].sort((a, b) => a - b).flatMap(node => namedInputs.get(node) ?? []));
    for (const named of involved) if (named.nets.length > WIDEST) return undefined;
    if (!involved.size || involved.size > MOST_NAMES) return undefined;
    return [...involved]
      .map(({ name, nets }) => `\`${name}\` is ${quoted(nets.map(valueOf).reverse().join(''))}`)
      .join(' and ');
  }

  private find(net: Net): Named | undefined {
    if (!this.table) {
      const table = (this.table = new Map<Net, Named>());
      const enter = (named: Named): void => {
        for (const each of named.nets)
          if (!isConstant(each) && named.nets.length < (table.get(each)?.nets.length ?? Infinity))
            table.set(each, named);
      };
      for (const cell of this.module.cellsOf('input')) enter({ name: cell.params.name, nets: cell.output });
      for (const label of this.module.labels) enter(label);
      for (const cell of this.module.cellsOf('driver')) enter({ name: cell.params.name, nets: cell.output });
    }
    const cell = this.module.driverOf(net);
    return this.table.get(cell?.kind === 'hold' ? cell.inputs.of[net - cell.output[0]] : net);
  }

  private spell(net: Net, depth: number, nested = false): string | undefined {
    if (isConstant(net)) return quoted(toBits([net]));
    const named = this.find(net);
    const cell = this.module.driverOf(net);
    if (named) {
      const bit = named.nets.indexOf(cell?.kind === 'hold' ? cell.inputs.of[net - cell.output[0]] : net);
      return named.nets.length === 1 ? named.name : `${named.name}[${bit}]`;
    }
    if (!cell || depth === 0) return undefined;
    if (cell.kind === 'not') {
      const operand = this.spell(cell.inputs.a[net - cell.output[0]], depth - 1, true);
      return operand && `not ${operand}`;
    }
    const operands = this.operands(cell, net - cell.output[0], depth - 1);
    if (!operands || operands.includes(undefined)) return undefined;
    const text = operands.join(cell.kind === 'equal' ? ' = ' : ` ${cell.kind} `);
    return nested ? `(${text})` : text;
  }

  private operands(cell: Cell, bit: number, depth: number): (string | undefined)[] | undefined {
    if (cell.kind === 'and' || cell.kind === 'or' || cell.kind === 'xor')
      return [cell.inputs.a, cell.inputs.b].map(bus => this.spell(bus[bit], depth, true));
    if (cell.kind !== 'equal') return undefined;
    return [cell.inputs.a, cell.inputs.b].map(bus => {
      if (bus.every(isConstant)) return quoted(toBits(bus));
      const named = this.find(bus[0]);
      return named?.nets.length === bus.length && bus.every(net => this.find(net) === named) ? named.name : undefined;
    });
  }
}

const quoted = (bits: string): string => (bits.length === 1 ? `'${bits}'` : `"${bits}"`);
