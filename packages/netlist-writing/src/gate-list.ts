import { type Bits, type Bus, type Gates, type Net, ONE, X, ZERO, isConstant } from '@gatewright/kernel';
import type { Gate } from './netlist.ts';

export const TABLES = { not: '01', and: '1000', or: '1110', xor: '0110', mux: '11001010' } as const;

/** Collects one-bit gates on fresh nets, leaving out those whose value is plain. */
export class GateList implements Gates {
  readonly zero = ZERO;
  readonly one = ONE;
  readonly unknown = X;
  readonly gates: Gate[] = [];
  private readonly inverses = new Map<Net, Net>();

  constructor(public netCount: number) {}

  freshNet(): Net {
    return this.netCount++;
  }

  not(a: Net): Net {
    if (isConstant(a)) return a === ONE ? ZERO : ONE;
    const inverse = this.inverses.get(a) ?? this.add(TABLES.not, [a]);
    this.inverses.set(a, inverse).set(inverse, a);
    return inverse;
  }

  and(a: Net, b: Net): Net {
    if (isConstant(a)) return a === ONE ? b : ZERO;
    return isConstant(b) ? this.and(b, a) : a === b ? a : this.add(TABLES.and, [a, b]);
  }

  or(a: Net, b: Net): Net {
    if (isConstant(a)) return a === ONE ? ONE : b;
    return isConstant(b) ? this.or(b, a) : a === b ? a : this.add(TABLES.or, [a, b]);
  }

  xor(a: Net, b: Net): Net {
    if (isConstant(a)) return a === ONE ? this.not(b) : b;
    return isConstant(b) ? this.xor(b, a) : a === b ? ZERO : this.add(TABLES.xor, [a, b]);
  }

  mux(select: Net, whenTrue: Net, whenFalse: Net): Net {
    if (isConstant(select) || whenTrue === whenFalse) return select === ONE ? whenTrue : whenFalse;
    if (isConstant(whenFalse) && whenFalse !== ONE) return this.and(select, whenTrue);
    if (whenTrue === ONE) return this.or(select, whenFalse);
    if (isConstant(whenTrue) && isConstant(whenFalse)) return this.not(select);
    return this.add(TABLES.mux, [whenFalse, whenTrue, select]);
  }

  private add(table: Bits, inputs: Bus): Net {
    const output = this.freshNet();
    this.gates.push({ table, inputs, output, isLut: false });
    return output;
  }
}
