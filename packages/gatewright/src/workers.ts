import type { Plugin, Task } from '@gatewright/kernel';
import type { Piscina } from 'piscina';
import { workerScript } from './files/built-in-data.ts';

/** More threads than this gain little, and each has a heap of its own. */
const MOST_BY_DEFAULT = 8;

/** The worker threads of one run. None is started until a task has several inputs. */
export class Workers {
  private pool: Piscina | undefined;

  constructor(
    private readonly builtIn: readonly Plugin[],
    private readonly jobs: number | undefined,
  ) {}

  async distribute<Input, Result>(task: Task<Input, Result>, inputs: readonly Input[]): Promise<Result[]> {
    const filename = workerScript();
    const isShared =
      filename !== undefined && inputs.length > 1 && this.builtIn.some(plugin => plugin.tasks?.includes(task));
    const threads = isShared
      ? (this.jobs ?? Math.min((await import('node:os')).availableParallelism(), MOST_BY_DEFAULT))
      : 1;
    if (threads === 1) return inputs.map(input => task.run(input));
    const { Piscina } = await import('piscina');
    const pool = (this.pool ??= new Piscina({ filename, minThreads: 0, maxThreads: threads, idleTimeout: 60_000 }));
    return Promise.all(inputs.map(input => pool.run({ name: task.name, input }) as Promise<Result>));
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }
}
