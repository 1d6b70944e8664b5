import { type Bus, type Net, X, bitAt } from '@gatewright/kernel';
import type { Subprogram } from '@gatewright/vhdl-analysis';
import { type CallSite, homeOf, invoke } from '../expressions/calls.ts';
import type { ResolutionMethod } from '../hooks.ts';
import type { Machine } from '../machine.ts';
import { subtypeOf } from '../scope/subtypes.ts';
import { drive } from '../statements/processes.ts';
import type { Driver, Signal } from '../storage/signals.ts';
import { type RuntimeSubtype, boundsOf, constrainedBy, defaultValue } from '../values/subtypes.ts';
import { arrayOf, boundsFrom, lengthOf } from '../values/values.ts';
import { isTrue } from './attributes.ts';
import { announceObject } from './shapes.ts';

/** A stretch of a signal's bits that is resolved as one. */
interface Unit {
  readonly lowest: number;
  readonly width: number;
  readonly subtype: RuntimeSubtype;
}

function unitsOf(m: Machine, subtype: RuntimeSubtype, lowest = 0, units: Unit[] = []): Unit[] {
  if (subtype.resolution || subtype.kind === 'scalar' || subtype.kind === 'other')
    units.push({ lowest, width: m.codec.width(subtype), subtype });
  else
    for (const part of subtype.kind === 'record'
      ? subtype.fields.toReversed()
      : new Array<RuntimeSubtype>(lengthOf(boundsOf(subtype))).fill(subtype.element)) {
      unitsOf(m, part, lowest, units);
      lowest += m.codec.width(part);
    }
  return units;
}

function canFloat(m: Machine, subtype: RuntimeSubtype): boolean {
  if (subtype.kind === 'array') return canFloat(m, subtype.element);
  return subtype.type.kind === 'enumeration' && m.encodings.of(subtype.type).codes.some(code => code.includes('z'));
}

/** How a unit's drivers combine: by a method that the netlist has, or else by its function. */
function methodOf(m: Machine, subtype: RuntimeSubtype): ResolutionMethod | 'none' | Subprogram {
  const { resolution } = subtype;
  if (!resolution) return 'none';
  return m.elaboration.treatmentOf(resolution).resolution ?? (canFloat(m, subtype) ? 'three-state' : resolution);
}

function callResolution(m: Machine, callee: Subprogram, { subtype }: Unit, words: readonly Bus[], signal: Signal): Bus {
  const call: CallSite = { kind: 'call', callee, associations: [], receiver: undefined, span: signal.declaration.span };
  let result: Bus = [];
  drive(m, () =>
    m.within(signal.frame, () => {
      const home = homeOf(m, call);
      const parameter = m.within(home, () => subtypeOf(m, callee.parameters[0].subtype));
      const bounds =
        parameter.kind === 'array'
          ? boundsFrom(parameter.index.left, words.length, parameter.index.ascending)
          : undefined;
      const values = arrayOf(
        words.map(word => m.codec.decode(word, subtype)),
        bounds,
      );
      result = m.codec.encode(invoke(m, call, [m.slot(values, constrainedBy(parameter, values))], home), subtype);
    }),
  );
  return result;
}

function resolveShared(m: Machine, signal: Signal, value: Net[]): void {
  const given = signal.drivers.map(({ bits, nets }) => new Map(bits.map((bit, i) => [bit, nets[i]])));
  const owners: number[][] = value.map(() => []);
  for (const [i, { bits }] of signal.drivers.entries()) for (const bit of bits) owners[bit].push(i);
  const groups = new Map<string, { method: ResolutionMethod | 'none'; drivers: number[]; bits: number[] }>();
  for (const unit of unitsOf(m, signal.subtype)) {
    const bits = Array.from({ length: unit.width }, (_, i) => unit.lowest + i).filter(bit => owners[bit].length > 1);
    const method = bits.length ? methodOf(m, unit.subtype) : 'none';
    if (typeof method !== 'string' && bits.length === unit.width) {
      const words = owners[bits[0]].map(driver => bits.map(bit => given[driver].get(bit) ?? X));
      for (const [i, net] of callResolution(m, method, unit, words, signal).entries()) value[bits[i]] = net;
    } else
      for (const bit of bits) {
        const group = { method: typeof method === 'string' ? method : 'none', drivers: owners[bit], bits: [] };
        const key = `${group.method} ${group.drivers}`;
        if (!groups.has(key)) groups.set(key, group);
        groups.get(key)?.bits.push(bit);
      }
  }
  for (const { method, drivers, bits } of groups.values()) {
    const places = drivers.map(driver => signal.drivers[driver].span ?? null);
    const inputs = { drivers: drivers.flatMap(driver => bits.map(bit => given[driver].get(bit) ?? X)) };
    const cell = m.module.add(
      'resolve',
      inputs,
      { name: signal.name, method, places },
      bits.length,
      places.at(-1) ?? signal.declaration.span,
    );
    for (const [i, bit] of bits.entries()) value[bit] = cell.output[i];
  }
}

const isBidirectional = ({ declaration }: Signal): boolean => declaration.mode === 'inout';

/** What a signal's undriven bits hold: its initial value, or nothing at all on a port that the outside may drive. */
function fillUndriven(m: Machine, signal: Signal, value: Net[], count: number): void {
  const { declaration, subtype, explicit } = signal;
  m.builder.span = declaration.span;
  const floats = explicit !== undefined && canFloat(m, subtype) ? m.codec.encode(explicit, subtype) : undefined;
  const initial = m.codec.spell(explicit ?? defaultValue(subtype), subtype);
  for (let bit = 0; bit < value.length; bit++)
    if (value[bit] < 0)
      value[bit] = isBidirectional(signal) ? m.codec.floating : (floats?.[bit] ?? bitAt(initial, bit));
  const matters =
    declaration.role === 'port'
      ? declaration.mode === 'out' || declaration.mode === 'buffer'
      : signal.value !== undefined;
  if (count === value.length && explicit === undefined && matters && signal.labelled && !m.elaboration.errors)
    m.warn({
      code: 'undriven',
      message: `nothing drives \`${declaration.name}\`, so it keeps its default value`,
      span: declaration.span,
    });
}

function drivenValue(m: Machine, signal: Signal, drivers: readonly Driver[]): Bus {
  const width = signal.driven.output.length;
  if (drivers.length === 1 && drivers[0].bits.length === width) return drivers[0].nets;
  const value = new Array<Net>(width).fill(-1);
  let [undriven, shared] = [width, false];
  for (const { bits, nets } of drivers)
    for (const [i, bit] of bits.entries()) {
      if (value[bit] < 0) undriven--;
      else shared = true;
      value[bit] = nets[i];
    }
  if (shared) resolveShared(m, signal, value);
  if (undriven) fillUndriven(m, signal, value, undriven);
  return value;
}

const KEEPS = ['keep', 'syn_keep', 'dont_touch'];

/** Connects a signal to its drivers, once every statement of the module has been elaborated. */
export function finishSignal(m: Machine, signal: Signal): void {
  const { name, nets, driven, drivers, attributes, declaration } = signal;
  if (!nets.length) return;
  if (declaration.mode !== 'in' || drivers.length) driven.inputs.value = drivenValue(m, signal, drivers);
  // An unresolved port that is driven from within has no other source.
  if (isBidirectional(signal) && !unitsOf(m, signal.subtype).some(unit => unit.subtype.resolution))
    for (const { bits } of drivers)
      m.module.replace(
        bits.map(bit => nets[bit]),
        bits.map(bit => driven.output[bit]),
      );
  if (signal.labelled) {
    m.module.labels.push({ name, nets, attributes });
    announceObject(m, name, signal.subtype);
  }
  if (attributes && KEEPS.some(key => isTrue(attributes[key])))
    m.module.add('keep', { value: nets }, { name }, 0, declaration.span);
}
