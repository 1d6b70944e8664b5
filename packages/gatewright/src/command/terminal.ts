import { writeSync } from 'node:fs';

/** Where the command runs and prints, so that tests can run it in their own process. */
export interface Terminal {
  readonly cwd: string;
  /** Whether standard error shows colour. */
  colour(): boolean;
  /** How long the command has been running. */
  seconds(): number;
  out(text: string): void;
  err(text: string): void;
  /** Asks for the command to be run again on a larger stack, where one is to be had. */
  readonly retry?: (() => void) | undefined;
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
      if (code !== 'EAGAIN') throw thrown;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
}

export const processTerminal = (): Terminal => ({
  cwd: process.cwd(),
  colour: () => process.stderr.isTTY && process.stderr.hasColors(),
  seconds: () => process.uptime(),
  out: text => writeAll(1, text),
  err: text => writeAll(2, text),
});
