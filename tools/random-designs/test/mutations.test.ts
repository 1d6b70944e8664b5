import { diagnose, printDesign, synthesize } from '@gatewright/testing';
import { parse, scan } from '@gatewright/vhdl-syntax';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

/** With GATEWRIGHT_EXHAUSTIVE set, many more mutations are tried, and other ones each time. */
const runs = (count: number) =>
  process.env.GATEWRIGHT_EXHAUSTIVE ? { numRuns: 40 * count } : { numRuns: count, seed: 1 };

const example = (path: string): string =>
  readFileSync(new URL(`../../../examples/${path}.vhd`, import.meta.url), 'utf8');

const kindOf = (piece: string): string => (/^\d+$/.test(piece) ? 'number' : /^\w/.test(piece) ? 'word' : piece[0]);

/** Drops, doubles or replaces a piece or two. A piece of the same kind often leaves a text that later stages get to see. */
function mutationsOf(text: string, pattern: RegExp, strangers: readonly string[]): fc.Arbitrary<string> {
  const pieces = text.match(pattern) ?? [];
  const places = [...pieces.keys()].filter(at => pieces[at].trim());
  const edit = fc.tuple(fc.constantFrom(...places), fc.nat(7), fc.noBias(fc.nat()));
  return fc.array(edit, { minLength: 1, maxLength: 2 }).map(edits => {
    const mutated = [...pieces];
    for (const [at, how, choice] of edits) {
      const alike = pieces.filter(piece => kindOf(piece) === kindOf(pieces[at]));
      const options = [[''], [`${pieces[at]} ${pieces[at]}`], pieces, strangers][how] ?? alike;
      mutated[at] = options[choice % options.length];
    }
    return mutated.join('');
  });
}

/** Stands alone as a top. */
const standalone = (path: string): string =>
  example(path).replace(/--.*/g, '').replace(': positive);', ': positive := 5);');

const WORDS = /--.*|"[^"\n]*"|'.'|\w+|\s+|[^]/g;

async function assertNetlistOrPlace(files: Record<string, string>): Promise<void> {
  for (const { severity, code, message, span } of await diagnose(files, { stopAfter: 'opt-netlist' }))
    assert.ok(severity !== 'error' || span || code === 'top', `${code} has no place: ${message}`);
}

test('the parser places every complaint about an example with damaged characters', () => {
  for (const path of ['cpu/core', 'cpu/isa', 'cpu/cpu_tb', 'uart/uart_tb']) {
    const property = fc.property(mutationsOf(example(path), /[^]/g, [...'"\'\\#`/*(\0“\r']), text => {
      for (const { span } of parse(scan('design.vhd', text)).diagnostics)
        assert.ok(span && span.line >= 1 && span.line <= text.split(/\r\n?|\n/).length && span.column >= 1);
    });
    fc.assert(property, runs(60));
  }
});

test('a mutated example gives a netlist or a located error', async () => {
  const strangers = ['-1', '0', '2147483647', '1.5', 'open', 'others', 'all', 'null', '""', "'Z'", "'range", 'not'];
  for (const path of ['blinker/blinker', 'uart/uart_tx', 'uart/uart_rx']) {
    assert.equal(await diagnose(standalone(path), { stopAfter: 'elaborate' }), []);
    const mutations = mutationsOf(standalone(path), WORDS, strangers);
    await fc.assert(
      fc.asyncProperty(mutations, text => assertNetlistOrPlace({ 'design.vhd': text })),
      runs(30),
    );
  }
});

test("an example's mutated text IR gives a netlist or a located error", async () => {
  for (const stopAfter of ['elaborate', 'opt-netlist']) {
    const { design } = await synthesize(standalone('uart/uart_tx'), { stopAfter });
    const text = printDesign(design).replace(/ @\S+/g, '');
    const mutations = mutationsOf(text, WORDS, ['-1', '0', '99999999999', 'x', '{}', '[]', '""', '*0']);
    await fc.assert(
      fc.asyncProperty(mutations, text => assertNetlistOrPlace({ 'design.gwir': text })),
      runs(60),
    );
  }
});

test.run();
