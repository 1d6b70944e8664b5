import { type Builder, type Bus, type Cell, type CellKind, type Net, ONE, X, ZERO } from '@gatewright/kernel';

/** Gives what should replace a cell's outputs. A rule that keeps some of them returns those as they are. */
export interface Rule {
  readonly kind: CellKind;
  apply(cell: Cell, build: Builder): Bus | undefined;
}

export const rule = <K extends CellKind>(kind: K, apply: (cell: Cell<K>, build: Builder) => Bus | undefined): Rule =>
  ({ kind, apply }) as Rule;

/** A rule that looks at each output bit by itself. */
export const bitRule = <K extends CellKind>(
  kind: K,
  apply: (cell: Cell<K>, bit: number, build: Builder) => Net | undefined,
): Rule =>
  rule(kind, (cell, build) => {
    let result: Net[] | undefined;
    for (let bit = 0; bit < cell.output.length; bit++) {
      const net = apply(cell, bit, build);
      if (net !== undefined) (result ??= [...cell.output])[bit] = net;
    }
    return result;
  });

/** The complement of a net, if it is known without adding a cell. */
export function complementOf({ module }: Builder, net: Net): Net | undefined {
  if (net <= ONE) return net ^ 1;
  const driver = module.driverOf(net);
  return driver?.kind === 'not' ? driver.inputs.a[net - driver.output[0]] : undefined;
}

export const areComplements = (build: Builder, a: Net, b: Net): boolean =>
  complementOf(build, a) === b || complementOf(build, b) === a;

/** Operators all read X as 0, so that tests of one value against several constants still exclude each other. */
export const defined = (bus: Bus): Bus => bus.map(net => (net === X ? ZERO : net));

/** Drops the high bits that extending the bus would bring back. */
export function significant(bus: Bus, signed: boolean): Bus {
  let width = bus.length;
  while (signed ? width > 1 && bus[width - 1] === bus[width - 2] : width > 0 && bus[width - 1] === ZERO) width--;
  return bus.slice(0, width);
}

/** The adder whose lowest bits are exactly `bus`. */
export function adderOf({ module }: Builder, bus: Bus): Cell<'add'> | undefined {
  const driver = module.driverOf(bus[0]);
  return driver?.kind === 'add' && bus.every((net, i) => net === driver.output[i]) ? driver : undefined;
}
