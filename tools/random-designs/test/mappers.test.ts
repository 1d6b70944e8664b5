import { checkPasses, count } from '@gatewright/testing';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const WIDTH = 3;

type Step = (a: string, b: string, bit: string) => string;

const STEPS: readonly Step[] = [
  ...['and', 'or', 'xor', 'multiply'].map(
    (kind): Step =>
      (a, b) =>
        `${kind}(a=${a}, b=${b})`,
  ),
  a => `not(a=${a})`,
  (a, b, bit) => `add(a=${a}, b=${b}, carry=${bit})`,
  (a, b, bit) => `mux(select=${bit}, whenTrue=${a}, whenFalse=${b})`,
  (a, b, bit) => `shift(value=${a}, amount=${b}, fill=${bit}) direction=right`,
];

/** Word-level cells on any mix of earlier bits and constants. Its 9 input bits get every vector. */
const netlists = fc
  .array(
    fc.tuple(fc.constantFrom(...STEPS), fc.array(fc.nat(999), { minLength: 2 * WIDTH + 1, maxLength: 2 * WIDTH + 1 })),
    { minLength: 2, maxLength: 8 },
  )
  .map(steps => {
    const bits = ['0', '1', ...Array.from({ length: 9 }, (_, i) => `%in[${i}]`)];
    const lines = steps.map(([step, picks], n) => {
      const [bit, ...rest] = picks.map(pick => bits[pick % bits.length]);
      bits.push(...Array.from({ length: WIDTH }, (_, i) => `%w${n}[${i}]`));
      const [a, b] = [rest.slice(0, WIDTH), rest.slice(WIDTH)].map(bus => `{${bus.join(' ')}}`);
      return `%w${n}:${WIDTH} = ${step(a, b, bit)}\noutput(value=%w${n}) name=y${n}`;
    });
    return `gwir 1\nmodule m\n%in:9 = input\n${lines.join('\n')}\nend\n`;
  });

for (const [target, mapper] of [
  ['generic', 'map-gates'],
  ['lut6', 'map-lut'],
])
  test(`${mapper} keeps the function of any logic, and leaves no arithmetic`, async () => {
    const property = fc.asyncProperty(netlists, async text => {
      const mapped = await checkPasses(text, ['opt-netlist', 'expand-arithmetic', 'opt-logic', mapper], { target });
      assert.is(count(mapped, /^(add|multiply|shift)$/), 0);
    });
    await fc.assert(property, { numRuns: 12, seed: 1 });
  });

test.run();
