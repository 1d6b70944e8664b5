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
  // Even asking `node:worker_threads` which thread this is would cost every run several milliseconds.
  const isMainThread = !process.env.GATEWRIGHT_IN_WORKER;
  const printed = new Set<string>(isMainThread ? [] : (await import('node:worker_threads')).workerData);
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
  const { Worker } = await import('node:worker_threads');
  const env = { ...process.env, GATEWRIGHT_IN_WORKER: '1' };
  new Worker(entry, {
    argv: args,
    env,
    workerData: [...printed],
    resourceLimits: { stackSizeMb: DEEP_STACK_MEGABYTES },
  })
    .on('error', error => terminal.err(`gatewright: error[internal-error]: ${error.message}\n`))
    .on('exit', code => process.exit(code));
}
