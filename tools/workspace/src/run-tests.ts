import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readPackages } from './packages.ts';
import { totalsOf } from './totals.ts';

/** Runs every package's tests through nx, and ends with the totals. */
const nx = spawn('nx run-many -t test --output-style=static', { shell: true, stdio: ['ignore', 'pipe', 'pipe'] });
let output = '';
for (const stream of [nx.stdout, nx.stderr])
  stream.setEncoding('utf8').on('data', (text: string) => {
    output += text;
    process.stdout.write(text);
  });
const [status] = await once(nx, 'close');

const totals = totalsOf(output, readPackages('.').filter(each => each.hasTests).length);
const forbiddenSkips = process.env.GATEWRIGHT_NO_SKIPS ? totals.skipped : 0;
const failed = Math.max(totals.failed + forbiddenSkips, status === 0 ? 0 : 1);
if (totals.skipped)
  console.log(`WARNING: ${totals.skipped} checks were SKIPPED. The README lists the programs that they need.`);
console.log(`${totals.passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
