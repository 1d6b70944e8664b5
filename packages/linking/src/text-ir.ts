import {
  type Bus,
  type Cell,
  type Definition,
  type Module,
  type Resolve,
  type Run,
  type SourceFile,
  X,
  inputsOf,
  parseDesign,
} from '@gatewright/kernel';

function copy(from: Module, to: Module, resolve: Resolve): void {
  Object.assign(to, {
    origin: from.origin,
    attributes: from.attributes,
    hierarchy: from.hierarchy,
    span: from.span ?? to.span,
  });
  for (const port of from.ports) to.ports.push(port);
  const nets = Array.from({ length: from.netCount }, (_, net) => Math.min(net, X));
  const translate = (bus: Bus): Bus => bus.map(net => nets[net]);
  const copies = from.cells.map((cell): [Cell, Cell] => {
    const params =
      cell.kind === 'instance'
        ? { ...cell.params, module: resolve({ name: cell.params.module, span: cell.span })?.name }
        : cell.params;
    const added = to.add(cell.kind, {}, params as Cell['params'], cell.output.length, cell.span) as Cell;
    added.attributes = cell.attributes;
    for (const [i, net] of cell.output.entries()) nets[net] = added.output[i];
    return [cell, added];
  });
  for (const [cell, added] of copies)
    for (const [name, bus] of Object.entries(inputsOf(cell))) inputsOf(added)[name] = translate(bus);
  to.labels = from.labels.map(label => ({ ...label, nets: translate(label.nets) }));
}

/** A checkpoint offers its top, under the name of its entity. The modules below were made for it alone. */
export function readTextIr({ path, text }: SourceFile, { schemas }: Run): Definition[] {
  const design = parseDesign(text, path, schemas);
  return design.bottomUp().map(module => {
    const isTop = module === design.top;
    const declared = module.origin?.name ?? module.name;
    return {
      name: isTop && !design.modules.has(declared) ? declared : module.name,
      uses: [
        ...module.cellsOf('instance').map(cell => cell.params.module),
        ...module.cellsOf('primitive').flatMap(({ params }) => (params.removable ? [] : params.type)),
      ],
      isTop,
      isLocal: !isTop,
      build: (to, resolve) => copy(module, to, resolve),
    };
  });
}
