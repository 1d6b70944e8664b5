import type { Bus, Net } from '@gatewright/kernel';

export interface LogicCell {
  readonly inputs: Bus;
  readonly outputs: Bus;
}

/**
 * Nets whose removal leaves logic with no loop. A net that feeds its own cell is cut before any other, since it is
 * a latch, and cutting at latches leaves their enables and data to arrive together.
 */
export function feedbackNets(cells: readonly LogicCell[], netCount: number): Set<Net> {
  const sources = new Array<Bus | undefined>(netCount);
  const cut = new Set<Net>();
  for (const { inputs, outputs } of cells)
    for (const net of outputs) {
      sources[net] = inputs;
      if (inputs.includes(net)) cut.add(net);
    }
  const [OPEN, DONE] = [1, 2];
  const state = new Uint8Array(netCount);
  const next = new Uint32Array(netCount);
  for (let root = 0; root < netCount; root++) {
    const path = state[root] ? [] : [root];
    while (path.length) {
      const net = path[path.length - 1];
      state[net] = OPEN;
      const source = sources[net]?.[next[net]++];
      if (source === undefined) state[path.pop() ?? net] = DONE;
      else if (state[source] === OPEN) cut.add(source);
      else if (!state[source] && !cut.has(source)) path.push(source);
    }
  }
  return cut;
}
