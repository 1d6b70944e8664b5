import { type BuiltInCall, type Value, textOf } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  type Notation,
  RADIXES,
  type Radix,
  STD_ULOGIC,
  type Scanned,
  asArray,
  declareAliases,
  declareFunction,
  declareToString,
  isMetavalue,
  refuseText,
  scanDigits,
  spellDigits,
  vectorText,
} from '@gatewright/vhdl-vectors';
import { declareSized } from './conversions.ts';
import { type FixedType, type Range, placed, widthOf } from './fixed.ts';

const rangeIn = (value: Value): Range => ({ high: asArray(value).bounds.left, low: asArray(value).bounds.right });

/** The least range of whole digits that holds a range and the units' place. */
const inDigits = ({ high, low }: Range, { digitWidth }: Radix): Range => ({
  high: Math.ceil((Math.max(high, 0) + 1) / digitWidth) * digitWidth - 1,
  low: Math.floor(Math.min(low, 0) / digitWidth) * digitWidth,
});

function spell(value: Value, signed: boolean, radix: Radix): string | undefined {
  const { elements } = asArray(value);
  if (elements.length === 0) return '';
  const range = rangeIn(value);
  const padded = inDigits({ high: range.high, low: Math.min(range.low, -1) }, radix);
  const last = elements[elements.length - 1];
  const all = [
    ...new Array<Value>(padded.high - range.high).fill(signed ? elements[0] : STD_ULOGIC.zero),
    ...elements,
    ...new Array<Value>(range.low - padded.low).fill(isMetavalue(last) ? last : STD_ULOGIC.zero),
  ];
  const digits = spellDigits(all, { logic: STD_ULOGIC, signed }, radix);
  const point = (padded.high + 1) / radix.digitWidth;
  return digits && `${digits.slice(0, point)}.${digits.slice(point)}`;
}

function scan(text: string, range: Range, signed: boolean, radix: Radix): Scanned {
  const padded = radix.digitWidth === 1 ? range : inDigits(range, radix);
  const scanned = scanDigits(text, widthOf(padded), { logic: STD_ULOGIC, signed }, radix, padded.high + 1);
  if ('fault' in scanned) return scanned;
  const { rest } = scanned;
  const elements = scanned.elements.slice(padded.high - range.high, padded.high - range.low + 1);
  const fill = signed ? elements[0] : STD_ULOGIC.zero;
  const fits = scanned.elements.slice(0, padded.high - range.high).every(element => element === fill);
  return fits ? { rest, elements } : { rest, fault: `the value does not fit ${range.high} downto ${range.low}` };
}

/** The range that a text's digits and point give it. */
function rangeOfText(text: string, { digitWidth }: Radix): Range {
  const [whole, fraction = ''] = text.replace(/[_\s]/g, '').split('.');
  return { high: whole.length * digitWidth - 1, low: 0 - fraction.length * digitWidth };
}

function* fromStrings(fixed: FixedType, radix: Radix): Iterable<Entry> {
  const { type, signed } = fixed;
  const name = `from_${radix.prefix}string`;
  const parameter = `${radix.prefix || 'b'}string : string`;
  const parse = (string: Value, range: Range | undefined, call: BuiltInCall): Value => {
    const text = textOf(string) ?? refuseText(call, 'the string depends on signals');
    range ??= rangeOfText(text, radix);
    const scanned = scan(text, range, signed, radix);
    return 'fault' in scanned
      ? refuseText(call, `in "${text}", ${scanned.fault}`)
      : placed(scanned.elements, range.low);
  };
  yield* declareSized(fixed, name, [parameter, ''], ([string], range, _, call) => parse(string, range, call));
  yield declareFunction(name, parameter, type, ([string], call) => parse(string, undefined, call));
  const aliases = [`from_${radix.name}_string`, ...(radix.prefix ? [] : ['from_bstring'])];
  for (const size of ['', ', integer, integer', `, ${type}`])
    yield* declareAliases(aliases, name, `string${size} return ${type}`);
}

export function* text(fixed: FixedType): Iterable<Entry> {
  const { type, signed } = fixed;
  const notation: Notation = {
    type,
    spell: (value, radix) => spell(value, signed, radix),
    scan: (line, target, radix) => scan(line, rangeIn(target), signed, radix),
  };
  yield declareToString(notation, RADIXES[0]);
  yield* vectorText(notation);
  for (const radix of RADIXES) yield* fromStrings(fixed, radix);
}
