import { type Bus, type Module, type Shape, isConstant, shapeWidth } from '@gatewright/kernel';
import type { Signal } from './schema.ts';
import { type Scopes, nameOfCell } from './scopes.ts';

type Part = Pick<Signal, 'name' | 'nets' | 'range' | 'enumeration'>;

/** A longer array of words stays one signal. */
const MOST_ELEMENTS = 64;

/** The types of the design's signals and variables. */
export class Types {
  readonly enumerations: Record<string, string>[] = [];
  private readonly indices = new Map<string, number>();
  private readonly shapes = new WeakMap<Module, Map<string, Shape>>();

  declare(module: Module, name: string, shape: Shape): void {
    this.shapes.set(module, (this.shapes.get(module) ?? new Map<string, Shape>()).set(name, shape));
  }

  /** The named nets of a module, down to the fields of records and the words of short arrays. */
  signalsOf(module: Module, scopes: Scopes): Signal[] {
    const named = new Map<string, Bus>();
    // Variables have no labels, and nor have the ports of a netlist that was read.
    for (const cell of module.cells) {
      const name = nameOfCell(cell);
      if (!name || ['instance', 'memory', 'keep'].includes(cell.kind)) continue;
      if (cell.kind !== 'primitive') named.set(name, cell.kind === 'output' ? cell.inputs.value : cell.output);
    }
    for (const { name, nets } of module.labels) named.set(name, nets);
    const ports = scopes.list.map(scope => new Map(scope.module.ports.map(port => [port.name, port])));
    return [...named].flatMap(([path, nets]) => {
      const scope = scopes.ofName(path);
      const name = scope.path ? path.slice(scope.path.length + 1) : path;
      const port = ports[scope.index].get(name);
      const shape = this.shapes.get(scope.module)?.get(name) ?? port?.shape;
      const parts = shape && shapeWidth(shape) === nets.length ? this.split(name, nets, shape) : [{ name, nets }];
      return parts
        .filter(part => !part.nets.every(isConstant))
        .map(part => ({ ...part, scope: scope.index, port: port?.direction }));
    });
  }

  private split(name: string, nets: Bus, shape: Shape): Part[] {
    let end = nets.length;
    const next = (suffix: string, part: Shape): Part[] => {
      const width = shapeWidth(part);
      end -= width;
      return this.split(name + suffix, nets.slice(end, end + width), part);
    };
    if (shape.kind === 'record') return shape.fields.flatMap(field => next(`.${field.name}`, field.shape));
    if (shape.kind === 'enumeration') return [{ name, nets, enumeration: this.enumerationOf(shape) }];
    if (shape.kind !== 'array' || shape.dimensions.length > 1) return [{ name, nets }];
    const [{ left, length, ascending }] = shape.dimensions;
    const indexAt = (i: number): number => (ascending ? left + i : left - i);
    if (shape.element.kind === 'logic') return [{ name, nets, range: [left, indexAt(length - 1)] }];
    if (length > MOST_ELEMENTS) return [{ name, nets }];
    return Array.from({ length }, (_, i) => next(`(${indexAt(i)})`, shape.element)).flat();
  }

  private enumerationOf({ literals, codes, low, high }: Extract<Shape, { kind: 'enumeration' }>): number {
    const entries = literals.map((literal, i) => [codes[i], literal]).slice(low, high + 1);
    const table = Object.fromEntries(entries.filter(([code]) => /^[01]+$/.test(code)));
    const key = JSON.stringify(table);
    const index = this.indices.get(key) ?? this.enumerations.push(table) - 1;
    this.indices.set(key, index);
    return index;
  }
}
