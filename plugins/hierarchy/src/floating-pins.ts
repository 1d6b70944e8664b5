import { type Cell, type Module, type Net, type Run, forEachInputNet } from '@gatewright/kernel';
import { type Floating, Floats } from '@gatewright/storage-analysis';
import { inline } from './inline.ts';

/** Flattens the instances whose floating pins reach a port or a bus through a multiplexer. */
export function exposeEnables(run: Run, module: Module, floating: Floating): void {
  for (let found = hidingInstances(module, floating); found.size; found = hidingInstances(module, floating)) {
    for (const instance of found) {
      const child = run.design.modules.get(instance.params.module);
      if (!child) continue;
      inline(module, instance, child);
      run.note({
        code: 'flattened-for-three-state',
        message: `\`${instance.params.name}\` is flattened, because a 'Z' that it drives passes through logic outside it`,
        span: instance.span,
      });
    }
    module.sweep();
  }
}

function hidingInstances(module: Module, floating: Floating): Set<Cell<'instance'>> {
  const found = new Set<Cell<'instance'>>();
  const marks = module.cells.some(cell => cell.kind === 'instance') && floating.marks(module);
  if (!marks) return found;
  const cells = new Set<Cell | undefined>();
  const follow = (flags: number) => (net: Net) => void (marks[net] & flags && cells.add(module.driverOf(net)));
  for (const cell of module.cells)
    if (cell.kind === 'output' || cell.kind === 'resolve') forEachInputNet(cell, follow(Floats.SELECTED_PIN));
  for (const cell of cells) {
    if (cell?.kind === 'instance') found.add(cell);
    else if (cell) forEachInputNet(cell, follow(Floats.SELECTED_PIN | Floats.PIN));
  }
  return found;
}
