import type { Type } from '@gatewright/vhdl-analysis';
import { stepsThrough } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { either, merge } from './merging.ts';
import { type Step, conditionalOffsets, frozen, partAt, typeAfter } from './steps.ts';
import { type ArrayValue, type RecordValue, type Value, isComposite } from './values.ts';

const NOBODY = {};
/** Copying an array is this much faster than looking at its elements. */
const COPIES_PER_VISIT = 8;

function place(node: ArrayValue | RecordValue, offset: number, length: number | undefined, part: Value): void {
  if (length === undefined) node.elements[offset] = part;
  else for (let i = 0; i < length; i++) node.elements[offset + i] = isComposite(part) ? part.elements[i] : part;
}

/**
 * `whole` with the part at the end of `steps` replaced. A composite is changed in place only when `owner`, its slot or
 * its parent, is the one that copied it and nothing has read it whole since, so filling a table takes linear time.
 */
export function updated(
  m: Machine,
  whole: Value,
  owner: object,
  type: Type,
  steps: readonly Step[],
  part: Value,
  from = 0,
): Value {
  if (from === steps.length) return part;
  if (!isComposite(whole)) return whole;
  if (whole.owner !== owner) m.elaboration.steps += stepsThrough(whole) / COPIES_PER_VISIT;
  const node = whole.owner === owner ? whole : { ...whole, elements: whole.elements.slice(), owner };
  const step = steps[from];
  const { at, length } = step;
  if (typeof at === 'number') {
    const last = from === steps.length - 1;
    place(
      node,
      at,
      length,
      last ? part : updated(m, partAt(node, at, length), node, typeAfter(type, step), steps, part, from + 1),
    );
    return node;
  }
  const partsType = typeAfter(type, step);
  for (const [condition, offset] of conditionalOffsets(m.builder, step)) {
    const before = frozen(partAt(node, offset, length));
    const after = updated(m, before, NOBODY, partsType, steps, part, from + 1);
    place(node, offset, length, frozen(merge(m, either(m.builder, condition), [frozen(after), before], partsType)));
  }
  return node;
}
