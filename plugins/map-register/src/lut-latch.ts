import { type Lut, addLut } from '@gatewright/cell-library';
import { type Builder, type Net, ONE, X, isConstant } from '@gatewright/kernel';
import type { StorageBit } from './storage-bit.ts';

type Formula = (valueOf: (net: Net) => number) => number;

function addFormula(builder: Builder, lut: Lut, nets: readonly Net[], formula: Formula): Net {
  const inputs = [...new Set(nets)].filter(net => !isConstant(net));
  const rows = Array.from({ length: 2 ** inputs.length }, (_, row) =>
    formula(net => (isConstant(net) ? Number(net === ONE) : (row >> inputs.indexOf(net)) & 1)),
  );
  const output = addLut(builder, lut, inputs, rows.reverse().join(''));
  const cell = builder.module.driverOf(output);
  if (cell) cell.attributes = { latch: true };
  return output;
}

/**
 * A latch as a LUT that feeds itself. A LUT does not glitch when one input changes, so every control goes straight
 * into the loop, where no later pass can merge it with the data. The loop is taken to power up at 0.
 */
export function addLutLatch(builder: Builder, lut: Lut, { enable, data, clear, set, init }: StorageBit): Net {
  const inverted = Number(init === ONE);
  const [stored] = builder.cell('wire', { value: [X] }, {}, 1);
  const followed: Formula = valueOf => (valueOf(enable) ? valueOf(data) : valueOf(stored) ^ inverted);
  const overridden =
    (inner: Formula): Formula =>
    valueOf =>
      (valueOf(clear) ? 0 : valueOf(set) | inner(valueOf)) ^ inverted;
  const all = [enable, data, stored, clear, set];
  let output: Net;
  if (new Set(all.filter(net => !isConstant(net))).size <= lut.size)
    output = addFormula(builder, lut, all, overridden(followed));
  else {
    const first = addFormula(builder, lut, [enable, data, stored], valueOf => followed(valueOf) ^ inverted);
    output = addFormula(
      builder,
      lut,
      [first, clear, set],
      overridden(valueOf => valueOf(first) ^ inverted),
    );
  }
  builder.module.replace([stored], [output]);
  return inverted ? builder.notBit(output) : output;
}
