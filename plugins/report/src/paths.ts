import { type Cell, type ClockTiming, type Label, type Module, type Span, forEachInputNet } from '@gatewright/kernel';
import { typeOf } from './netlists.ts';
import type { Report } from './schema.ts';

interface Candidate {
  readonly module: Module;
  readonly cell: Cell;
  readonly mapped: readonly [number, number];
}

/** The cells that drive the net that a step names. A step in a kept instance has a prefix that its module doesn't. */
function driversOf(step: string, modules: readonly Module[]): Set<Cell | undefined> {
  const [, path, bit = '0'] = /^(.*?)(?:\[(\d+)\])?$/s.exec(step) ?? [];
  const fits = ({ name }: Label): boolean => path === name || path.endsWith(`.${name}`);
  return new Set(modules.flatMap(module => module.labels.filter(fits).map(({ nets }) => module.driverOf(nets[+bit]))));
}

function readsAny({ module, cell }: Candidate, sources: ReadonlySet<Cell | undefined>): boolean {
  let found = false;
  forEachInputNet(cell, net => (found ||= sources.has(module.driverOf(net))));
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
      const sources = new Set(layers.at(-1)?.map(each => each.cell));
      const connected = narrowed(alike, each => readsAny(each, sources));
      const named = name === undefined ? undefined : driversOf(name, modules);
      layers.push(narrowed(connected, each => named?.has(each.cell) ?? true));
    }
    let reader: Candidate | undefined;
    const path = clock.path.toReversed().map(step => {
      const later = reader;
      reader = narrowed(layers.pop() ?? [], each => later !== undefined && readsAny(later, new Set([each.cell]))).at(0);
      return { ...step, mapped: reader?.mapped };
    });
    return { ...clock, path: path.reverse() };
  });
}
