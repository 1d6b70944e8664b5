import type { InitPlane } from '@gatewright/cell-library';
import type { Attributes, Constant } from '@gatewright/kernel';
import type { Ram } from './ram.ts';

const [CODE_OF_ZERO, CODE_OF_ONE] = [48, 49];

/** The parameters that fill one cell: words from `firstWord` on, and of each word the bits in `column`. */
export function initParameters(
  { init, width, depth }: Ram,
  planes: readonly InitPlane[],
  firstWord: number,
  column: readonly (number | undefined)[],
): Attributes {
  const parameters: Record<string, Constant> = {};
  for (const { parameters: names, parameterWidth, bits, offsets, strides } of planes) {
    const last = names.length * parameterWidth - 1;
    const text = new Uint8Array(last + 1).fill(CODE_OF_ZERO);
    const places = new Int32Array(Math.min(2 ** strides.length, depth - firstWord));
    for (let word = 1; word < places.length; word++)
      places[word] = places[word & (word - 1)] + strides[31 - Math.clz32(word & -word)];
    for (const [i, cellBit] of bits.entries()) {
      const bit = column[cellBit];
      if (bit === undefined) continue;
      const start = init.length - 1 - firstWord * width - bit;
      for (let word = 0; word < places.length && word * width <= start; word++)
        if (init.charCodeAt(start - word * width) === CODE_OF_ONE) text[last - places[word] - offsets[i]] = CODE_OF_ONE;
    }
    for (const [i, name] of names.entries()) {
      const codes = text.subarray(last + 1 - (i + 1) * parameterWidth, last + 1 - i * parameterWidth);
      parameters[name] = { bits: Reflect.apply(String.fromCharCode, undefined, codes) };
    }
  }
  return parameters;
}
