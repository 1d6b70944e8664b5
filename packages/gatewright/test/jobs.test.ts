import { simulate } from '@gatewright/testing';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Worker } from 'node:worker_threads';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
// A worker cannot load TypeScript, so this takes the bundle that `npm ci` made.
import { synthesize } from '../bundle/lib/api/index.js';
import { LANES, lanes } from './lanes.ts';

const options = { target: 'lut6', effort: 'fast', flowFile: false, sources: [{ path: 'lanes.vhd', text: lanes }] };
const alone = await synthesize({ ...options, jobs: 1 });

test('worker threads give the netlist that one thread does', async () => {
  let threads = 0;
  const countThread = () => threads++;
  subscribe('worker_threads', countThread);
  const shared = await synthesize({ ...options, jobs: 2 });
  unsubscribe('worker_threads', countThread);
  assert.equal(threads, 2);
  assert.ok(shared.write('.gwir') === alone.write('.gwir'));

  const pick = Array.from({ length: 2 * LANES }, (_, i) => i % LANES);
  const inputs = {
    pick,
    rstn: pick.map(() => 0),
    a: pick.map((_, i) => (3n ** 90n * BigInt(i + 1)) % 2n ** BigInt(16 * LANES)),
  };
  const unmapped = await synthesize({ ...options, stopAfter: 'resolve-drivers' });
  assert.equal(simulate(shared, inputs).y.slice(1), simulate(unmapped, inputs).y.slice(1));
});

const deaths: Record<string, (worker: Worker) => void> = {
  'as it starts': worker => void worker.terminate(),
  'at its work': worker => void worker.once('message', () => setTimeout(() => worker.terminate(), 20)),
};
for (const [when, kill] of Object.entries(deaths))
  test(`a worker that dies ${when} costs a warning, and the netlist is the same`, async () => {
    const doom = (message: unknown): void => kill(Object(message).worker);
    subscribe('worker_threads', doom);
    const survivor = await synthesize({ ...options, jobs: 2 }).finally(() => unsubscribe('worker_threads', doom));
    assert.equal(
      survivor.diagnostics.map(({ code }) => code),
      ['worker-failed'],
    );
    assert.ok(survivor.write('.gwir') === alone.write('.gwir'));
  });

test.run();
