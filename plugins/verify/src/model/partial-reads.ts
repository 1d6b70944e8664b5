import { type Network, Op } from './network.ts';

/**
 * Whether what is read through a window reaches nothing but the seams, one word at a time. Logic that combined two
 * reads would be X whichever word is chosen, and so would never be compared.
 */
export function readsStayApart(network: Network, seamBox: string): boolean {
  const { ops, operands, stored } = network;
  const partial = new Uint8Array(ops.length);
  for (const node of network.partialReads) partial[node] = 1;
  const has = (signal: number): number => partial[network.follow(signal) >> 1];
  for (let grown = true; grown;) {
    grown = false;
    for (let node = 0; node < ops.length; node++) {
      const op = ops[node];
      if (op === Op.wire) continue;
      const bit = op === Op.stored ? stored.get(node) : undefined;
      const a = has(bit ? bit.next : operands[3 * node]);
      const b = has(operands[3 * node + 1]);
      const passesFirst = bit ? !bit.inMemory : (op === Op.and || op === Op.xor) && !b;
      if (a && !passesFirst) return false;
      if (partial[node] || !(a || b || has(operands[3 * node + 2]))) continue;
      partial[node] = 1;
      grown = true;
    }
  }
  return network.outputs.every(({ box, signals }) => box === seamBox || !signals.some(has));
}
