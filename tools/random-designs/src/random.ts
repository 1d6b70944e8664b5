/** A weight, and what to make if it is drawn. Zero or `false` rules an option out. */
export type Option<T> = readonly [weight: number | false, make: () => T];

/** Choices that depend on nothing but the seed. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed, 0x85ebca6b);
  }

  /** Both ends included. A Weyl sequence, scrambled by multiplications. */
  between(low: number, high: number): number {
    let mixed = (this.state = (this.state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return low + Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * (high - low + 1));
  }

  chance(percent: number): boolean {
    return this.between(1, 100) <= percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.between(0, items.length - 1)];
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  oneOf<T>(...options: readonly Option<T>[]): T {
    let ticket = this.between(
      1,
      options.reduce((sum, [weight]) => sum + Number(weight), 0),
    );
    for (const [weight, make] of options) if ((ticket -= Number(weight)) <= 0) return make();
    throw new Error('every option is ruled out');
  }
}
