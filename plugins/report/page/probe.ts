import type { Place, Signal } from '../src/schema.ts';
import { link } from './dom.ts';
import type { CellReference, Model, Stage } from './model.ts';

/** What any part of the page can ask to have shown in the schematic, the source and the details beneath it. */
export interface Probe {
  readonly model: Model;
  /** With `instance`, the cells of that one are drawn where the line has several. */
  line(file: number, line: number, choice?: { stage?: Stage; instance?: number }): void;
  /** Moves only the source. */
  place(place: Place): void;
  cell(cell: CellReference, stage: Stage): void;
  signal(module: number, signal: Signal, stage: Stage): void;
  instance(index: number): void;
  path(cells: readonly CellReference[], title: string): void;
}

export function placeLink(probe: Probe, place: Place | undefined): HTMLElement | string {
  const at = place && probe.model.at(place);
  if (!place || !at) return place ? `${place.file}:${place.line}` : '';
  return link(probe.model.placeText(at[0], at[1]), () => probe.place(place));
}
