import { type Net, type Pin, type Port, isConstant } from '@gatewright/kernel';
import type { Connection, Instance } from '@gatewright/netlist-writing';
import type { Signals } from './signals.ts';
import { constant, constantType, foreignName, indented, interfaceList } from './spelling.ts';

/** A written module. An `inout` port is two: what the wire carries, and what the module drives onto it. */
export interface Entity {
  readonly name: string;
  readonly inward: ReadonlyMap<string, string>;
  readonly outward: ReadonlyMap<string, string>;
}

/** A library cell whose model is in the file. */
export interface Model {
  readonly name: string;
  /** The pins that change its state at once. */
  readonly controls: readonly string[];
}

export const pinType = (width: number, isVector = width > 1): string =>
  isVector ? `std_logic_vector(${width - 1} downto 0)` : 'std_logic';

const associations = (formal: string, actuals: readonly string[], isVector = actuals.length > 1): string[] =>
  actuals.map((actual, bit) => `${formal}${isVector ? `(${bit})` : ''} => ${actual}`);

const map = (keyword: string, elements: readonly string[]): string =>
  elements.length ? ` ${keyword} map (${elements.join(', ')})` : '';

export function moduleInstance(signals: Signals, { connections }: Instance, label: string, entity: Entity): string {
  const ports = connections.flatMap(({ pin, inward, outward }) => [
    ...associations(entity.inward.get(pin.name) ?? '', inward.map(signals.raw)),
    ...associations(entity.outward.get(pin.name) ?? '', outward.map(signals.raw)),
  ]);
  return `${label} : entity work.${entity.name}${map('port', ports)};`;
}

function inoutWire(signals: Signals, inward: Net, outward: Net): string {
  const wire = signals.declare(`${signals.signal(outward)}_pin`, 'std_logic');
  if (!isConstant(inward)) signals.statements.push(`${wire} <= weakened(${signals.raw(inward)});`);
  signals.statements.push(`${signals.signal(outward)} <= strong_part(${wire});`);
  return wire;
}

function actuals(signals: Signals, { pin, inward, outward }: Connection, isControl: boolean): string[] {
  if (pin.direction === 'inout') return outward.map((net, bit) => inoutWire(signals, inward[bit], net));
  if (pin.direction === 'out') return outward.map(net => signals.target(net));
  return inward.map(net => (isControl && !isConstant(net) ? signals.settled(net) : signals.raw(net)));
}

const genericMap = ({ parameters }: Instance): string =>
  map(
    'generic',
    Object.entries(parameters).map(([name, value]) => `${foreignName(name)} => ${constant(value)}`),
  );

export function cellInstance(signals: Signals, instance: Instance, label: string, model: Model): string {
  const ports = instance.connections.flatMap(connection => {
    const { name } = connection.pin;
    return associations(foreignName(name), actuals(signals, connection, model.controls.includes(name)));
  });
  return `${label} : entity work.${model.name}${genericMap(instance)}${map('port', ports)};`;
}

const isVector = (pin: Pin & Pick<Port, 'shape'>): boolean => pin.width > 1 || pin.shape?.kind === 'array';

/**
 * A component with no entity. Each instance has a block and a declaration of its own, since generics may size its
 * ports. Any of its inputs may be a clock, so all of them wait until they have settled.
 */
export function blackBoxInstance(signals: Signals, instance: Instance, label: string, attributes: string[]): string {
  const { connections, parameters } = instance;
  const component = foreignName(instance.type);
  const generics = Object.entries(parameters).map(([name, value]) => `${foreignName(name)} : ${constantType(value)}`);
  const pins = connections.map(
    ({ pin }) => `${foreignName(pin.name)} : ${pin.direction} ${pinType(pin.width, isVector(pin))}`,
  );
  const ports = connections.flatMap(connection =>
    associations(foreignName(connection.pin.name), actuals(signals, connection, true), isVector(connection.pin)),
  );
  const lists = indented([...interfaceList('generic', generics), ...interfaceList('port', pins)]);
  return `${signals.names.claim(`${label}_block`)} : block
${indented([`component ${component}\n${lists}end component;`, ...attributes])}begin
  ${label} : ${component}${genericMap(instance)}${map('port', ports)};
end block;`;
}
