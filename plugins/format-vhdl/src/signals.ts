import { type Bus, type Net, ONE, isConstant } from '@gatewright/kernel';
import { type Namespace, type Netlist, netLabels } from '@gatewright/netlist-writing';

/** The signals of one architecture, each declared when it is first mentioned, and the statements among them. */
export class Signals {
  readonly declarations: string[] = [];
  readonly statements: string[] = [];
  private readonly labels: Map<Net, string>;
  private readonly spelled: (string | undefined)[];
  private readonly twoValued: Uint8Array;
  private readonly settledNames = new Map<Net, string>();

  constructor(
    netlist: Netlist,
    readonly names: Namespace,
    private readonly feedback: ReadonlySet<Net>,
  ) {
    this.labels = netLabels(netlist);
    this.spelled = new Array(netlist.netCount);
    this.twoValued = new Uint8Array(netlist.netCount);
    for (const { output } of [...netlist.gates, ...netlist.flipFlops, ...netlist.latches]) this.twoValued[output] = 1;
  }

  /** Whether anything here waits an instant. */
  get takesTime(): boolean {
    return this.settledNames.size > 0 || this.feedback.size > 0;
  }

  declare(wanted: string, subtype: string): string {
    const name = this.names.claim(wanted);
    this.declarations.push(`signal ${name} : ${subtype};`);
    return name;
  }

  bind(net: Net, name: string): void {
    this.spelled[net] = name;
  }

  /** A net's own signal. Mention a net that is not a plain 0 at power-up here first. */
  signal(net: Net, subtype = "std_ulogic := '0'"): string {
    return (this.spelled[net] ??= this.declare(this.labels.get(net) ?? `n${net}`, subtype));
  }

  /** A net as it is, metavalues and all. */
  readonly raw = (net: Net): string => (isConstant(net) ? (net === ONE ? "'1'" : "'0'") : this.signal(net));

  /** A net as 0 or 1, in a form whose type is plain. */
  readonly known = (net: Net): string => (this.twoValued[net] ? this.signal(net) : `known(${this.raw(net)})`);

  aggregate(bus: Bus): string {
    return `(${bus.length === 1 ? '0 => ' : ''}${bus.map(this.raw).reverse().join(', ')})`;
  }

  /** A net as it stands once logic has settled; 'U' before it first has. */
  readonly settled = (net: Net): string => {
    let name = this.settledNames.get(net);
    if (!name) {
      const source = this.raw(net);
      name = this.declare(`${isConstant(net) ? `tied_${net}` : source}_settled`, 'std_ulogic');
      this.statements.push(`${name} <= ${source} after instant;`);
      this.settledNames.set(net, name);
    }
    return name;
  };

  /** What logic assigns to drive a net. In a loop, the net is storage: it follows an instant later, after the clocks. */
  target(net: Net): string {
    const name = this.signal(net);
    if (!this.feedback.has(net)) return name;
    const [early, late] = ['next', 'settled'].map(stage => this.declare(`${name}_${stage}`, "std_ulogic := '0'"));
    this.statements.push(`${late} <= ${early} after instant;`, `${name} <= ${late};`);
    return early;
  }
}
