import {
  type Bus,
  type Cell,
  type Module,
  NUMBERED_BITS,
  type Port,
  Refusal,
  type Shape,
  X,
  didYouMean,
  findNamed,
  pinOutputWidth,
  pinOutputs,
  repeat,
} from '@gatewright/kernel';

/** What decides how a value is spelled in bits. */
function encodingOf(shape: Shape): string {
  switch (shape.kind) {
    case 'logic':
      return `${shape.zero} ${shape.one}`.toLowerCase();
    case 'enumeration':
      return shape.literals.map((literal, i) => `${literal.toLowerCase()}=${shape.codes[i]}`).join();
    case 'integer':
      return `${shape.low < 0 ? 'signed' : 'unsigned'} ${shape.width}`;
    case 'array':
      return encodingOf(shape.element);
    case 'record':
      return `(${shape.fields.map(field => `${field.name.toLowerCase()}:${encodingOf(field.shape)}`).join()})`;
  }
}

/** Vectors meet left to left; but the bits `d[0]` to `d[3]` of a netlist meet `d(0 to 3)` by their numbers. */
function isReversed(pin: Port, port: Port): boolean {
  if (port.shape?.kind !== 'array' || port.shape.typeName !== NUMBERED_BITS || pin.shape?.kind !== 'array')
    return false;
  const [{ left, length, ascending }] = pin.shape.dimensions;
  return ascending && length === pin.width && left + length - 1 === port.shape.dimensions[0].left;
}

const bits = (count: number): string => `${count} ${count === 1 ? 'bit' : 'bits'}`;

function disagreement(pin: Port, port: Port, isVhdl: boolean): string | undefined {
  if (pin.direction !== port.direction && (pin.direction !== 'inout' || port.direction !== 'out'))
    return `is \`${pin.direction}\` here, but \`${port.direction}\``;
  if (pin.width !== port.width) return `has ${bits(pin.width)} here, but ${port.width}`;
  if (isVhdl && pin.shape && port.shape && encodingOf(pin.shape) !== encodingOf(port.shape))
    return 'has one type or encoding here, and another';
  return undefined;
}

/** Puts an instance of `child`, which came from `path`, in place of a black box whose pins must agree with its ports. */
export function bindBlackBox(parent: Module, box: Cell<'primitive'>, child: Module, path: string): void {
  const { type, name = type } = box.params;
  const refuse = (message: string, port?: Port, help?: string): never => {
    const related = port?.span && [{ span: port.span, message: 'the port is declared here' }];
    throw new Refusal({ code: 'netlist-port', message, span: box.span ?? parent.span, related, help });
  };
  const pinOf = new Map<Port, Port>();
  for (const pin of box.params.pins) {
    const help = (): string | undefined =>
      didYouMean(
        pin.name,
        child.ports.map(port => port.name),
      );
    const port =
      findNamed(child.ports, pin.name) ??
      refuse(`\`${type}\` in ${path} has no port \`${pin.name}\``, undefined, help());
    const problem = pinOf.has(port)
      ? 'is connected twice here, but is one port'
      : disagreement(pin, port, child.origin?.language === 'vhdl');
    if (problem) refuse(`the port \`${pin.name}\` of \`${type}\` ${problem} in ${path}`, port);
    pinOf.set(port, pin);
  }
  const pins = child.ports.map(port => ({ name: port.name, direction: port.direction, width: port.width }));
  const inputs: Record<string, Bus> = {};
  const instance = parent.add('instance', inputs, { name, module: child.name, pins }, pinOutputWidth(pins), box.span);
  instance.attributes = box.attributes;
  const [before, after] = [pinOutputs(box), pinOutputs(instance)];
  for (const port of child.ports) {
    const pin = pinOf.get(port);
    const driven = after.get(port.name) ?? repeat(X, port.width);
    if (!pin && port.direction === 'in' && port.width)
      refuse(`nothing is connected to the input \`${port.name}\` of \`${type}\` in ${path}`, port);
    const ordered = (bus: Bus): Bus => (pin && isReversed(pin, port) ? bus.toReversed() : bus);
    if (port.direction !== 'out') inputs[port.name] = ordered((pin && box.inputs[pin.name]) ?? driven);
    if (pin && port.direction !== 'in') parent.replace(before.get(pin.name) ?? [], ordered(driven));
  }
  parent.remove(box);
}
