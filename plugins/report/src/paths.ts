import { type Cell, type ClockTiming, type Module, type Span, forEachInputNet } from '@gatewright/kernel';
import { typeOf } from './netlists.ts';
import type { Report } from './schema.ts';

interface Candidate {
  readonly module: Module;
  readonly cell: Cell;
  readonly mapped: readonly [number, number];
}

/** Whether a cell drives the net that a step names. Steps in kept instances have a prefix that the module doesn't. */
function drivesName({ module, cell }: Candidate, step: string): boolean {
  const [, name, bit = '0'] = /^(.*?)(?:\[(\d+)\])?$/s.exec(step) ?? [];
  return module.labels.some(
    label => (name === label.name || name.endsWith(`.${label.name}`)) && module.driverOf(label.nets[+bit]) === cell,
  );
}

function reads({ module, cell }: Candidate, source: Candidate): boolean {
  let found = false;
  forEachInputNet(cell, net => (found ||= module.driverOf(net) === source.cell));
  return found;
}

/** Finds the cells of each path: a connected chain with the steps' types, spans and names. */
export function locatePaths(timing: readonly ClockTiming[], modules: readonly Module[]): Report['timing'] {
  const bySpan = new Map<Span | undefined, Candidate[]>(
    timing.flatMap(({ path }) => path.map(({ span }) => [span, []])),
  );
  for (const [m, module] of modules.entries())
    for (const [c, cell] of module.cells.entries()) bySpan.get(cell.span)?.push({ module, cell, mapped: [m, c] });

  return timing.map(clock => {
    const layers: Candidate[][] = [];
    const narrowed = (all: Candidate[], test: (each: Candidate) => boolean): Candidate[] => {
      const some = all.filter(test);
      return some.length ? some : all;
    };
    for (const { cell, span, name } of clock.path) {
      const alike = bySpan.get(span)?.filter(each => typeOf(each.cell) === cell) ?? [];
      // Where a path passes from one kept module to another, none is connected.
      const connected = narrowed(alike, each => layers.at(-1)?.some(source => reads(each, source)) ?? true);
      layers.push(name === undefined ? connected : narrowed(connected, each => drivesName(each, name)));
    }
    let reader: Candidate | undefined;
    const path = clock.path.toReversed().map(step => {
      const later = reader;
      reader = narrowed(layers.pop() ?? [], each => later !== undefined && reads(later, each)).at(0);
      return { ...step, mapped: reader?.mapped };
    });
    return { ...clock, path: path.reverse() };
  });
}
