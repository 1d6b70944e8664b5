import type { Literal } from './aig.ts';

const OPEN = 1;
const DONE = 2;

/** By node, further nodes that should come before it. */
export type Precedence = readonly (number[] | undefined)[];

/**
 * The nodes that `roots` need, depth first, each after its fanins and the nodes that `before` lists for it.
 * `fanin` gives -1 past the last. An entry of `before` that would close a cycle is overwritten with 0.
 */
export function topologicalOrder(
  size: number,
  roots: readonly Literal[],
  fanin: (node: number, index: number) => number,
  before: Precedence,
): Int32Array {
  const states = new Uint8Array(size);
  const order = new Int32Array(size);
  const path = new Int32Array(size);
  // For each node on the path: the number of fanins taken, or minus the number of entries of `before`.
  const steps = new Int32Array(size);
  let count = 0;
  states[0] = DONE;
  for (const root of roots) {
    if (states[root >> 1]) continue;
    states[(path[0] = root >> 1)] = OPEN;
    steps[0] = 0;
    for (let top = 0; top >= 0;) {
      const node = path[top];
      let next = steps[top] >= 0 ? fanin(node, steps[top]) : -1;
      if (next >= 0) steps[top]++;
      else {
        const list = node < before.length ? before[node] : undefined;
        const index = steps[top] < 0 ? -steps[top] : 0;
        if (!list || index === list.length) {
          states[(order[count++] = node)] = DONE;
          top--;
          continue;
        }
        next = list[index];
        steps[top] = -index - 1;
      }
      if (states[next] === OPEN) {
        while (steps[top] >= 0) states[path[top--]] = 0;
        before[path[top]]?.fill(0, -steps[top] - 1, -steps[top]);
      } else if (states[next] !== DONE) {
        states[(path[++top] = next)] = OPEN;
        steps[top] = 0;
      }
    }
  }
  return order.subarray(0, count);
}
