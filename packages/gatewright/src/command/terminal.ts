import { Refusal } from '@gatewright/kernel';
import { writeSync } from 'node:fs';
import { StrayFault } from '../faults.ts';
import { reasonOf } from '../files/paths.ts';
import type { Supervisor } from '../session.ts';
import { uninterrupted } from './interrupts.ts';

/** Where the command runs and prints, so that tests can run it in their own process. */
export interface Terminal extends Supervisor {
  readonly cwd: string;
  /** Whether standard error shows colour. */
  colour(): boolean;
  /** How long the command has been running. */
  seconds(): number;
  out(text: string): void;
  err(text: string): void;
  /** Asks for the command to be run again on a larger stack, where one is to be had. */
  readonly retry?: (() => void) | undefined;
  /** Asks for the command to be run again from the start, once this run of it has returned. */
  restart?(): void;
}

/** Passes block the event loop, so text goes straight to the descriptor; that also saves loading Node's streams. */
function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let offset = 0; offset < bytes.length;)
    try {
      offset += writeSync(descriptor, bytes, offset);
    } catch (thrown) {
      const { code }: NodeJS.ErrnoException = Object(thrown);
      // A reader such as `head` has seen enough.
      if (code === 'EPIPE' || code === 'EOF') return;
      // With standard error gone there is nowhere to complain, and the exit status still tells.
      if (code !== 'EAGAIN' && descriptor === 2) return;
      if (code !== 'EAGAIN')
        throw new Refusal(
          { code: 'bad-output', message: `cannot write to standard output: ${reasonOf(thrown)}` },
          'usage',
        );
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
}

function onStrayFault(listener: (fault: Error) => void): void {
  const stray = (cause: unknown): void => listener(new StrayFault(Object(cause).message ?? String(cause), { cause }));
  process.on('uncaughtException', stray).on('unhandledRejection', stray);
  process.once('beforeExit', () => listener(new StrayFault('it returned a promise that never settles')));
}

export const processTerminal = (): Terminal => ({
  cwd: process.cwd(),
  colour: () => process.stderr.isTTY && process.stderr.hasColors(),
  seconds: () => process.uptime(),
  out: text => writeAll(1, text),
  err: text => writeAll(2, text),
  uninterrupted,
  onStrayFault,
});
