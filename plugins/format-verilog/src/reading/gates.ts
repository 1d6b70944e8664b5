import type { Bus, Net } from '@gatewright/kernel';
import type { Wiring } from '@gatewright/netlist-reading';

export interface Gate {
  /** How many of the last terminals are inputs; undefined for all but the first. */
  readonly inputs?: number;
  output(wiring: Wiring, inputs: Bus): Net;
}

const logic = (operator: 'and' | 'or' | 'xor', inverts: boolean): Gate => ({
  output: ({ builder }, inputs) => builder.xorBit(builder.reduce(operator, inputs), Number(inverts)),
});

const threeState = (inverts: boolean, level: Net): Gate => ({
  inputs: 2,
  output(wiring, [data, control]) {
    const { builder } = wiring;
    return builder.muxBit(builder.xorBit(control, level ^ 1), builder.xorBit(data, Number(inverts)), wiring.floating());
  },
});

export const GATES: ReadonlyMap<string, Gate> = new Map(
  Object.entries({
    and: logic('and', false),
    nand: logic('and', true),
    or: logic('or', false),
    nor: logic('or', true),
    xor: logic('xor', false),
    xnor: logic('xor', true),
    buf: { ...logic('and', false), inputs: 1 },
    not: { ...logic('and', true), inputs: 1 },
    bufif0: threeState(false, 0),
    bufif1: threeState(false, 1),
    notif0: threeState(true, 0),
    notif1: threeState(true, 1),
  }),
);
