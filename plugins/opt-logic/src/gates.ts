import { type Builder, type Net, ONE, ZERO } from '@gatewright/kernel';
import type { Circuit, Literal, ModuleLogic } from '@gatewright/logic';

const NO_PARAMS = Object.freeze({});
const MISSING = -1;

/** Puts one-bit `and` and `not` cells for `circuit` in the place of a module's logic. */
export function writeGates({ module }: Builder, logic: ModuleLogic, circuit: Circuit): void {
  const { order, graph, trace } = circuit;
  const { left, right } = graph;
  const spans = logic.spans(trace, graph.size);
  for (let i = order.length - 1; i >= 0; i--) {
    const node = order[i];
    spans[left[node] >> 1] ??= spans[node];
    spans[right[node] >> 1] ??= spans[node];
  }

  const nets = new Int32Array(2 * graph.size).fill(MISSING);
  for (const [input, net] of logic.inputNets.entries()) nets[2 * input] = net;
  nets.set([ZERO, ONE]);
  const netOf = (literal: Literal): Net => {
    if (nets[literal] === MISSING)
      nets[literal] = module.add('not', { a: [nets[literal ^ 1]] }, NO_PARAMS, 1, spans[literal >> 1]).output[0];
    return nets[literal];
  };
  for (let i = 0; i < order.length; i++) {
    const node = order[i];
    if (!left[node]) continue;
    const inputs = { a: [netOf(left[node])], b: [netOf(right[node])] };
    nets[2 * node] = module.add('and', inputs, NO_PARAMS, 1, spans[node]).output[0];
  }
  logic.replace(circuit.outputs.map(netOf), trace, literal => (nets[literal] === MISSING ? undefined : nets[literal]));
}
