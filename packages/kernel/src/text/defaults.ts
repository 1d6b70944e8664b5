import { type Bus, ONE, ZERO, repeat } from '../ir/nets.ts';

/** What a cell's line may leave out. The printer leaves out exactly what the parser fills in. */
export interface Defaults {
  readonly inputs?: Readonly<Record<string, Bus>>;
  readonly params?: Readonly<Record<string, unknown>>;
}

export function defaultsOf(kind: string, width: number): Defaults {
  const zeros = (): Bus => repeat(ZERO, width);
  const unknown = 'x'.repeat(width);
  switch (kind) {
    case 'add':
      return { inputs: { carry: [ZERO] } };
    case 'shift':
      return { inputs: { fill: [ZERO] } };
    case 'less':
    case 'multiply':
      return { params: { signed: false } };
    case 'flip-flop':
      return {
        inputs: { enable: [ONE], syncReset: [ZERO], clear: zeros(), set: zeros(), load: [ZERO], loadData: zeros() },
        params: { edge: 'rising', init: unknown, resetValue: '0'.repeat(width), exclusive: false },
      };
    case 'latch':
      return { inputs: { clear: zeros(), set: zeros() }, params: { init: unknown, exclusive: false } };
    case 'memory':
      return {
        inputs: { writeAddress: [], writeClock: [], writeEnable: [], writeData: [] },
        params: { init: '', writes: [] },
      };
    case 'primitive':
      return { params: { parameters: {}, removable: true } };
    case 'driver':
      return { inputs: { hinted: [] }, params: { variable: false, init: unknown, implicitInit: unknown, hints: [] } };
    case 'edge':
      return { params: { edge: 'rising' } };
    case 'array':
      return { params: { variable: false, init: '', implicitInit: '' } };
    default:
      return {};
  }
}
