import { type Lut, addLut } from '@gatewright/cell-library';
import { type Builder, type Net, ONE, ZERO } from '@gatewright/kernel';
import { type Literal, type ModuleLogic, valueAt } from '@gatewright/logic';
import type { LutNetwork } from './network.ts';

const MISSING = -1;

/** Puts the library's LUTs for `network` in the place of a module's logic. */
export function writeLuts(builder: Builder, lut: Lut, logic: ModuleLogic, network: LutNetwork): void {
  const { order, fanins, tables, size } = network;
  const trace = network.trace();
  const spans = logic.spans(network.circuit.trace, size);
  const outputSpans = logic.outputSpans();
  for (const [i, output] of network.outputs.entries()) spans[output >> 1] ??= outputSpans[i];
  for (const node of order.toReversed()) for (const fanin of fanins[node]) spans[fanin] ??= spans[node];

  // Other LUTs can read a signal either way up, so it is made as outputs want it, or else as a label names it.
  const outputs = new Set(network.outputs);
  const inverted = new Uint8Array(size);
  for (const literal of logic.labelled(trace)) inverted[literal >> 1] = literal & 1;
  for (const literal of outputs) inverted[literal >> 1] = literal & 1;
  inverted.fill(0, 0, logic.inputNets.length);

  const nets = new Int32Array(2 * size).fill(MISSING);
  for (const [input, net] of logic.inputNets.entries()) nets[2 * input] = net;
  nets.set([ZERO, ONE]);
  const make = (literal: Literal): Net => {
    const node = literal >> 1;
    builder.span = spans[node];
    if (network.isInput(node)) return addLut(builder, lut, [nets[literal ^ 1]], '01');
    const flips = fanins[node].reduce((mask, fanin, i) => mask | (inverted[fanin] << i), 0);
    let bits = '';
    for (let row = (1 << fanins[node].length) - 1; row >= 0; row--)
      bits += valueAt(tables[node], row ^ flips) ^ (literal & 1);
    return addLut(
      builder,
      lut,
      fanins[node].map(fanin => nets[2 * fanin + inverted[fanin]]),
      bits,
    );
  };
  for (const node of order)
    for (const literal of [2 * node, 2 * node + 1])
      if (nets[literal] === MISSING && (outputs.has(literal) || (literal & 1) === inverted[node]))
        nets[literal] = make(literal);
  const outputNets = network.outputs.map(output => nets[output]);
  logic.replace(outputNets, trace, literal => (nets[literal] === MISSING ? undefined : nets[literal]));
}
