import { libraryOf } from '@gatewright/cell-library';
import type { Design, Run } from '@gatewright/kernel';

/** How many of each primitive the whole design has, counting a kept module once for each instance. */
function countPrimitives(design: Design): Map<string, number> {
  const copies = new Map([[design.topName, 1]]);
  const counts = new Map<string, number>();
  for (const module of design.bottomUp().reverse())
    for (const cell of module.cells) {
      if (cell.kind !== 'instance' && cell.kind !== 'primitive') continue;
      const [tally, key] = cell.kind === 'instance' ? [copies, cell.params.module] : [counts, cell.params.type];
      tally.set(key, (tally.get(key) ?? 0) + (copies.get(module.name) ?? 0));
    }
  return counts;
}

/** Reports the utilisation of the named device, and an error for each resource that it has too little of. */
export function checkCapacity(run: Run): void {
  const device = libraryOf(run).device();
  if (!device) return;
  const counts = countPrimitives(run.design);
  const rows = device.resources.map(({ name, capacity, cells }) => {
    const used = Object.entries(cells).reduce((sum, [cell, share]) => sum + share * (counts.get(cell) ?? 0), 0);
    return { name, capacity, used: Math.ceil(used) };
  });
  const width = Math.max(...rows.map(row => row.name.length));
  const table = rows
    .filter(row => row.capacity)
    .map(({ name, used, capacity }) => {
      const share = `${Math.round((100 * used) / capacity)}%`;
      return `  ${name.padEnd(width)} ${String(used).padStart(7)} of ${String(capacity).padEnd(7)}${share.padStart(5)}`;
    });
  run.note({ code: 'utilisation', message: [`utilisation of ${device.name}`, ...table].join('\n') });
  for (const { name, used, capacity } of rows.filter(row => row.used > row.capacity))
    run.error({
      code: 'does-not-fit',
      message: `\`${run.design.topName}\` needs ${used} ${name}, and ${device.name} has ${capacity || 'none'}`,
      span: run.design.top.span,
      help: 'name a larger device (`gatewright targets` lists them), or leave out --device to get the netlist anyway',
    });
}
