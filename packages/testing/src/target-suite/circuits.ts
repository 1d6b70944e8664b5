import { type Bus, type Net, ONE, ZERO, constant, repeat } from '@gatewright/kernel';
import { Fixture } from './fixture.ts';

const EDGES = ['rising', 'falling'] as const;

/** Every flip-flop and latch that the kernel can describe, with each power-up value. */
export function registers(): Fixture {
  const fixture = new Fixture(true, 60);
  const { builder } = fixture;
  const [clock, enable] = [fixture.input('clock'), fixture.input('data')];
  const [data, loadData] = [fixture.input('data', 6), fixture.input('data', 6)];
  const [syncReset, clear, set, load] = [0, 1, 2, 3].map(() => fixture.input('rare')[0]);
  const values = { init: 'xx1100', exclusive: false };
  for (const controls of ['', 'clear', 'set', 'clear set', 'load', 'clear set load']) {
    const used = (name: string, net: Net, width: number): Bus => repeat(controls.includes(name) ? net : ZERO, width);
    const forcing = { clear: used('clear', clear, 6), set: used('set', set, 6) };
    for (const edge of EDGES)
      for (const enabled of [[ONE], enable])
        for (const reset of [ZERO, syncReset]) {
          const name = [edge, controls, enabled === enable && 'enable', reset && 'sync'].filter(Boolean).join(' ');
          const inputs = {
            ...forcing,
            clock,
            data,
            enable: enabled,
            syncReset: [reset],
            load: used('load', load, 1),
            loadData,
          };
          fixture.output(
            `flip-flop (${name})`,
            builder.cell('flip-flop', inputs, { ...values, name: 'q', edge, resetValue: '101010' }, 6),
          );
        }
    if (!controls.includes('load'))
      fixture.output(
        `latch (${controls})`,
        builder.cell('latch', { ...forcing, data, enable }, { ...values, name: 'l' }, 6),
      );
  }
  return fixture;
}

export function arithmetic(): Fixture {
  const fixture = new Fixture(false, 60);
  const { builder } = fixture;
  const [a, b, [carry]] = [fixture.input('data', 40), fixture.input('data', 40), fixture.input('data')];
  for (const [i, width] of [1, 4, 5, 6, 7, 16, 33].entries()) {
    const [x, y] = [a.slice(i, i + width), b.slice(0, width)];
    fixture.output(`${width}-bit sum`, builder.add(x, y, carry));
    fixture.output(`${width}-bit difference`, builder.subtract(y, x));
    fixture.output(`${width}-bit increment`, builder.add(x, constant(1, width)));
    fixture.output(`${width}-bit comparisons`, [
      builder.less(x, y, false),
      builder.less(y, x, true),
      builder.equal(x, y),
    ]);
  }
  fixture.output(
    '32-way selection',
    builder.pick(
      b.slice(0, 5),
      a.slice(0, 32).map(net => [net]),
    ),
  );
  return fixture;
}

/** Products that fill, straddle and overflow a multiplier cell of the given operand widths. */
export function products(first: number, second: number): Fixture {
  const fixture = new Fixture(false, 60);
  const [a, b] = [fixture.input('data', 64), fixture.input('data', 64)];
  const sizes = [
    [first, second, first + second],
    [second - 1, first - 1, first + second + 3],
    [first + 1, second + 1, first + second + 2],
    [2 * first, 2 * second, 2 * first],
    [first + 9, second + 9, first + second + 18],
  ];
  for (const [i, [x, y, width]] of sizes.entries())
    for (const signed of [false, true])
      fixture.output(
        `${x} by ${y} ${signed ? 'signed' : 'unsigned'} product`,
        fixture.builder.multiply(a.slice(i, i + x), b.slice(0, y), width, signed),
      );
  return fixture;
}

export function delayLines(): Fixture {
  const fixture = new Fixture(false, 150);
  const [clock, enable, data] = [fixture.input('clock'), fixture.input('data'), fixture.input('data', 5)];
  for (const [i, length] of [2, 3, 16, 33, 70].entries()) {
    let stage: Bus = [data[i]];
    for (let n = 0; n < length; n++) {
      const inputs = {
        clock,
        data: stage,
        enable: i % 2 ? enable : [ONE],
        syncReset: [ZERO],
        clear: [ZERO],
        set: [ZERO],
        load: [ZERO],
        loadData: [ZERO],
      };
      stage = fixture.builder.cell(
        'flip-flop',
        inputs,
        { name: 'stage', edge: 'rising', init: fixture.randomBits(1), resetValue: 'x', exclusive: false },
        1,
      );
    }
    fixture.output(`delay of ${length}`, stage);
  }
  return fixture;
}

/** Three-state outputs, pins that are read back, and buses that are read inside. */
export function threeState(): Fixture {
  const fixture = new Fixture(false, 60);
  const { builder } = fixture;
  const [a, b, [on, which]] = [fixture.input('data', 4), fixture.input('data', 4), fixture.input('data', 2)];
  const buffer = (data: Bus, enable: Net): Bus =>
    builder.cell('three-state', { data, enable: [enable] }, { name: 't' }, 4);
  const bus = (enable: Net): Bus => {
    const drivers = [
      ...buffer(a, builder.andBit(enable, which)),
      ...buffer(b, builder.andBit(enable, builder.notBit(which))),
    ];
    return builder.cell('bus', { drivers }, { name: 'joined' }, 4);
  };
  fixture.padDrivers = buffer(a, on);
  fixture.output('pins read back', builder.not(fixture.pads));
  fixture.output('three-state output', buffer(b, on));
  fixture.output('bus on an output', bus(on));
  fixture.output('inner bus', builder.not(bus(ONE)));
  return fixture;
}
