import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hasTools } from '@gatewright/testing';
import { Command, InvalidArgumentError } from 'commander';
import { print } from './code.ts';
import { randomDesign } from './design.ts';
import { INCONCLUSIVE, shrinkFailure, trySeeds } from './trial.ts';

/** How many designs share a run of GHDL for each standard. */
const BATCH = 32;

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('give a whole number');
  return Number(text);
}

const {
  seed: first,
  count,
  target,
  output,
  shrink,
} = new Command('random-designs')
  .description('Simulates random VHDL designs in GHDL as source and as netlist, and saves those that fail')
  .option('--seed <number>', 'the first seed', wholeNumber, 1)
  .option('--count <number>', 'how many designs', wholeNumber, 100)
  .option('--target <name>', 'the target to synthesize for', 'generic')
  .option('--output <folder>', 'where failing designs go', 'failures')
  .option('--no-shrink', 'save failing designs whole; otherwise the first of each kind is shrunk')
  .parse()
  .opts<{ seed: number; count: number; target: string; output: string; shrink: boolean }>();

if (!hasTools('ghdl')) process.exit(2);
const kinds = new Set<string>();
let [failures, inconclusive] = [0, 0];
for (let start = first; start < first + count; start += BATCH) {
  const seeds = Array.from({ length: Math.min(BATCH, first + count - start) }, (_, i) => start + i);
  for (const failure of await trySeeds(seeds, target)) {
    if (failure.kind === INCONCLUSIVE) {
      inconclusive++;
      continue;
    }
    const path = join(output, `${failure.seed}.vhd`);
    console.log(`${path}: ${failure.message.split('\n')[0].slice(0, 200)}`);
    mkdirSync(output, { recursive: true });
    const isNew = shrink && !kinds.has(failure.kind);
    writeFileSync(path, isNew ? await shrinkFailure(failure, target) : print(randomDesign(failure.seed).code));
    kinds.add(failure.kind);
    failures++;
  }
}
console.log(`${failures} of ${count} designs failed; GHDL crashed on the source of ${inconclusive}`);
process.exitCode = failures ? 1 : 0;
