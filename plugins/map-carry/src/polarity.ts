import { type Bus, type Module, type Net, ONE, type Schemas, isConstant } from '@gatewright/kernel';

/** Twice the net that is left when inverters are taken off, plus one if their number is odd. Constants are 0 and 1. */
export type Signal = number;

export function signalOf(module: Module, net: Net): Signal {
  if (isConstant(net)) return net === ONE ? 1 : 0;
  const driver = module.driverOf(net);
  if (driver?.kind !== 'not') return 2 * net;
  const source = driver.inputs.a[net - driver.output[0]];
  return isConstant(source) ? 2 * net : 2 * source + 1;
}

/**
 * Counts the LUTs that would only invert an operand. Logic can give either polarity for nothing, but not both, and
 * a register or a pin has the one it has.
 */
export class Inverters {
  private readonly claimed = new Set<Signal>();

  constructor(
    private readonly module: Module,
    private readonly schemas: Schemas,
  ) {}

  cost(signals: readonly Signal[]): number {
    return [...new Set(signals)].filter(signal => !this.isFree(signal)).length;
  }

  claim(signals: readonly Signal[]): void {
    for (const signal of signals) this.claimed.add(signal);
  }

  claimNets(bus: Bus): void {
    this.claim(bus.map(net => signalOf(this.module, net)));
  }

  private isFree(signal: Signal): boolean {
    const driver = this.module.driverOf(signal >> 1);
    if (!driver || this.claimed.has(signal)) return true;
    return this.schemas.isCombinational(driver) ? !this.claimed.has(signal ^ 1) : !(signal & 1);
  }
}
