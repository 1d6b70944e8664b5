import type { Attributes, Constant } from '@gatewright/kernel';

/** What Yosys notes for itself, and what a reader has already taken into account. */
const BOOKKEEPING =
  /^(src|top|init|hdlname|scopename|unused_bits|cells_not_processed|module_not_derived|dynports|force_(downto|upto)|always_(ff|comb|latch)|(full|parallel)_case|nosync|reg|wiretype|enum_(type|value_.*|base_type)|abc9?_.*|module_(src|hdlname)|__proto__)$/;

/** Yosys spells an integer as 32 bits. */
const plain = (value: Constant): Constant =>
  typeof value === 'object' && 'bits' in value && /^[01]{32}$/.test(value.bits) ? parseInt(value.bits, 2) | 0 : value;

/** The attributes that a designer gave; undefined when there are none. */
export function designAttributes(attributes: Attributes | undefined): Attributes | undefined {
  const entries = Object.entries(attributes ?? {}).filter(([name]) => !BOOKKEEPING.test(name));
  return entries.length ? Object.fromEntries(entries.map(([name, value]) => [name, plain(value)])) : undefined;
}
