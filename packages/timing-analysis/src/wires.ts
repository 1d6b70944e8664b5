import type { Library } from '@gatewright/cell-library';
import type { Cell, Module, Net } from '@gatewright/kernel';

/**
 * What routing is expected to add before anything is placed. A net with more readers is spread further, and so is every
 * net of a bigger design. The factors agree with nextpnr's results on iCE40; the library's `wire` scales them.
 */
export class Wires {
  private readonly fanouts: Uint32Array;
  private readonly spread: number;

  constructor(
    private readonly module: Module,
    private readonly library: Library,
    designSize: number,
  ) {
    this.fanouts = module.fanouts();
    this.spread = 0.04 * Math.log2(Math.max(1, designSize / 32));
  }

  /** To an input of a combinational cell. */
  toPin(net: Net, reader: Cell, pin: string): number {
    const { carry } = this.library;
    const from = this.roleOf(this.module.driverOf(net));
    if (from === 'carry' && (pin === carry?.pins.carryIn || pin === carry?.sumLut?.carryIn)) return 0;
    const to = reader.kind === 'primitive' ? this.library.rolesOf(reader.params.type).at(0) : undefined;
    if (to?.kind === 'buffer' || (to?.kind === 'mux' && pin !== to.use.pins.select)) return 0;
    return this.general(net);
  }

  /** To a register. One that is the only reader of its logic sits in the same cell. */
  toRegister(net: Net, role: 'data' | 'control'): number {
    if (role === 'control') return this.general(net) + this.library.delays.wire;
    const from = this.roleOf(this.module.driverOf(net));
    if (this.fanouts[net] === 1 && (from === 'lut' || from === 'mux' || from === 'carry')) return 0;
    return this.general(net) + (this.library.lut?.delay ?? 0);
  }

  private general(net: Net): number {
    return this.library.delays.wire * (0.7 + this.spread + 0.09 * Math.log2(this.fanouts[net] || 1));
  }

  private roleOf(cell: Cell | undefined): string | undefined {
    return cell?.kind === 'primitive' ? this.library.rolesOf(cell.params.type).at(0)?.kind : cell?.kind;
  }
}
