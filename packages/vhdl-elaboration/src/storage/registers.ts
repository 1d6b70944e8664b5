import { type CellOf, type Span, X, repeat } from '@gatewright/kernel';
import type { ObjectDeclaration } from '@gatewright/vhdl-analysis';
import { checkWidth } from '../limits.ts';
import type { Machine } from '../machine.ts';
import { hasUserEncoding } from '../structure/attributes.ts';
import { announceObject } from '../structure/shapes.ts';
import { type RuntimeSubtype, defaultValue, isHardware } from '../values/subtypes.ts';
import type { Slot, Value } from '../values/values.ts';
import { powerUpOf } from './signals.ts';

/** A variable that keeps its value from one run of its process to the next. Inference decides whether that is storage. */
export interface Register {
  readonly slot: Slot;
  readonly initial: Value;
  readonly driver: CellOf<'driver'> | undefined;
}

export function newRegister(
  m: Machine,
  name: string,
  subtype: RuntimeSubtype,
  explicit: Value | undefined,
  span: Span,
): Slot {
  const initial = explicit ?? defaultValue(subtype);
  let [driver, value]: [CellOf<'driver'> | undefined, Value] = [undefined, initial];
  if (isHardware(subtype)) {
    const width = m.codec.width(subtype);
    checkWidth(m, 'signalWidth', name, width);
    const params = { name, variable: true, ...powerUpOf(m, subtype, explicit), hints: [] };
    driver = m.module.add('driver', { value: repeat(X, width), hinted: [] }, params, width, span);
    announceObject(m, name, subtype);
    if (hasUserEncoding(m, subtype)) driver.attributes = { enum_encoding: true };
    value = m.codec.decode(m.module.add('hold', { of: driver.output }, {}, width, span).output, subtype);
  } else
    value = m.unknowable(
      `\`${name}\` is read before it is assigned, so it needs storage, but type \`${subtype.type.name}\` has no hardware form`,
      span,
    );
  // Born before every scope, so that each of them logs it.
  const slot: Slot = { kind: 'slot', value, subtype, birth: 0 };
  m.registers.set(slot, { slot, initial, driver });
  return slot;
}

/** A variable of a process. */
export function processVariable(
  m: Machine,
  object: ObjectDeclaration,
  subtype: RuntimeSubtype,
  explicit: Value | undefined,
): Slot {
  return newRegister(m, m.prefix + object.name, subtype, explicit, object.span);
}
