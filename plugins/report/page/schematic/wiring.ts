import { bitsOf, constantText, isFixed } from '../../src/naming.ts';
import { type Circuit, type Nets, sameNets } from '../circuit.ts';
import { push } from '../dom.ts';
import type { Part, Pin } from './parts.ts';

/** A pin as it is connected in one drawing. */
export interface Terminal extends Pin {
  readonly id: string;
  /** A name or a constant, written at the pin. */
  readonly note: string;
  readonly wired: boolean;
  /** The cells on its nets that are not drawn. */
  readonly hidden: readonly number[];
}

export interface Wired extends Part {
  readonly inputs: readonly Terminal[];
  readonly outputs: readonly Terminal[];
}

export interface Wire {
  readonly from: string;
  readonly to: string;
  readonly nets: Nets;
}

/** What one drawing is to hold. Names are as they are seen from `scope`. */
export interface Contents {
  readonly circuit: Circuit;
  readonly scope: number;
  readonly parts: readonly Part[];
  readonly isWhole: boolean;
  /** A cell that is drawn even where a label could stand for it. */
  readonly chosen: number | undefined;
}

/** A named net with more readers than this, such as a reset, is joined by its name and not by wires. */
const MOST_WIRES = 7;
/** In a drawing of more parts than this, so is a register or an input with more than two. */
const CROWDED = 40;

/** Joins the parts: one wire for all the nets that go from one pin to another. */
export function wire(contents: Contents): { parts: Wired[]; wires: Wire[] } {
  const { circuit, scope, isWhole } = contents;
  const parts = withoutAbsorbed(contents);
  const shown = new Set(contents.parts.map(({ cell }) => cell));
  const sources = new Map<number, { id: string; nets: Nets; most: number }>();
  const loads = new Map<number, number>();
  for (const [p, { inputs, outputs, outline }] of parts.entries()) {
    const isStart = outline === 'register' || outline === 'input';
    const most = isStart && parts.length > CROWDED ? 2 : MOST_WIRES;
    for (const [i, { nets }] of outputs.entries())
      for (const net of nets) sources.set(net, { id: `${p}o${i}`, nets, most });
    for (const { nets } of inputs) loads.set(nets[0], (loads.get(nets[0]) ?? 0) + 1);
  }
  const hiddenOn = (nets: Nets, direction: 'drivers' | 'readers'): number[] =>
    isWhole ? [] : circuit.cellsOn(nets, direction).filter(id => !shown.has(id));
  const wires: Wire[] = [];
  // An enable with no name would tie every bit of a register into one tall column.
  const isNumbered = (nets: Nets): boolean =>
    nets.length === 1 && sources.get(nets[0])?.nets.length === 1 && (loads.get(nets[0]) ?? 0) > 2 * MOST_WIRES;

  const input = (pin: Pin, id: string, part: Part): Terminal => {
    const { nets, role, literals } = pin;
    const hidden = hiddenOn(nets, 'drivers');
    if (nets.every(isFixed))
      return { ...pin, id, hidden, wired: false, note: literals?.[bitsOf(nets)] ?? constantText(nets) };
    const name = circuit.naming.busText(new Set(nets).size === 1 ? [nets[0]] : nets, scope);
    const groups = new Map<string, number[]>();
    for (const net of new Set(nets)) if (sources.has(net)) push(groups, sources.get(net)?.id ?? '', net);
    const isGlobal = role === 'clock' || (loads.get(nets[0]) ?? 0) > (sources.get(nets[0])?.most ?? 0);
    const needsWire = part.outline === 'output' || (part.outline === 'instance' && nets.length > 1);
    if (!groups.size || (name && isGlobal && !needsWire))
      return { ...pin, id, hidden, wired: false, note: circuit.describe(nets, scope) ?? '' };
    if (isNumbered(nets) && !needsWire) return { ...pin, id, hidden, wired: false, note: `net ${nets[0]}` };
    for (const [from, carried] of groups) wires.push({ from, to: id, nets: carried });
    const isPlain =
      sameNets(nets, sources.get(nets[0])?.nets ?? []) || part.outline === 'output' || part.outline === 'instance';
    return {
      ...pin,
      id,
      hidden,
      wired: true,
      note: isPlain ? '' : (name ?? sliceText(nets, sources.get(nets[0])?.nets)),
    };
  };
  const inputs = parts.map((part, p) => part.inputs.map((pin, i) => input(pin, `${p}i${i}`, part)));
  const used = new Set(wires.map(({ from }) => from));
  const output = (pin: Pin, id: string, { outline, title, text }: Part): Terminal => {
    const isTold = used.has(id) && (outline === 'input' || outline === 'instance');
    const name = isTold
      ? ''
      : (circuit.naming.busText(pin.nets, scope, 1) ?? (isNumbered(pin.nets) ? `net ${pin.nets[0]}` : ''));
    return {
      ...pin,
      id,
      hidden: hiddenOn(pin.nets, 'readers'),
      wired: used.has(id),
      note: [title, text, pin.label].includes(name) ? '' : name,
    };
  };
  return {
    parts: parts.map((part, p) => ({
      ...part,
      inputs: inputs[p],
      outputs: part.outputs.map((pin, i) => output(pin, `${p}o${i}`, part)),
    })),
    wires,
  };
}

/** Which bits of an unnamed bus a pin takes, if they are in a row. */
function sliceText(nets: Nets, source: Nets = []): string {
  const low = source.indexOf(nets[0]);
  if (low < 0 || !sameNets(nets, source.slice(low, low + nets.length))) return '';
  return nets.length > 1 ? `(${low + nets.length - 1}:${low})` : `(${low})`;
}

/** Leaves out the comparisons that only the labels of multiplexers need. */
function withoutAbsorbed({ circuit, parts, chosen }: Contents): Part[] {
  const spare = new Set(parts.flatMap(({ absorbs = [] }) => absorbs));
  const byCell = new Map(parts.map(part => [part.cell, part]));
  const kept = new Set(parts.filter(({ cell = -1 }) => cell === chosen || !spare.has(cell)));
  for (const { inputs } of kept)
    for (const id of circuit.cellsOn(
      inputs.flatMap(({ nets }) => nets),
      'drivers',
    )) {
      const driver = byCell.get(id);
      if (driver) kept.add(driver);
    }
  return parts.filter(part => kept.has(part));
}
