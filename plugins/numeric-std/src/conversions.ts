import { type BuiltIn, type Edition, type Value, arrayOf } from '@gatewright/vhdl-elaboration';
import {
  type Entry,
  STRIPPERS,
  areSpoilt,
  ascending,
  declareFunction,
  elementsOf,
  integerBus,
  isMetavalue,
  lengthOf,
  nullVector,
  staticArgument,
  toInteger,
  toZeroOne,
} from '@gatewright/vhdl-vectors';
import { type NumericType, integerTypeOf } from './numeric-type.ts';

/** Moves elements as they are, so that 'Z' and '-' survive. A signed vector keeps its leftmost one. */
function resized({ logic, signed }: NumericType, vector: Value, size: number): Value {
  if (size === 0) return nullVector();
  const elements = elementsOf(vector);
  const fill = signed && elements.length > 0 ? elements[0] : logic.zero;
  if (size >= elements.length) return arrayOf(new Array<Value>(size - elements.length).fill(fill).concat(elements));
  const kept = elements.slice(elements.length - size);
  if (signed) kept[0] = fill;
  return arrayOf(kept);
}

/** `name`, which makes a vector of an integer, in a given size or that of another vector. */
export function* fromInteger(numeric: NumericType, name: string, result: string, edition: Edition): Iterable<Entry> {
  const { type, logic } = numeric;
  const arg = `arg : ${integerTypeOf(numeric)}`;
  yield declareFunction(name, `${arg}; size : natural`, result, (args, call) =>
    logic.vector(integerBus(args[0], call.checkWidth(staticArgument(args, 1, call)), call)),
  );
  if (edition === '08')
    yield declareFunction(name, `${arg}; size_res : ${type}`, result, ([value, model], call) =>
      logic.vector(integerBus(value, lengthOf(model), call)),
    );
}

export function* resizing(numeric: NumericType, edition: Edition): Iterable<Entry> {
  const { type, logic, signed } = numeric;
  yield declareFunction('resize', `arg : ${type}; new_size : natural`, type, (args, call) =>
    resized(numeric, args[0], call.checkWidth(staticArgument(args, 1, call))),
  );
  if (edition === '08')
    yield declareFunction('resize', `arg, size_res : ${type}`, type, ([arg, model]) =>
      resized(numeric, arg, lengthOf(model)),
    );
  yield declareFunction('to_integer', `arg : ${type}`, integerTypeOf(numeric), ([arg], call) => {
    const bus = logic.bus(arg);
    return areSpoilt(bus) ? 0 : toInteger(bus, signed, call);
  });
}

export function* metavalueHandling({ type }: NumericType, edition: Edition): Iterable<Entry> {
  const toZeroOrOne: BuiltIn = ([s, xmap]) => (lengthOf(s) ? arrayOf(toZeroOne(s, xmap)) : nullVector());
  yield declareFunction(
    'to_01',
    `s : ${type}; xmap : ${edition === '08' ? 'std_ulogic' : 'std_logic'} := '0'`,
    type,
    toZeroOrOne,
  );
  if (edition !== '08') return;
  for (const { name, strip } of STRIPPERS)
    yield declareFunction(name, `s : ${type}`, type, ([s]) => ascending(elementsOf(s).map(strip)));
  yield declareFunction('is_x', `s : ${type}`, 'boolean', ([s]) => Number(elementsOf(s).some(isMetavalue)));
}
