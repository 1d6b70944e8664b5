import { isMainThread, workerData, Worker } from 'node:worker_threads';
import { main } from './main.ts';
import { type Terminal, processTerminal } from './terminal.ts';

const DEEP_STACK_MEGABYTES = 512;

/**
 * Runs the command in this process. Only a worker thread can be given a large stack, and starting one takes longer than
 * a small design does. So the main thread tries first, and a design that overflows its stack runs again in a worker,
 * which leaves out what has been printed already. `entry` is the script that called this.
 */
export async function launch(entry: string): Promise<void> {
  const args = process.argv.slice(2);
  const printed = new Set<string>(isMainThread ? [] : workerData);
  const repeated = new Set(printed);
  const once =
    (write: Terminal['out']) =>
    (text: string): void => {
      if (repeated.has(text)) return;
      printed.add(text);
      write(text);
    };
  const terminal = processTerminal();
  let overflowed = false;
  const status = await main(args, {
    ...terminal,
    out: once(terminal.out),
    err: once(terminal.err),
    retry: isMainThread ? () => void (overflowed = true) : undefined,
  });
  if (!overflowed) process.exit(status);
  new Worker(entry, { argv: args, workerData: [...printed], resourceLimits: { stackSizeMb: DEEP_STACK_MEGABYTES } })
    .on('error', error => terminal.err(`gatewright: error[internal-error]: ${error.message}\n`))
    .on('exit', code => process.exit(code));
}
