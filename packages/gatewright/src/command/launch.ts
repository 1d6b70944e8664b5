import { dieUnlessLocked, whileLocked } from './interrupts.ts';
import { main } from './main.ts';
import { type Terminal, processTerminal } from './terminal.ts';

const DEEP_STACK_MEGABYTES = 512;

/** What the main thread tells a worker that runs the command. */
interface Handover {
  /** What an attempt that overflowed its stack has printed already. */
  readonly printed: readonly string[];
  readonly colour: boolean;
  /** The process's age when this run began. */
  readonly began: number;
  readonly lock: Int32Array;
}

async function runInWorker(args: readonly string[]): Promise<never> {
  const { workerData, parentPort } = await import('node:worker_threads');
  const { printed, colour, began, lock }: Handover = workerData;
  const terminal = processTerminal();
  const repeated = new Set(printed);
  const status = await main(args, {
    ...terminal,
    colour: () => colour,
    seconds: () => terminal.seconds() - began,
    out: text => repeated.has(text) || terminal.out(text),
    err: text => repeated.has(text) || terminal.err(text),
    uninterrupted: work => whileLocked(lock, work),
    restart: () => parentPort?.postMessage('restart', []),
  });
  return process.exit(status);
}

/** Runs the command in a worker, and in a new one each time that it asks to be restarted. */
async function superviseWorkers(entry: string, args: string[], terminal: Terminal, printed?: string[]): Promise<void> {
  const { Worker } = await import('node:worker_threads');
  const lock = new Int32Array(new SharedArrayBuffer(4));
  dieUnlessLocked(lock);
  const start = (earlier: Pick<Handover, 'printed' | 'began'>): void => {
    const workerData: Handover = { ...earlier, colour: terminal.colour(), lock };
    let next = (status: number): void => process.exit(status);
    new Worker(entry, {
      argv: args,
      env: { ...process.env, GATEWRIGHT_IN_WORKER: '1' },
      workerData,
      resourceLimits: { stackSizeMb: DEEP_STACK_MEGABYTES },
    })
      .on('message', () => (next = () => start({ printed: [], began: terminal.seconds() })))
      .on('error', error => {
        terminal.err(`gatewright: error[internal-error]: ${error.message}\n`);
        next = () => process.exit(70);
      })
      .on('exit', status => next(status));
  };
  start({ printed: printed ?? [], began: printed ? 0 : terminal.seconds() });
}

/**
 * Runs the command in this process. Only a worker thread can be given a large stack, and starting one takes longer than
 * a small design does. So the main thread tries first, and a design that overflows its stack runs again in a worker.
 * `--watch` takes a new worker for each later run, which loads plugins afresh. `entry` is the script that called this.
 */
export async function launch(entry: string): Promise<void> {
  const args = process.argv.slice(2);
  // Even asking `node:worker_threads` which thread this is would cost every run several milliseconds.
  if (process.env.GATEWRIGHT_IN_WORKER) return runInWorker(args);
  const terminal = processTerminal();
  const printed: string[] = [];
  const remembering =
    (write: Terminal['out']) =>
    (text: string): void => {
      printed.push(text);
      write(text);
    };
  let again: (() => Promise<void>) | undefined;
  const status = await main(args, {
    ...terminal,
    out: remembering(terminal.out),
    err: remembering(terminal.err),
    retry: () => void (again = () => superviseWorkers(entry, args, terminal, printed)),
    restart: () => void (again = () => superviseWorkers(entry, args, terminal)),
  });
  return again ? again() : process.exit(status);
}
