import { checkPasses, count, diagnose, runPasses, simulate } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const ir = (body: string): string => `gwir 1\nmodule m\n${body}\nend\n`;

const arithmetic = ir(`
  %a:4 = input
  %b:4 = input
  %s:2 = input
  %sum:4 = add(a=%a, b=%b)
  %product:4 = multiply(a=%a, b=%b) signed=true
  %moved:4 = shift(value=%a, amount=%s, fill=0) direction=left
  %y:4 = pick(index=%s, words={%sum %product %moved})
  %below = less(a=%y, b=%b) signed=false
  output(value={%below %y}) name=y`);

for (const effort of ['fast', 'normal', 'high'] as const)
  test(`word-level cells become equivalent gates at ${effort} effort`, async () => {
    const result = await checkPasses(arithmetic, ['opt-logic'], { effort });
    assert.equal(new Set(result.design.top.cells.map(cell => cell.kind)), new Set(['input', 'output', 'and', 'not']));
  });

test('logic that cancels out is removed', async () => {
  const text = ir(`
    %a:4 = input
    %b:4 = input
    %inverse:4 = not(a=%b)
    %sum:4 = add(a=%a, b=%b)
    %back:4 = add(a=%sum, b=%inverse, carry=1)
    output(value=%back) name=y`);
  assert.is(count(await checkPasses(text, ['opt-logic']), /and|not/), 0);
});

test('an undefined branch costs no gate', async () => {
  const text = ir(`
    %s = input
    %a:2 = input
    %y:2 = mux(select=%s, whenTrue=%a, whenFalse=xx)
    output(value=%y) name=y`);
  assert.is(count(await checkPasses(text, ['opt-logic']), /and|not/), 0);
});

test('a word that feeds its own higher bits is no loop', async () => {
  const text = ir(`
    %a:4 = input
    %s:2 = input
    %y:4 = choose(selects=%s, cases={%y[2:0] 1 %a}, otherwise={%y[2:0] %a[0]})
    output(value=%y) name=y`);
  const result = await runPasses(text, ['opt-logic']);
  assert.equal(result.diagnostics, []);
  assert.equal(simulate(result, { a: [6, 6, 6, 7], s: [1, 2, 0, 0] }).y, [6, 15, 0, 15]);
});

test('a real loop is kept, and named once', async () => {
  const text = ir(`
    %set = input
    %clear = input
    %keep = not(a=%clear)
    %held = and(a=%q, b=%keep)
    %q = or(a=%held, b=%set)
    output(value=%q) name=q
    label held = %held
    label q = %q`);
  const result = await runPasses(text, ['opt-logic', 'opt-logic']);
  assert.equal(
    result.diagnostics.map(({ code, message }) => `${code}: ${message}`),
    ['combinational-loop: `held` depends on itself through `q`, with no register in between'],
  );
  assert.equal(simulate(result, { set: [1, 0, 0, 0], clear: [0, 0, 1, 0] }).q, [1, 1, 0, 0]);
});

test('a ring with no gate left in it is undefined', async () => {
  const text = ir(`
    %p = and(a=%q, b=1)
    %q = or(a=%p, b=0)
    output(value=%q) name=q`);
  assert.is(count(await runPasses(text, ['opt-logic']), /and|or|not/), 0);
});

test('an unknown effort is a usage error', async () => {
  const [{ code, help }] = await diagnose(arithmetic, { flow: { options: { 'opt-logic': { effort: 'most' } } } });
  assert.equal([code, help], ['logic-option', 'use one of fast, normal, high']);
});

test.run();
