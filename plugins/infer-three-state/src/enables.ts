import { type Builder, type Cell, type Net, ONE, X, ZERO, bitAt, toBits } from '@gatewright/kernel';
import {
  type Conditions,
  type Selection,
  controlsOf,
  foldSelections,
  groupBy,
  selectLike,
} from '@gatewright/storage-analysis';

/** Bits of a driver that float together, and so share one enable. */
type Classes = Map<Cell<'driver'>, number[][]>;

/**
 * For each net that can float, the net that is 1 while it does not. A driver of such nets gets a companion driver for
 * its enables, so that they are stored wherever the data is.
 */
export class Enables {
  private known = new Map<Net, Net>();
  /** By the output of a driver or of a hold. */
  private stored = new Map<Net, Net>();
  /** The stored enables, and the selections that can pass one on. */
  private readonly holders = new Set<Net>();
  private readonly selections = new Map<string, Net>();
  private readonly open = new Set<Net>();

  constructor(
    private readonly builder: Builder,
    private readonly conditions: Conditions,
    private readonly floats: (net: Net) => boolean,
  ) {
    const classes: Classes = new Map();
    for (const driver of builder.module.cellsOf('driver')) {
      const bits = [...driver.output.keys()].filter(i => floats(driver.output[i]));
      if (bits.length)
        classes.set(
          driver,
          groupBy(bits, i => powerUp(driver, i)),
        );
    }
    // All the bits of a word are taken to share an enable, until their expressions turn out to differ.
    while (!this.tryClasses(classes));
  }

  of(root: Net): Net {
    return this.expression(root, this.known);
  }

  private expression(root: Net, known?: Map<Net, Net>): Net {
    const select = (cell: Selection, branches: Net[]): Net => this.select(cell, branches);
    return foldSelections(this.builder.module, root, net => this.leaf(net), select, X, known);
  }

  /** A stored enable must stay a branch of a selection, where later passes can see that it is held. */
  private select(cell: Selection, branches: Net[]): Net {
    if (!branches.some(net => this.holders.has(net))) return this.conditions.select(cell, branches);
    const controls = controlsOf(cell);
    const key = `${cell.kind} ${controls.join()} ${branches.join()}`;
    const net =
      this.selections.get(key) ??
      selectLike(
        this.builder,
        cell,
        controls,
        branches.map(each => [each]),
      )[0];
    this.selections.set(key, net);
    this.holders.add(net);
    return net;
  }

  private leaf(net: Net): Net | undefined {
    const { module } = this.builder;
    const cell = module.driverOf(net);
    if (!cell || !this.floats(net)) return ONE;
    if (cell.kind === 'high-impedance') return ZERO;
    if (cell.kind === 'three-state') return cell.inputs.enable[0];
    if (cell.kind === 'mux' || cell.kind === 'choose' || cell.kind === 'pick') return undefined;
    if (cell.kind !== 'resolve') return this.stored.get(net) ?? ONE;
    // Two buses may each drive the other. Where that ring closes, the bus counts as driven.
    if (this.open.has(net)) return ONE;
    this.open.add(net);
    const drivers = cell.params.places.map(
      (_, i) => cell.inputs.drivers[i * cell.output.length + net - cell.output[0]],
    );
    const enable = this.conditions.any(drivers.map(driver => this.expression(driver)));
    this.open.delete(net);
    return enable;
  }

  private tryClasses(classes: Classes): boolean {
    const { module } = this.builder;
    this.known = new Map();
    this.stored = new Map();
    const held = new Map<Net, Net>();
    const companions = [...classes].map(([driver, groups]) => {
      const { name, variable, hints } = driver.params;
      const init = toBits(groups.map(([bit]) => powerUp(driver, bit)));
      const params = { name: `${name}_enable`, variable, init, implicitInit: init, hints };
      const companion = module.add(
        'driver',
        { value: [], hinted: driver.inputs.hinted },
        params,
        groups.length,
        driver.span,
      );
      const hold = module.add('hold', { of: companion.output }, {}, groups.length, driver.span);
      for (const net of [...companion.output, ...hold.output]) this.holders.add(net);
      for (const [i, group] of groups.entries())
        for (const bit of group) {
          this.stored.set(driver.output[bit], companion.output[i]);
          held.set(driver.output[bit], hold.output[i]);
        }
      return { driver, groups, companion };
    });
    for (const { output, inputs } of module.cellsOf('hold'))
      for (const [i, net] of inputs.of.entries()) if (held.has(net)) this.stored.set(output[i], held.get(net) ?? ONE);

    let stable = true;
    for (const { driver, groups, companion } of companions) {
      this.builder.span = driver.span;
      const enableOf = (bit: number): Net => this.of(driver.inputs.value[bit]);
      const finer = groups.flatMap(group => groupBy(group, enableOf));
      companion.inputs.value = groups.map(([bit]) => enableOf(bit));
      classes.set(driver, finer);
      stable &&= finer.length === groups.length;
    }
    return stable;
  }
}

/** A bit that starts as 0 or 1 is driven at power-up. One that starts as 'Z' or undefined is left floating. */
function powerUp({ params }: Cell<'driver'>, bit: number): Net {
  return bitAt(params.init, bit) === X && bitAt(params.implicitInit, bit) === X ? ZERO : ONE;
}
