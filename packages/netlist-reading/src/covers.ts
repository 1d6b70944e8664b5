import { type Builder, type Bus, type Net } from '@gatewright/kernel';

/** Builds sums of products, with one inverter for each input. */
export class Covers {
  private readonly inverses = new Map<Net, Net>();

  constructor(private readonly builder: Builder) {}

  /** Character i of `cube` is `1`, `0` or `-` for input i. */
  product(cube: string, inputs: Bus): Net {
    const literals = inputs.flatMap((net, i) => (cube[i] === '1' ? net : cube[i] === '0' ? this.inverse(net) : []));
    return this.builder.reduce('and', literals);
  }

  sum(cubes: readonly string[], inputs: Bus): Net {
    return this.builder.reduce(
      'or',
      cubes.map(cube => this.product(cube, inputs)),
    );
  }

  private inverse(net: Net): Net {
    const inverse = this.inverses.get(net) ?? this.builder.notBit(net);
    this.inverses.set(net, inverse);
    return inverse;
  }
}
