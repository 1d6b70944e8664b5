import type { Literal } from './aig.ts';
import { Circuit, LOST, graphOrder, graphWithInputs, mapOfInputs, translate } from './circuit.ts';

/** A circuit in which a node may have other structures of the same function, which come before it in the order. */
export interface Choices {
  readonly circuit: Circuit;
  /** By node: literals equal to it. */
  readonly alternatives: readonly (readonly Literal[] | undefined)[];
  /** By node: how many readers it has in the first version that has it. */
  readonly references: Int32Array;
}

/**
 * Lays versions of one circuit over each other (Chatterjee et al., "Reducing Structural Bias in Technology Mapping").
 * Their traces say which nodes are equal, so nothing has to be proved.
 */
export function superimpose(versions: readonly Circuit[]): Choices {
  const { timing, trace: firstTrace } = versions[0];
  const capacity = versions.reduce((sum, version) => sum + version.andCount, timing.inputCount + 1);
  const aig = graphWithInputs(timing.inputCount, capacity >> 1);
  const trace = new Int32Array(firstTrace.length).fill(LOST);
  const mergedInto = new Int32Array(capacity).fill(LOST);
  const alternatives = new Array<Literal[] | undefined>(capacity).fill(undefined);
  const references = new Int32Array(capacity);
  let outputs: Literal[] | undefined;
  for (const version of versions) {
    const { left, right, size } = version.graph;
    const map = mapOfInputs(timing.inputCount, size);
    const counts = version.references();
    const known = new Int32Array(size).fill(LOST);
    for (let i = 0; i < trace.length; i++) {
      const literal = version.trace[i];
      if (literal >= 0 && trace[i] >= 0) known[literal >> 1] = trace[i] ^ (literal & 1);
    }
    for (const [i, output] of outputs?.entries() ?? [])
      known[version.outputs[i] >> 1] = output ^ (version.outputs[i] & 1);
    for (let i = 0; i < version.order.length; i++) {
      const node = version.order[i];
      if (!left[node]) continue;
      const firstFresh = aig.size;
      let made = aig.and(translate(map, left[node]), translate(map, right[node]));
      if (mergedInto[made >> 1] >= 0) made = translate(mergedInto, made);
      const twin = known[node];
      map[node] = twin < 0 ? made : twin;
      references[map[node] >> 1] ||= counts[node];
      if (twin < 0 || twin === made || !aig.isAnd(twin >> 1)) continue;
      if (made > 1) (alternatives[twin >> 1] ??= []).push(made ^ (twin & 1));
      if (made >> 1 >= firstFresh) mergedInto[made >> 1] = twin ^ (made & 1);
    }
    outputs ??= version.outputs.map(output => translate(map, output));
    for (let i = 0; i < trace.length; i++) if (trace[i] < 0) trace[i] = translate(map, version.trace[i]);
  }
  outputs ??= [];
  const arcs = timing.precedence(outputs);
  const before = alternatives.map((list, node) => (node < arcs.length ? arcs[node] : list?.map(each => each >> 1)));
  const order = graphOrder(aig, outputs, before);
  return {
    circuit: new Circuit(aig, outputs, timing, trace, order),
    alternatives: alternatives.map((list, node) => list?.filter((_, i) => before[node]?.[i] !== 0)),
    references: references.subarray(0, aig.size),
  };
}
