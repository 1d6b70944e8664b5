import fc from 'fast-check';
import { Circuit, Simulation, Timing, graphWithInputs, mapOfInputs, translate } from '../src/index.ts';

const INPUTS = 8;
const COLUMNS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

export function timingOf(inputCount: number, outputCount: number): Timing {
  const starts = new Array<number>(inputCount + 1).fill(0);
  const ends = Array.from({ length: outputCount }, () => ({ delay: 0, clocked: false }));
  return new Timing(
    starts,
    starts.map(() => []),
    ends,
    50,
  );
}

/** Circuits with much reconvergence, whose every node is traced. */
export const circuits = fc
  .array(fc.tuple(fc.nat(5), fc.nat(9999), fc.nat(9999), fc.nat(9999)), { minLength: 30, maxLength: 150, size: 'max' })
  .map(script => {
    const aig = graphWithInputs(INPUTS, 0);
    const pool = aig.inputs.map(input => 2 * input);
    for (const [kind, ...picks] of script) {
      const [a, b, c] = picks.map(
        pick => pool.at(-1 - ((pick >> 2) % (pick & 2 ? INPUTS : pool.length)))! ^ (pick & 1),
      );
      pool.push(kind === 0 ? aig.xor(a, b) : kind < 3 ? aig.mux(a, b, c) : aig.and(a, b));
    }
    const outputs = pool.filter((_, i) => (pool.length - i) % 7 === 1);
    return new Circuit(aig, outputs, timingOf(INPUTS, outputs.length)).tracingAll(0);
  });

/** The whole truth table of a literal of the circuit, as text; undefined for one that is not in use. */
export function tablesOf({ graph, order }: Circuit): (literal: number) => string | undefined {
  const aig = graphWithInputs(INPUTS, 0);
  const map = mapOfInputs(INPUTS, graph.size);
  for (const node of order)
    if (node > INPUTS) map[node] = aig.and(translate(map, graph.left[node]), translate(map, graph.right[node]));
  const simulation = new Simulation(aig, 8, (input, word) => COLUMNS[input - 1] ?? -((word >> (input - 6)) & 1));
  return literal => {
    const copy = translate(map, literal);
    return copy < 0 ? undefined : Array.from({ length: 8 }, (_, word) => simulation.word(copy, word)).join();
  };
}

export function depthOf({ graph, order }: Circuit): number {
  const depths = new Array<number>(graph.size).fill(0);
  for (const node of order)
    if (graph.left[node]) depths[node] = 1 + Math.max(depths[graph.left[node] >> 1], depths[graph.right[node] >> 1]);
  return Math.max(...depths);
}
