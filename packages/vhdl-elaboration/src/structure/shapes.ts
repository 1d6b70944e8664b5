import type { Dimension, Shape } from '@gatewright/kernel';
import type { Type } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { type RuntimeSubtype, boundsOf } from '../values/subtypes.ts';
import { highOf, lengthOf, lowOf } from '../values/values.ts';

/** The name by which a netlist that is analysed beside the design's packages can find a type. */
function fullName(m: Machine, { home, name }: Type): string {
  const own = `${m.elaboration.run.settings.work.toLowerCase()}.`;
  return home === undefined ? name : `${home.startsWith(own) ? `work.${home.slice(own.length)}` : home}.${name}`;
}

/** Tells the plugins that ask what type a signal or variable has. */
export function announceObject(m: Machine, name: string, subtype: RuntimeSubtype): void {
  const { object } = m.elaboration.request.hooks;
  const shape = object.isUsed() && shapeOf(m, subtype);
  if (shape) object.call(m.module, name, shape);
}

export function shapeOf(m: Machine, subtype: RuntimeSubtype): Shape | undefined {
  const typeName = fullName(m, subtype.type);
  if (subtype.kind === 'other') return undefined;
  if (subtype.kind === 'record') {
    const fields = subtype.fields.flatMap((field, i) => {
      const shape = shapeOf(m, field);
      return shape ? [{ name: subtype.type.fields[i].name, shape }] : [];
    });
    return { kind: 'record', typeName, fields };
  }
  if (subtype.kind === 'array') {
    const dimensions: Dimension[] = [];
    let level: RuntimeSubtype = subtype;
    for (const { type } of subtype.type.indexes) {
      if (level.kind !== 'array') break;
      const bounds = boundsOf(level);
      dimensions.push({
        left: bounds.left,
        length: lengthOf(bounds),
        ascending: bounds.ascending,
        ...(type.kind === 'enumeration' && { indexType: fullName(m, type) }),
      });
      level = level.element;
    }
    const element = shapeOf(m, level);
    return element && { kind: 'array', typeName, dimensions, element };
  }
  const { type } = subtype;
  const [low, high, width] = [lowOf(subtype.range), highOf(subtype.range), m.codec.width(subtype)];
  if (type.kind !== 'enumeration')
    return {
      kind: 'integer',
      typeName,
      width,
      low,
      high,
      ...(type.kind === 'physical' && { unit: type.units[0].name }),
    };
  const { codes } = m.encodings.of(type);
  const [zero, one, floating] = ['0', '1', 'z'].map(code =>
    codes.indexOf(code) >= low && codes.indexOf(code) <= high ? type.literals[codes.indexOf(code)] : undefined,
  );
  if (zero !== undefined && one !== undefined)
    return { kind: 'logic', typeName, zero, one, ...(floating !== undefined && { floating }) };
  return {
    kind: 'enumeration',
    typeName,
    width,
    literals: type.literals,
    codes: codes.map(code => code.replaceAll('u', 'x')),
    low,
    high,
  };
}
