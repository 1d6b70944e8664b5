import { type Lut, addLut } from '@gatewright/cell-library';
import { type Builder, type Bus, type Net, ZERO, isConstant, repeat } from '@gatewright/kernel';
import { FALSE } from '@gatewright/logic';
import type { Condition, Conditions } from './conditions.ts';
import { complementOf } from './rules/rule.ts';

/** One of the exclusive values of a selection. */
export interface Leaf {
  readonly word: Bus;
  readonly when: Condition;
}

/** A selection in normal form. `leaves` are variable, the earliest first. */
export interface FlatSelection {
  readonly leaves: readonly Leaf[];
  /** For each bit, when it is the constant 1. */
  readonly ones: readonly Condition[];
  /** Whether the result must be 0 when nothing else is said, rather than anything. */
  readonly hasConstant: boolean;
}

/** A way to build a selection that suits one size of LUT. */
export interface Shape {
  /** LUTs for each bit. */
  cost(leaves: number, hasConstant: boolean): number;
  /** The same for a selection as the designer wrote it, with that many variable and constant branches. */
  plainCost(kind: 'mux' | 'choose' | 'pick', variables: number, constants: number): number;
  build(builder: Builder, conditions: Conditions, selection: FlatSelection): Bus;
}

/**
 * One link of a chain. It is placed as the library's own LUT, because a logic optimiser counts gates, and would trade
 * this function for fewer gates in more LUTs.
 */
function pairLink(builder: Builder, lut: Lut, chosen: Net, wire: Net, high: Net, low: Net): Net {
  const nets = [low, high, chosen, wire];
  if (nets.some(isConstant)) return builder.muxBit(chosen, builder.muxBit(wire, high, low), wire);
  const sources = nets.map(net => complementOf(builder, net));
  let table = '';
  for (let row = 0; row < 16; row++) {
    const [lowBit, highBit, isChosen, wireBit] = sources.map(
      (source, pin) => ((row >> pin) & 1) ^ Number(source !== undefined),
    );
    table = (isChosen ? (wireBit ? highBit : lowBit) : wireBit) + table;
  }
  return addLut(
    builder,
    lut,
    nets.map((net, pin) => sources[pin] ?? net),
    table,
  );
}

/**
 * Four inputs take two leaves, where an OR of ANDs needs three LUTs for four. One wire runs through a chain of LUTs: it
 * says which of a pair is meant until it reaches the chosen pair, and carries the value from there on.
 * After Metzgen and Nancekievill, "Multiplexer restructuring for FPGA implementation cost reduction", 2005.
 */
export function pairChains(lut: Lut, longest: number): Shape {
  const chainsFor = (leaves: number): number => Math.ceil(leaves / (2 * longest));
  return {
    cost: leaves => Math.ceil(leaves / 2) + Math.ceil((chainsFor(leaves) - 1) / 3),
    plainCost: (kind, variables, constants) =>
      kind === 'choose'
        ? Math.max(0, (2 * variables + Math.min(constants, 1) - 1) / 3)
        : Math.max(0, variables - 1) * (kind === 'mux' ? 0.9 : 0.85) + Math.min(constants, 1) / 3,
    build(builder, conditions, { leaves, ones, hasConstant }) {
      const net = (when: Condition): Net => conditions.build(builder, when);
      if (!hasConstant && leaves.length <= 3)
        return leaves.slice(1).reduce((rest, { word, when }) => builder.mux(net(when), word, rest), leaves[0].word);
      const length = 2 * Math.ceil(leaves.length / (2 * chainsFor(leaves.length)));
      const results: Bus[] = [];
      for (let first = 0; first < leaves.length; first += length) {
        const chain = leaves.slice(first, first + length);
        const second = conditions.any(chain.filter((_, i) => i % 2).map(leaf => leaf.when));
        let wire: Bus = ones.map(one => net(conditions.graph.or(second, first ? FALSE : one)));
        for (let i = 0; i < chain.length; i += 2) {
          const [low, high] = [chain[i], chain.at(i + 1)];
          const chosen = net(conditions.graph.or(low.when, high?.when ?? FALSE));
          wire = high
            ? wire.map((each, bit) => pairLink(builder, lut, chosen, each, high.word[bit], low.word[bit]))
            : builder.mux(chosen, low.word, wire);
        }
        results.push(wire);
      }
      for (let i = 0; i + 1 < results.length; i += 2) results.push(builder.or(results[i], results[i + 1]));
      return results.at(-1)!;
    },
  };
}

/** Six inputs take four leaves, once their conditions are coded in two bits. */
export const codedQuads: Shape = {
  cost: (leaves, hasConstant) => Math.max(1, Math.ceil((leaves + Number(hasConstant) - 1) / 3)),
  plainCost: (kind, variables, constants) =>
    kind === 'pick'
      ? Math.max(0, variables + constants / 2 - 1) / 3
      : Math.max(0, 2 * variables + Math.min(constants, 1) - (kind === 'mux' ? 2 : 1)) / 5,
  build(builder, conditions, { leaves, ones, hasConstant }) {
    const net = (list: readonly Leaf[]): Net => conditions.build(builder, conditions.any(list.map(leaf => leaf.when)));
    const queue = [...leaves];
    if (hasConstant) {
      const word = ones.every(one => one === FALSE)
        ? repeat(ZERO, ones.length)
        : ones.map(one => conditions.build(builder, one));
      queue.unshift({ word, when: conditions.any(leaves.map(leaf => leaf.when)) ^ 1 });
    }
    while (queue.length > 1) {
      const group = queue.splice(0, ((queue.length - 2) % 3) + 2);
      const index = [net(group.filter((_, i) => i & 1)), net(group.slice(2))].slice(0, group.length > 2 ? 2 : 1);
      const word = builder.pick(
        index,
        group.map(leaf => leaf.word),
      );
      queue.push({ word, when: conditions.any(group.map(leaf => leaf.when)) });
    }
    return queue[0].word;
  },
};
