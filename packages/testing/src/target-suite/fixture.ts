import { Builder, type Bus, Design, Module, type Net, ZERO, constant, toBits } from '@gatewright/kernel';
import { randomWords } from '@gatewright/logic';

/** How an input is exercised: pulsed, random, mostly 0, or drawn from a few values that differ in one bit. */
type Style = 'clock' | 'data' | 'rare' | 'address';

interface Field {
  readonly style: Style;
  readonly width: number;
}

/** The bits on `given` and those driven onto `pads` at one step, most significant first. */
export interface Step {
  readonly given: string;
  readonly pads: string;
}

export const TOP = 'fixture';
export const GIVEN_WIDTH = 256;
export const PAD_WIDTH = 4;

/** A design with many small circuits side by side, behind three ports: `given`, `pads` and `result`. */
export class Fixture {
  readonly builder = new Builder(new Module(TOP));
  /** What the pads read, and what the design drives on them. */
  readonly pads: Bus;
  padDrivers: Bus;
  /** The name of each bit of `result`. */
  readonly names: string[] = [];
  readonly random = randomWords();

  private readonly fields: Field[] = [];
  private readonly unused: Net[];
  private readonly result: Net[] = [];

  constructor(
    /** Storage that acts on levels races when two inputs change at once. */
    private readonly oneChangeAtATime: boolean,
    private readonly cycles: number,
  ) {
    this.unused = [...this.builder.cell('input', {}, { name: 'given' }, GIVEN_WIDTH)];
    // It also keeps `result` a vector when a circuit has only one bit.
    this.output('a constant', [ZERO]);
    this.pads = this.builder.cell('input', {}, { name: 'pads' }, PAD_WIDTH);
    this.padDrivers = this.builder.cell(
      'three-state',
      { data: this.pads.map(() => ZERO), enable: [ZERO] },
      { name: 'pads' },
      PAD_WIDTH,
    );
  }

  input(style: Style, width = 1): Bus {
    this.fields.push({ style, width });
    return this.unused.splice(0, width);
  }

  output(name: string, value: Bus): void {
    this.result.push(...value);
    this.names.push(...value.map((_, bit) => `${name}, bit ${bit}`));
  }

  randomBits(count: number): string {
    return Array.from({ length: count }, () => this.random() & 1).join('');
  }

  finish(): Design {
    const { module } = this.builder;
    module.ports.push(
      { name: 'given', direction: 'in', width: GIVEN_WIDTH },
      { name: 'pads', direction: 'inout', width: PAD_WIDTH },
      { name: 'result', direction: 'out', width: this.result.length },
    );
    module.add('output', { value: this.padDrivers }, { name: 'pads' }, 0);
    module.add('output', { value: this.result }, { name: 'result' }, 0);
    module.sweep();
    const design = new Design();
    design.topName = design.add(module).name;
    return design;
  }

  /** A clock never changes in the same step as anything else. */
  steps(): Step[] {
    const below = (limit: number): number => (this.random() >>> 8) % limit;
    const values = this.fields.map(({ width }) => '0'.repeat(width));
    const steps: Step[] = [];
    let [pads, base, neighbour] = ['z'.repeat(PAD_WIDTH), 0, 0];
    const record = (): void =>
      void steps.push({ given: values.toReversed().join('').padStart(GIVEN_WIDTH, '0'), pads });
    const draw = ({ style, width }: Field): string => {
      if (style === 'address')
        return toBits(constant([base, base, neighbour, neighbour, this.random()][below(5)], width));
      if (style === 'rare') return Array.from({ length: width }, () => Number(!below(8))).join('');
      return width > 8 && !below(6) ? String(below(2)).repeat(width) : this.randomBits(width);
    };
    record();
    for (let cycle = 0; cycle < this.cycles; cycle++) {
      if (cycle % 8 === 0) [base, neighbour] = [(base = this.random()), base ^ (1 << ((cycle / 8) % 16))];
      pads = below(2) ? this.randomBits(PAD_WIDTH) : 'z'.repeat(PAD_WIDTH);
      for (const [i, field] of this.fields.entries()) {
        const before = values[i];
        if (field.style !== 'clock') values[i] = draw(field);
        if (this.oneChangeAtATime && values[i] !== before) record();
      }
      record();
      for (const [i, { style }] of this.fields.entries())
        for (const level of style === 'clock' && below(8) ? '10' : '') {
          values[i] = level;
          record();
        }
    }
    return steps;
  }
}
