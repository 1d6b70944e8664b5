import { type Attributes, type CellOf, type Constant, type Pin, type Span, pinOutputWidth } from '@gatewright/kernel';
import type { Binding, Entity, Type } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import type { Frame } from '../scope/frames.ts';
import { isHardware } from '../values/subtypes.ts';
import { type Value, isComposite, isStatic } from '../values/values.ts';
import { constantOf } from './attributes.ts';
import type { Placement } from './instances.ts';
import type { FormalPort } from './interfaces.ts';
import { shapeOf } from './shapes.ts';

/** The netlists among the sources. An instance of one is a `primitive` cell until it is linked. */
export interface Netlists {
  has(name: string): boolean;
  ports(name: string, span: Span): readonly Pin[] | undefined;
  /** Whether one takes the place of the entity's architecture. */
  replaces(entity: string, architecture: string | undefined, span: Span): boolean;
}

const spelled = (value: Value): string =>
  isComposite(value) ? `(${value.elements.map(spelled).join(', ')})` : `${value}`;

/** A generic's value in a netlist's terms. A record or an array of numbers is text, which tells two values apart. */
export const genericConstant = (m: Machine, value: Value, type: Type): Constant | undefined =>
  constantOf(m, value, type) ?? (isStatic(value) ? spelled(value) : undefined);

export function genericValues(m: Machine, entity: Entity, frame: Frame): Attributes {
  const values: Record<string, Constant> = {};
  for (const generic of entity.generics) {
    const slot = frame.bindings.get(generic);
    const value = slot?.kind === 'slot' ? genericConstant(m, slot.value, generic.subtype.type) : undefined;
    if (value !== undefined) values[generic.name] = value;
  }
  return values;
}

/** An instance of an entity whose architecture is a netlist; undefined for any other. */
export function addNetlistInstance(
  m: Machine,
  { entity, architecture }: Binding,
  frame: Frame,
  ports: readonly FormalPort[],
  { name, span, attributes }: Placement,
): CellOf<'primitive'> | undefined {
  if (!m.elaboration.netlists?.replaces(entity.name, architecture, span)) return undefined;
  if (entity.specialised)
    m.refuse({
      code: 'netlist-generic',
      message: `\`${entity.name}\` has a generic type, subprogram or package, so a netlist cannot stand in for it`,
      span,
    });
  const pins = ports
    .filter(({ subtype }) => isHardware(subtype) && m.codec.width(subtype))
    .map(({ declaration, direction, subtype }) => ({
      name: declaration.name,
      direction,
      width: m.codec.width(subtype),
      shape: shapeOf(m, subtype),
    }));
  const params = { type: entity.name, name, pins, parameters: genericValues(m, entity, frame), removable: false };
  const cell = m.module.add('primitive', {}, params, pinOutputWidth(pins), span);
  cell.attributes = attributes;
  return cell;
}
