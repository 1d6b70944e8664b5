import { Simulator, inFolder, synthesize } from '@gatewright/testing';
import * as fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Report } from '../src/index.ts';

const STATES = ['s0', 's1', 's2', 's3', 's4'];
const INPUTS = ['a', 'b', 'c'];

const state = fc.constantFrom(...STATES);
const condition = fc.constantFrom('a', 'not b', 'a and c', 'b xor c', 'a or (b and not c)', 'true');
const branch = fc
  .tuple(condition, state, condition, state)
  .map(([p, x, q, y]) => `if ${p} then s <= ${x}; elsif ${q} then s <= ${y}; end if;`);

const designOf = (branches: readonly string[]): string => `
  package states is type state is (${STATES}); end;
  use work.states.all;
  entity e is port (clk : in bit; rst, ${INPUTS} : in boolean; s : buffer state); end;
  architecture rtl of e is begin
    process (clk) begin
      if rising_edge(clk) then
        case s is ${branches.map((text, i) => `when ${STATES[i]} => ${text}`).join('\n')} end case;
        if rst then s <= s0; end if;
      end if;
    end process;
  end;`;

function holds(when: string, values: Readonly<Record<string, number>>): boolean {
  const words: Record<string, unknown> = { ...values, not: '!', and: '&&', or: '||' };
  return Boolean(new Function(`return ${when.replace(/\w+/g, word => `${words[word]}`) || 1}`)());
}

test('at each clock, one transition holds, and it is the one that the circuit takes', async () => {
  const stimulus = fc.array(fc.nat(63), { minLength: 150, maxLength: 150 });
  const property = fc.asyncProperty(fc.array(branch, { minLength: 5, maxLength: 5 }), stimulus, (branches, steps) =>
    inFolder({}, async cwd => {
      const { design } = await synthesize(designOf(branches), { cwd, report: 'r.json', stopAfter: 'opt-netlist' });
      const { stateMachines }: Report = JSON.parse(readFileSync(join(cwd, 'r.json'), 'utf8'));
      const [{ states, transitions, start, reset }] = stateMachines;
      const simulator = new Simulator(design).set({ rst: 1 }).tick('clk');
      const now = (): number => states.findIndex(({ code }) => code === simulator.bits('s'));
      for (const step of steps) {
        const values = { rst: Number(step < 4), a: step & 1, b: (step >> 1) & 1, c: (step >> 2) & 1 };
        const taken = transitions.filter(({ from, when }) => from === now() && holds(when, values));
        simulator.set(values).tick('clk');
        assert.equal(reset && holds(reset, values) ? [start] : taken.map(({ to }) => to), [now()]);
      }
    }),
  );
  await fc.assert(property, { numRuns: 12, seed: 1, endOnFailure: true });
});

test.run();
