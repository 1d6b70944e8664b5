import { type Module, type Port, type Shape, shapeWidth } from '@gatewright/kernel';
import { type Namespace, portRange } from '@gatewright/netlist-writing';
import type { Conversions, Scalar } from './conversions.ts';
import { type Entity, pinType } from './instances.ts';
import { genericDeclarations, namesIn, portDeclarations } from './source-clauses.ts';
import { AttributeList, foreignName, indented, interfaceList, portNames, quoted, vhdlNames } from './spelling.ts';

export interface WrapperParts {
  readonly name: string;
  readonly context: readonly string[];
  readonly support: string;
  readonly core: Entity;
  readonly conversions: Conversions;
  /** Whether the netlist has storage, so that the order of input changes matters and outputs come late. */
  readonly takesTime: boolean;
}

const LOGIC: Shape = { kind: 'logic', typeName: 'ieee.std_logic_1164.std_ulogic', zero: "'0'", one: "'1'" };

/** The shape of a port that was not declared in VHDL. */
function plainShape(port: Port): Shape {
  const { width } = port;
  const dimensions = [{ left: width - 1, length: width, ascending: false }];
  return width === 1 && !portRange(port)
    ? LOGIC
    : { kind: 'array', typeName: 'std_logic_vector', dimensions, element: LOGIC };
}

/** Such a port keeps its range, where a `std_logic_vector` can have it. */
function plainType(port: Port): string {
  const range = portRange(port);
  if (!range || Math.min(range.left, range.right) < 0) return pinType(port.width, plainShape(port) !== LOGIC);
  return `std_logic_vector(${range.left} ${range.left < range.right ? 'to' : 'downto'} ${range.right})`;
}

/** Some ports laid out in one vector, the first in the highest bits. */
function layout(ports: readonly Port[]): { width: number; fields: { port: Port; low: number }[] } {
  const width = ports.reduce((sum, port) => sum + port.width, 0);
  let low = width;
  return { width, fields: ports.map(port => ({ port, low: (low -= port.width) })) };
}

/**
 * The top entity as it was declared, around the netlist. The user's names can hide any other, so the architecture
 * mentions nothing but its own names and the two units that it is given.
 */
class Wrapper {
  private readonly declared: boolean;
  private readonly plainNames: ReadonlyMap<string, string>;
  private readonly generics: string[];
  private readonly ports: string[];
  private readonly names: Namespace;
  private readonly position: string;
  private readonly indexes: string[] = [];
  private readonly declarations: string[] = [];
  private readonly statements: string[] = [];
  private readonly portMap: string[] = [];

  constructor(
    private readonly module: Module,
    private readonly parts: WrapperParts,
  ) {
    const { origin } = module;
    this.declared = origin?.portClause !== undefined;
    this.plainNames = portNames(this.declared ? [] : module.ports.map(port => port.name));
    this.generics = origin ? genericDeclarations(origin) : [];
    this.ports =
      origin && this.declared
        ? portDeclarations(origin)
        : module.ports.map(port => `${this.nameOf(port)} : ${port.direction} ${plainType(port)}`);
    const taken = namesIn([...this.generics, ...this.ports].join('\n'));
    this.names = vhdlNames([...taken, 'ieee', 'std', parts.name, parts.support, parts.core.name]);
    this.position = this.names.claim('position');
  }

  text(): string {
    const { module, parts, names, portMap } = this;
    const attributes = new AttributeList(names);
    for (const port of module.ports) attributes.add(port.attributes, this.nameOf(port), 'signal');
    this.addInputs();
    this.addOutputs();
    const ports = portMap.length ? ` port map (\n  ${portMap.join(',\n  ')}\n)` : '';
    this.statements.push(`${names.claim('core')} : entity ${parts.core.name}${ports};`);
    const context = this.declared ? parts.context : [...parts.context, 'library ieee;', 'use ieee.std_logic_1164.all;'];
    return `${context.map(clause => `${clause}\n`).join('')}
entity ${parts.name} is
${indented([...interfaceList('generic', this.generics), ...interfaceList('port', this.ports), ...attributes.lines])}end;

use work.${parts.support}, work.${parts.core.name};

architecture ${foreignName(module.origin?.architecture ?? 'netlist')} of ${parts.name} is
${indented(this.declarations)}begin
${indented(this.statements)}end;
`;
  }

  private nameOf({ name }: Port): string {
    return this.plainNames.get(name) ?? foreignName(name);
  }

  private vector(width: number): string {
    return `${this.parts.support}.nets(${width - 1} downto 0)`;
  }

  private signal(wanted: string, width: number): string {
    const name = this.names.claim(wanted);
    this.declarations.push(`signal ${name} : ${this.vector(width)};`);
    return name;
  }

  private addInputs(): void {
    const { support, core, conversions, takesTime } = this.parts;
    const { width, fields } = layout(this.module.ports.filter(port => port.direction !== 'out' && port.width));
    if (!width) return;
    const [inputs, bits] = [this.signal('inputs', width), this.names.claim('bits')];
    let sampled = inputs;
    if (takesTime) {
      sampled = this.signal('sampled', width);
      const staggered = this.signal('staggered', width);
      this.statements.push(
        `${support}.stagger(${sampled}, ${staggered});`,
        `-- One more delta cycle lets an earlier clock edge reach the registers first.\n${inputs} <= ${staggered};`,
      );
    }
    const statements = this.convert(
      fields,
      (shape, value, slice) => `${bits}${slice} := ${support}.${conversions.functionFor('encode', shape)}(${value});`,
    );
    const wakers = fields.map(({ port }) => this.nameOf(port));
    this.addProcess(wakers, [`variable ${bits} : ${this.vector(width)};`], [...statements, `${sampled} <= ${bits};`]);
    this.connect(fields, core.inward, inputs);
  }

  private addOutputs(): void {
    const { support, core, conversions, takesTime } = this.parts;
    const { width, fields } = layout(this.module.ports.filter(port => port.direction !== 'in'));
    if (!fields.length) return;
    const outputs = this.signal('outputs', width);
    const delay = takesTime ? ` after ${support}.instant` : '';
    const statements = this.convert(
      fields,
      (shape, value, slice) =>
        `${value} <= ${support}.${conversions.functionFor('decode', shape)}(${outputs}${slice})${delay};`,
    );
    this.addProcess([outputs], [], statements);
    this.connect(fields, core.outward, outputs);
  }

  private addProcess(wakers: string[], variables: string[], statements: string[]): void {
    const declarations = indented([...variables, `variable ${this.position} : ${this.parts.support}.bit_count;`]);
    this.statements.push(`process (${wakers.join(', ')})\n${declarations}begin\n${indented(statements)}end process;`);
  }

  private connect(fields: { port: Port; low: number }[], formals: ReadonlyMap<string, string>, vector: string): void {
    for (const { port, low } of fields) {
      const range = port.width > 1 ? `${low + port.width - 1} downto ${low}` : low;
      if (port.width) this.portMap.push(`${formals.get(port.name)} => ${vector}(${range})`);
    }
  }

  /** Statements that visit each scalar of the ports with its slice of their vector. */
  private convert(
    fields: { port: Port; low: number }[],
    move: (shape: Scalar, value: string, slice: string) => string,
  ): string[] {
    const { position, indexes } = this;
    const visit = (shape: Shape, value: string, depth: number): string[] => {
      if (shape.kind === 'record')
        return shape.fields.flatMap(field => visit(field.shape, `${value}.${foreignName(field.name)}`, depth));
      if (shape.kind !== 'array') {
        const width = shapeWidth(shape);
        return [
          `${position} := ${position} - ${width};`,
          move(shape, value, `(${position} + (${width - 1}) downto ${position})`),
        ];
      }
      // The port's own range serves whatever its index type, and when it is unconstrained.
      const own = shape.dimensions.map((_, i) => (indexes[depth + i] ??= this.names.claim('index')));
      return own.reduceRight(
        (body, index, i) => [`for ${index} in ${value}'range(${i + 1}) loop\n${indented(body)}end loop;`],
        visit(shape.element, `${value}(${own.join(', ')})`, depth + own.length),
      );
    };
    return fields.flatMap(({ port, low }) => {
      const shape = (this.declared && port.shape) || plainShape(port);
      const check = `${this.parts.support}.check_width(${quoted(port.name)}, ${position}, ${low});`;
      return [
        `${position} := ${low + port.width};`,
        ...visit(shape, this.nameOf(port), 0),
        ...(shape.kind === 'array' || shape.kind === 'record' ? [check] : []),
      ];
    });
  }
}

export const wrapperText = (module: Module, parts: WrapperParts): string => new Wrapper(module, parts).text();
