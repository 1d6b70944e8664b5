const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const [FREE, HELD] = [0, 1];

/** Calls `listener` in place of dying. Returns the function that undoes this. */
function catchSignals(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => SIGNALS.forEach(signal => process.off(signal, listener));
}

const nextTurn = (): Promise<void> => new Promise(resolve => setImmediate(resolve));

/** Holds an interrupt back until `work` is done. At all other times one ends the process at once, even in a long pass. */
export async function uninterrupted(work: () => void): Promise<void> {
  let caught: NodeJS.Signals | undefined;
  const release = catchSignals(signal => (caught = signal));
  try {
    work();
  } finally {
    // The first turn may end before the loop has polled for signals.
    await nextTurn().then(nextTurn);
    release();
    if (caught) process.kill(process.pid, caught);
  }
}

function acquire(lock: Int32Array): void {
  while (Atomics.compareExchange(lock, 0, FREE, HELD) !== FREE) Atomics.wait(lock, 0, HELD, 5);
}

/** Signals reach only the main thread, so a worker holds them back with a lock that `dieUnlessLocked` respects. */
export async function whileLocked(lock: Int32Array, work: () => void): Promise<void> {
  acquire(lock);
  try {
    work();
  } finally {
    Atomics.store(lock, 0, FREE);
  }
}

export function dieUnlessLocked(lock: Int32Array): void {
  const release = catchSignals(signal => {
    acquire(lock);
    release();
    process.kill(process.pid, signal);
  });
}
