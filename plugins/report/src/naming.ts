// The page uses this file too, so it imports only types.
import type { Signal } from './schema.ts';

type Nets = readonly number[];

export const isFixed = (net: number): boolean => net <= 2;

export const bitsOf = (nets: Nets): string =>
  nets
    .map(net => '01x'[net])
    .reverse()
    .join('');

/** A constant as VHDL would have it. */
export function constantText(nets: Nets): string {
  const bits = bitsOf(nets);
  if (bits.length === 1) return `'${bits}'`;
  if (/^x+$/.test(bits)) return 'undefined';
  if (bits.length < 8 || bits.includes('x')) return `"${bits}"`;
  const digits = BigInt(`0b${bits}`).toString(16).toUpperCase();
  return `${bits.length % 4 ? bits.length : ''}x"${digits.padStart(Math.ceil(bits.length / 4), '0')}"`;
}

/** Some consecutive bits of a signal. */
export interface Slice {
  readonly signal: Signal;
  readonly low: number;
  readonly length: number;
}

/** Finds the designer's names for nets. */
export class Naming {
  private readonly holders = new Map<number, [signal: Signal, bit: number][]>();
  /** The records, whose fields are the signals, by their lowest net. */
  private readonly records = new Map<number, Signal[]>();

  constructor(
    signals: readonly Signal[],
    private readonly paths: readonly string[],
  ) {
    for (const signal of signals)
      for (const [bit, net] of signal.nets.entries())
        if (!isFixed(net) && !this.holders.get(net)?.push([signal, bit])) this.holders.set(net, [[signal, bit]]);
    const records = new Map<string, Signal & { nets: number[] }>();
    for (const { name: field, scope, nets } of signals.toReversed()) {
      const name = field.replace(/\.\w+$/, '');
      const record = records.get(`${scope} ${name}`) ?? { name, scope, nets: [] };
      if (name === field) continue;
      for (const net of nets) record.nets.push(net);
      records.set(`${scope} ${name}`, record);
    }
    for (const record of records.values())
      if (!this.records.get(record.nets[0])?.push(record)) this.records.set(record.nets[0], [record]);
  }

  signalsWith(net: number): readonly (readonly [signal: Signal, bit: number])[] {
    return this.holders.get(net) ?? [];
  }

  /** The longest named stretch from `nets[start]`. Names of `scope` come first, and then whole signals. */
  sliceAt(nets: Nets, start: number, scope: number): Slice | undefined {
    let [best, most]: [Slice | undefined, number] = [undefined, -1];
    for (const [signal, low] of this.signalsWith(nets[start])) {
      let length = 1;
      while (start + length < nets.length && signal.nets[low + length] === nets[start + length]) length++;
      const whole = length === signal.nets.length;
      const score = 8 * length + (signal.scope === scope ? 4 : 0) + (whole ? 2 : 0) + (signal.port === 'out' ? 0 : 1);
      if (score > most) [best, most] = [{ signal, low, length }, score];
    }
    return best;
  }

  /** The signal that is exactly these nets. */
  signalOf(nets: Nets, scope: number): Signal | undefined {
    const slice = this.sliceAt(nets, 0, scope);
    return slice?.length === nets.length && slice.signal.nets.length === nets.length ? slice.signal : undefined;
  }

  /** As seen from `scope`: with a path if it is elsewhere. */
  nameOf({ name, scope: home }: Signal, scope: number): string {
    const [path, here] = [this.paths[home], this.paths[scope]];
    if (home === scope || !path) return name;
    return `${here && path.startsWith(`${here}.`) ? path.slice(here.length + 1) : path}.${name}`;
  }

  sliceText({ signal, low, length }: Slice, scope: number): string {
    const name = this.nameOf(signal, scope);
    if (length === signal.nets.length) return name;
    const [left, right] = signal.range ?? [signal.nets.length - 1, 0];
    const indexOf = (bit: number): number => (left < right ? right - bit : right + bit);
    return `${name}(${length > 1 ? `${indexOf(low + length - 1)}:` : ''}${indexOf(low)})`;
  }

  /** The bus as at most `most` slices and constants, joined by `&`. Undefined if a net has no name. */
  busText(nets: Nets, scope: number, most = 3): string | undefined {
    const isAll = (record: Signal): boolean =>
      record.nets.length === nets.length && record.nets.every((net, i) => net === nets[i]);
    const record = this.signalOf(nets, scope)
      ? undefined
      : this.records.get(nets[0])?.find(each => each.scope === scope && isAll(each));
    if (record && !nets.every(isFixed)) return record.name;
    const parts: string[] = [];
    for (let start = 0; start < nets.length;) {
      let end = start;
      while (end < nets.length && isFixed(nets[end])) end++;
      const slice = end === start ? this.sliceAt(nets, start, scope) : undefined;
      if (parts.length === most || (end === start && !slice)) return undefined;
      // A sign extension repeats one net.
      if (slice) for (end += slice.length; slice.length === 1 && nets[end] === nets[start];) end++;
      const copies = slice && end - start > slice.length ? `${end - start}×` : '';
      parts.unshift(slice ? copies + this.sliceText(slice, scope) : constantText(nets.slice(start, end)));
      start = end;
    }
    return parts.join(' & ');
  }
}
