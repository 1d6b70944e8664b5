import type { Inputs } from '../files/inputs.ts';

const SHORTEST_PAUSE = 150;

const pause = (milliseconds: number): Promise<void> => new Promise(resolve => setTimeout(resolve, milliseconds));

/**
 * Resolves once the inputs have changed. It polls, since notifications miss network folders, containers' volumes and
 * editors that save by renaming, and it spends no more than a twentieth of its time doing so.
 */
export async function untilChanged(inputs: Inputs): Promise<void> {
  for (let began = performance.now(); !(await inputs.changed()); began = performance.now())
    await pause(Math.max(SHORTEST_PAUSE, 20 * (performance.now() - began)));
  // An editor that saves several files, or one in several steps, has finished by then.
  await pause(SHORTEST_PAUSE / 3);
}
