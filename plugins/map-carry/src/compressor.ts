import { type Builder, type Bus, type Net, ONE, ZERO, constant } from '@gatewright/kernel';

/** A sum of weighted bits, modulo 2 to the `width`. */
export class BitHeap {
  private readonly columns: Net[][];
  private offset = 0n;

  constructor(
    private readonly build: Builder,
    private readonly width: number,
  ) {
    this.columns = Array.from({ length: width }, () => []);
  }

  /** Minus x is (not x) minus 1, so a negative bit needs no extension of its sign (Baugh and Wooley). */
  add(net: Net, place: number, negative = false): void {
    if (place >= this.width || net === ZERO) return;
    if (negative) this.offset -= 1n << BigInt(place);
    else if (net === ONE) this.offset += 1n << BigInt(place);
    if (net !== ONE) this.columns[place].push(negative ? this.build.notBit(net) : net);
  }

  /** Full adders take the oldest three bits of a column until two are left (Wallace), and one adder sums those. */
  sum(): Bus {
    const { build, columns } = this;
    const [a, b]: Net[][] = [[], []];
    const offset = constant(this.offset, this.width);
    let carries: { net: Net; level: number }[] = [];
    for (const [place, nets] of columns.entries()) {
      const bits = [...(offset[place] === ONE ? [ONE] : []), ...nets].map(net => ({ net, level: 0 })).concat(carries);
      carries = [];
      while (bits.length > 2) {
        const [x, y, z] = bits.splice(0, 3);
        const half = build.xorBit(x.net, y.net);
        const made = { net: build.xorBit(half, z.net), level: z.level + 1 };
        const later = bits.findIndex(bit => bit.level > made.level);
        bits.splice(later < 0 ? bits.length : later, 0, made);
        carries.push({ net: build.muxBit(half, z.net, x.net), level: made.level });
      }
      a.push(bits[0]?.net ?? ZERO);
      b.push(bits[1]?.net ?? ZERO);
    }
    return build.add(a, b);
  }
}
