import { type Attributes, type Constant, type Pin, nearestName, pinOutputWidth } from '@gatewright/kernel';
import type { Component, Instance } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import type { Frame } from '../scope/frames.ts';
import { isHardware } from '../values/subtypes.ts';
import { type Placement, connectPins } from './instances.ts';
import type { FormalPort } from './interfaces.ts';
import { genericConstant } from './netlists.ts';
import { shapeOf } from './shapes.ts';

/** A cell of the target's library, in the vendor's spelling. */
export interface LibraryCell {
  readonly name: string;
  readonly pins: readonly Pin[];
  readonly parameters: Attributes;
}

function spelling(
  m: Machine,
  name: string,
  known: readonly string[],
  what: string,
  cell: LibraryCell,
  { span }: Placement,
): string {
  const near = nearestName(name, known);
  return (
    known.find(each => each.toLowerCase() === name.toLowerCase()) ??
    m.refuse({
      code: 'primitive',
      message: `the target's cell ${cell.name} has no ${what} \`${name}\``,
      span,
      help: near ? `did you mean \`${near}\`?` : `its ${what}s are ${known.join(', ')}`,
    })
  );
}

function pinOf(m: Machine, port: FormalPort, cell: LibraryCell | undefined, placement: Placement): Pin {
  const { declaration, direction, subtype } = port;
  const own = { name: declaration.name, direction, width: m.codec.width(subtype), shape: shapeOf(m, subtype) };
  if (!cell) return own;
  const name = spelling(
    m,
    own.name,
    cell.pins.map(pin => pin.name),
    'pin',
    cell,
    placement,
  );
  const pin = cell.pins.find(each => each.name === name) ?? own;
  if (pin.width !== own.width || (pin.direction !== direction && pin.direction !== 'inout'))
    m.refuse({
      code: 'primitive',
      message: `pin ${name} of ${cell.name} is \`${pin.direction}\` with ${pin.width} bits, not \`${direction}\` with ${own.width}`,
      span: declaration.span,
    });
  return pin;
}

/** A component with no entity is a cell of the target's library, or else a black box. */
export function instantiatePrimitive(
  m: Machine,
  instance: Instance,
  component: Component,
  frame: Frame,
  all: readonly FormalPort[],
  placement: Placement,
): void {
  const cell = m.elaboration.libraryCell(component.name);
  if (!cell && !m.elaboration.netlists?.has(component.name))
    m.warn({
      code: 'black-box',
      message: `no entity is found for the component \`${component.name}\`, so it stays a black box`,
      span: instance.span,
      help: 'add the file with its entity to the sources, unless a later tool supplies it',
    });
  const parameters: Record<string, Constant> = {};
  for (const generic of component.generics) {
    const slot = frame.bindings.get(generic);
    const value = slot?.kind === 'slot' ? genericConstant(m, slot.value, generic.subtype.type) : undefined;
    const given = instance.generics.some(each => each.formal === generic);
    const known = Object.keys(cell?.parameters ?? {});
    // A component that the designer declared may list more generics than the cell has, and its defaults count.
    if (
      value === undefined ||
      (cell &&
        !given &&
        (component.span.file.startsWith('<') || !known.some(name => name.toLowerCase() === generic.key)))
    )
      continue;
    parameters[cell ? spelling(m, generic.name, known, 'parameter', cell, placement) : generic.name] = value;
  }
  const isConnected = (port: FormalPort): boolean =>
    port.associations.length > 0 ||
    (port.direction === 'in' && port.initial !== undefined && !component.span.file.startsWith('<'));
  const ports = all.filter(
    port => isHardware(port.subtype) && m.codec.width(port.subtype) && (!cell || isConnected(port)),
  );
  const pins = ports.map(port => pinOf(m, port, cell, placement));
  const params = { type: cell?.name ?? component.name, name: placement.name, pins, parameters, removable: false };
  const primitive = m.module.add('primitive', {}, params, pinOutputWidth(pins), placement.span);
  primitive.attributes = placement.attributes;
  connectPins(m, primitive, new Map(pins.map((pin, i) => [pin.name, ports[i]])));
}
