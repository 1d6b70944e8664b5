import { checkPasses, count } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const code = (state: number): string => state.toString(2).padStart(4, '0');

/** Steps through `states` codes while `go` is 1, and goes back to code 1 from every sixth on `back`. */
function machine(states: number, register: string, seen = '{%in1 %in3}'): string {
  const numbers = [...Array(states).keys()];
  return [
    'gwir 1\nmodule m\n%clk = input\n%rst = input\n%go = input\n%back = input',
    ...numbers.flatMap(i => [
      `%in${i} = equal(a=%q, b=${code(i)})`,
      `%on${i}:4 = mux(select=%go, whenTrue=${code((i + 1) % states)}, whenFalse=%q)`,
      `%to${i}:4 = mux(select=${i % 6 ? '0' : '%back'}, whenTrue=0001, whenFalse=%on${i})`,
    ]),
    `%next:4 = choose(selects={${numbers.map(i => `%in${i}`).join(' ')}}, cases={${numbers.map(i => `%to${i}`).join(' ')}}, otherwise=0000)`,
    `%q:4 = flip-flop(clock=%clk, data=%next${register}`,
    `output(value=${seen}) name=y\nend\n`,
  ].join('\n');
}

const flipFlops = async (text: string): Promise<number> =>
  count(
    await checkPasses(text, ['opt-netlist', 'opt-state-encoding'], { target: 'ice40' }, { cycles: 300 }),
    'flip-flop',
  );

test('each state gets a flip-flop, whatever resets the machine', async () => {
  for (const register of [
    ') init=0010',
    ', clear={%rst %rst 0 0}, set={0 0 %rst %rst})',
    ', clear=%rst*4) init=0101',
    ', syncReset=%rst, enable=%go) resetValue=0011',
  ])
    assert.is(await flipFlops(machine(12, register)), 12);
});

test('a register that is loaded with any of its codes takes a few gates for each', async () => {
  const numbers = [...Array(16).keys()];
  const text = [
    'gwir 1\nmodule m\n%clk = input\n%go = input\n%a:4 = input',
    '%q:4 = flip-flop(clock=%clk, data=%a, enable=%go) init=0000',
    ...numbers.map(i => `%in${i} = equal(a=%q, b=${code(i)})\noutput(value=%in${i}) name=y${i}`),
    'end\n',
  ].join('\n');
  const result = await checkPasses(text, ['opt-state-encoding', 'opt-netlist'], { target: 'ice40' }, { cycles: 300 });
  assert.is(count(result, 'flip-flop'), 16);
  assert.ok(count(result, /^(and|or)$/) < 16 * 16);
});

test('a small machine keeps its codes', async () => {
  assert.is(await flipFlops(machine(4, ') init=0000')), 4);
});

test('data that is only compared with a constant is no state machine', async () => {
  const lines = ['%clk = input', '%a:4 = input', '%q:4 = flip-flop(clock=%clk, data=%a)', '%e = equal(a=%q, b=0000)'];
  assert.is(await flipFlops(['gwir 1\nmodule m', ...lines, 'output(value=%e) name=y\nend\n'].join('\n')), 4);
});

test('codes that can be seen from outside stay', async () => {
  assert.is(await flipFlops(machine(12, ') init=0000', '%q[0]')), 4);
  assert.is(await flipFlops(machine(12, ') init=0000', '%next')), 4);
});

test("the designer's encoding stays", async () => {
  assert.is(await flipFlops(machine(12, ') init=0000 with {enum_encoding: true}')), 4);
});

test('a reset of only some bits keeps the codes', async () => {
  assert.is(await flipFlops(machine(12, ', clear={000 %rst}) init=0000')), 4);
});

test.run();
