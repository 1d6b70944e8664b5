import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { randomWords } from '@gatewright/logic';
import { hasTools } from '@gatewright/testing';
import { Command, InvalidArgumentError } from 'commander';
import { isFault, trials } from './trial.ts';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('give a whole number');
  return Number(text);
}

const holdsDesign = (folder: string): boolean =>
  readdirSync(folder).some(name => /\.vhdl?$|^gatewright\.yaml$/i.test(name));

/** The folder if it holds a design, or else those directly inside it that do. */
function designsIn(folder: string): string[] {
  if (holdsDesign(folder)) return [folder];
  const inner = readdirSync(folder, { withFileTypes: true }).filter(entry => entry.isDirectory());
  return inner
    .map(entry => join(folder, entry.name))
    .filter(holdsDesign)
    .sort();
}

const command = new Command('mutations')
  .description("Changes one cell of an iCE40 netlist at a time, and compares the verifier's verdict with ABC's")
  .argument('[folders...]', 'designs, or folders of them; by default the examples')
  .option('--seed <number>', 'picks the mutations', wholeNumber, 1)
  .option('--count <number>', 'how many mutations, shared among the designs', wholeNumber, 200)
  .option('--seconds <number>', "the time limit for each of ABC's engines", wholeNumber, 10)
  .option('--source', 'have the verifier compare with the VHDL, and not with the netlist before the change')
  .option('--output <folder>', 'where the mutants go on which the two disagree', 'failures')
  .parse();
const options = command.opts<{ seed: number; count: number; seconds: number; source?: true; output: string }>();

if (!hasTools('yosys', 'berkeley-abc')) process.exit(2);
const examples = fileURLToPath(new URL('../../../examples', import.meta.url));
const designs = (command.args.length ? command.args : [examples]).flatMap(folder => designsIn(resolve(folder)));
const row = () => ({ different: 0, equal: 0, undecided: 0 });
const table = { different: row(), equal: row(), undecided: row() };
const random = randomWords(options.seed);
let number = 0;
for (const [i, folder] of designs.entries()) {
  const count = Math.ceil((options.count - i) / designs.length);
  for await (const trial of count > 0 ? trials(folder, { ...options, count, random }) : []) {
    const { oracle, verifier, change, text } = trial;
    const name = `${basename(folder)}-${++number}`;
    table[oracle][verifier]++;
    if (oracle === verifier) continue;
    console.log(`${name}: ABC says ${oracle}, the verifier ${verifier} (${change})`);
    mkdirSync(options.output, { recursive: true });
    writeFileSync(join(options.output, `${name}.json`), text);
    if (isFault(trial)) process.exitCode = 1;
  }
}
console.log("A row for each verdict of ABC's, and a column for each of the verifier's:");
console.table(table);
