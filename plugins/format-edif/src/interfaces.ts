import type { Attributes, Direction } from '@gatewright/kernel';
import { type WrittenCell, type WrittenPort, portRange } from '@gatewright/netlist-writing';
import { identifiers, nameDefinition, properties, quoted } from './spelling.ts';

const DIRECTIONS = { in: 'INPUT', out: 'OUTPUT', inout: 'INOUT' };

interface EdifPort {
  readonly identifier: string;
  readonly direction: Direction;
  /** The indexes of a bus's first and last members. */
  readonly range: { left: number; right: number } | undefined;
  readonly attributes?: Attributes | undefined;
}

const widthOf = ({ range }: EdifPort): number => (range ? Math.abs(range.left - range.right) + 1 : 1);

/** A cell as its instances see it. */
export class Interface {
  private readonly ports = new Map<string, EdifPort>();
  private readonly names = identifiers();

  constructor(
    readonly name: string,
    readonly identifier: string,
    readonly library: string,
  ) {}

  addPorts(ports: readonly WrittenPort[]): void {
    for (const { name, port } of ports) {
      const { direction, attributes } = port;
      this.ports.set(name, { identifier: this.names.claim(name), direction, range: portRange(port), attributes });
    }
  }

  /** A primitive has every pin that one of its instances uses, as wide as the widest use. */
  addPinsOf({ pins }: WrittenCell): void {
    for (const [name, direction, { length }] of pins) {
      const known = this.ports.get(name);
      if (length <= (known ? widthOf(known) : 0)) continue;
      const range = length > 1 ? { left: length - 1, right: 0 } : undefined;
      this.ports.set(name, { identifier: known?.identifier ?? this.names.claim(name), direction, range });
    }
  }

  /** Member 0 of a bus is its highest bit. */
  member(name: string, bit: number): string {
    const port = this.ports.get(name);
    if (!port) throw new Error(`${this.name} has no port ${name}`);
    return port.range ? `(member ${port.identifier} ${widthOf(port) - 1 - bit})` : port.identifier;
  }

  /** The cell's definition, with `contents` after its interface. */
  definition(contents = ''): string {
    const ports = [...this.ports].map(([name, port]) => {
      const { identifier, range } = port;
      const definition = range
        ? `(array (rename ${identifier} ${quoted(`${name}[${range.left}:${range.right}]`)}) ${widthOf(port)})`
        : nameDefinition(identifier, name);
      return `\n          (port ${definition} (direction ${DIRECTIONS[port.direction]})${properties(port.attributes)})`;
    });
    return `    (cell ${nameDefinition(this.identifier, this.name)} (cellType GENERIC)
      (view netlist (viewType NETLIST)
        (interface${ports.join('')})${contents}))\n`;
  }
}
