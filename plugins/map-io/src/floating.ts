import { type Builder, type Cell, type Module, type Net, ONE, Refusal, X, ZERO, words } from '@gatewright/kernel';

/** A wire that can float, as two ordinary nets. */
export interface Drive {
  readonly data: Net;
  readonly enable: Net;
}

/** Whether a net is an `inout` pin of a black box, a primitive or a kept module, which drives it in its own way. */
export function isForeign(module: Module, net: Net): boolean {
  const cell = module.driverOf(net);
  if (cell?.kind !== 'primitive' && cell?.kind !== 'instance') return false;
  let end = cell.output[0];
  return cell.params.pins.find(pin => pin.direction !== 'in' && net < (end += pin.width))?.direction === 'inout';
}

/** Works out in plain logic what the three-state buffers and buses of a module do. */
export class FloatingNets {
  private readonly drives = new Map<Net, Drive>();

  constructor(private readonly builder: Builder) {}

  canFloat(net: Net): boolean {
    const kind = this.builder.module.driverOf(net)?.kind;
    return kind === 'three-state' || kind === 'bus';
  }

  /** Everything that can drive a net, with buses of buses opened up. */
  sourcesOf(net: Net): Net[] {
    const { module } = this.builder;
    const met = new Set([module.resolve(net)]);
    const sources: Net[] = [];
    for (const each of met) {
      const cell = module.driverOf(each);
      if (cell?.kind === 'bus')
        for (const word of words(cell.inputs.drivers, cell.output.length))
          met.add(module.resolve(word[each - cell.output[0]]));
      else if (cell?.kind !== 'three-state' || cell.inputs.enable[0] !== ZERO) sources.push(each);
    }
    return sources;
  }

  hasForeignSource(net: Net): boolean {
    return this.sourcesOf(net).some(source => isForeign(this.builder.module, source));
  }

  driveOf(net: Net): Drive {
    const { builder } = this;
    const known = this.drives.get(net);
    if (known) return known;
    builder.span = builder.module.driverOf(net)?.span;
    const sources = this.sourcesOf(net);
    const switched = sources.flatMap(source => this.switchOf(source) ?? []);
    const plain = sources.filter(source => !this.canFloat(source));
    const enable = builder.reduce(
      'or',
      switched.map(each => each.enable),
    );
    const data = this.dataOf(switched);
    const drive = plain.length
      ? { data: builder.muxBit(enable, data, builder.reduce('or', plain)), enable: ONE }
      : { data, enable };
    this.drives.set(net, drive);
    return drive;
  }

  /** What logic reads from a net. A wire that is only ever pulled low reads 1 when released, as with a pull-up. */
  valueOf(net: Net, cell: Cell<'bus' | 'three-state'>): Net {
    if (this.hasForeignSource(net)) {
      const [only, ...others] = this.sourcesOf(net);
      if (!others.length) return only;
      throw new Refusal({
        code: 'unsupported-bus',
        message: `\`${cell.params.name}\` has several drivers inside the chip, and one is a bidirectional pin of a cell that cannot become logic`,
        span: cell.span,
        help: 'connect that pin straight to a port, or give the cell separate data and enable pins',
      });
    }
    const { data, enable } = this.driveOf(net);
    return data === ZERO ? this.builder.notBit(enable) : data;
  }

  /** Drivers that agree may be on together, as open-drain ones are, so the enables are not taken to be one-hot. */
  private dataOf(drives: readonly Drive[]): Net {
    const { builder } = this;
    if (drives.every(each => each.data === drives[0].data)) return drives.at(0)?.data ?? X;
    if (drives.length === 2) return builder.muxBit(drives[0].enable, drives[0].data, drives[1].data);
    return builder.reduce(
      'or',
      drives.map(each => builder.andBit(each.enable, each.data)),
    );
  }

  private switchOf(net: Net): Drive | undefined {
    const cell = this.builder.module.driverOf(net);
    return cell?.kind === 'three-state'
      ? { data: cell.inputs.data[net - cell.output[0]], enable: cell.inputs.enable[0] }
      : undefined;
  }
}
