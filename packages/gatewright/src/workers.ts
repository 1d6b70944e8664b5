import type { Plugin, Problem, Task } from '@gatewright/kernel';
import type { Piscina } from 'piscina';
import { workerScript } from './files/built-in-data.ts';

/** More threads than this gain little, and each has a heap of its own. */
const MOST_BY_DEFAULT = 8;

/** The worker threads of one run. None is started until a task has several inputs. */
export class Workers {
  private pool: Piscina | undefined;
  /** Rejects when a thread ends, which the pool does not tell its tasks if the thread was still starting. */
  private death: Promise<never> | undefined;

  constructor(
    private readonly builtIn: readonly Plugin[],
    private jobs: number | undefined,
    private readonly warn: (problem: Problem) => void,
  ) {}

  async distribute<Input, Result>(task: Task<Input, Result>, inputs: readonly Input[]): Promise<Result[]> {
    const filename = workerScript();
    const isShared =
      filename !== undefined && inputs.length > 1 && this.builtIn.some(plugin => plugin.tasks?.includes(task));
    const threads = isShared
      ? (this.jobs ?? Math.min((await import('node:os')).availableParallelism(), MOST_BY_DEFAULT))
      : 1;
    if (isShared && threads > 1)
      try {
        const pool = (this.pool ??= await this.start(filename, threads));
        const results = inputs.map(input => pool.run({ name: task.name, input }) as Promise<Result>);
        return await Promise.race([Promise.all(results), this.death as Promise<never>]);
      } catch (thrown) {
        // Tasks are pure, so doing them again gives the same netlist, or else the same fault with its pass named.
        this.jobs = 1;
        await this.close();
        const message = `a worker thread failed (${Object(thrown).message}), so the work goes on in one thread`;
        this.warn({ code: 'worker-failed', message });
      }
    return inputs.map(input => task.run(input));
  }

  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.destroy();
  }

  private async start(filename: string, maxThreads: number): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    const pool = new Piscina({ filename, minThreads: 0, maxThreads, idleTimeout: Infinity });
    this.death = new Promise((_, reject) => {
      // A task's own error says more, and comes just afterwards.
      pool.on('workerDestroy', () => setImmediate(reject, new Error('it ended early'))).on('error', reject);
    });
    this.death.catch(() => {});
    return pool;
  }
}
