import { type Builder, type Cell, type Net, type Schemas, ZERO, constantValue } from '@gatewright/kernel';
import {
  type ArrayUse,
  Conditions,
  Events,
  PortPacker,
  type WritePort,
  addressIn,
  clockedWrites,
  groupBy,
} from '@gatewright/storage-analysis';

type Write = Cell<'array-write'>;

/** Packing compares each write with those before it, so a long chain is taken in pieces. */
const LONGEST_RUN = 32;
/** More writes to fixed words than this are a reset or a shift, which gain nothing from an address decoder. */
const MOST_FIXED_WRITES = 2;

const isFixed = ({ array }: ArrayUse, write: Write): boolean =>
  constantValue(addressIn(array, write.inputs.address)) !== undefined;

/**
 * Runs of writes at one clock edge, with nothing that sees the array between them. Latches are left out, since an
 * address that changes with its enable could open the wrong word for an instant.
 */
function runsOf(use: ArrayUse, events: Events, conditions: Conditions): Map<Write, WritePort>[] {
  const { array, writes, reads } = use;
  const seen = [...array.inputs.written, ...[...writes, ...reads].map(cell => cell.inputs.array[0])];
  const seenOnce = new Set(groupBy(seen, net => net).flatMap(group => (group.length === 1 ? group : [])));
  const fixed = writes.filter(write => isFixed(use, write));
  const leftAlone = new Set(fixed.length > MOST_FIXED_WRITES ? fixed : []);
  const runs: Map<Write, WritePort>[] = [];
  const ends = new Map<Net, { run: Map<Write, WritePort>; event: WritePort['event'] }>();
  for (const write of writes) {
    const atEdges = leftAlone.has(write) ? undefined : clockedWrites(events, conditions, array, write);
    if (atEdges?.length !== 1) continue;
    const [{ event, span }] = atEdges;
    const { address, data, enable } = write.inputs;
    const [source] = write.inputs.array;
    const before = seenOnce.has(source) ? ends.get(source) : undefined;
    const run = before?.event === event && before.run.size < LONGEST_RUN ? before.run : new Map<Write, WritePort>();
    if (run.size === 0) runs.push(run);
    run.set(write, { event, span, address: addressIn(array, address), data, enable });
    ends.set(write.output[0], { run, event });
  }
  return runs.filter(run => run.size > 1);
}

/** Makes one write of those that share an address or never happen together, so that all words share its multiplexer. */
export function joinWrites(builder: Builder, schemas: Schemas, uses: readonly ArrayUse[]): void {
  const wanted = uses.filter(use => use.writes.length > 1 && !use.writes.every(write => isFixed(use, write)));
  if (wanted.length === 0) return;
  const events = new Events(builder, schemas);
  const conditions = new Conditions(builder, schemas);
  for (const run of wanted.flatMap(use => runsOf(use, events, conditions))) {
    let ports = [...run.values()];
    for (const sharing of ['same-address', 'never-together'] as const) {
      const packer = new PortPacker(builder, conditions, sharing);
      for (const port of ports) packer.add(port);
      ports = packer.ports;
    }
    for (const [i, write] of [...run.keys()].entries()) {
      const { inputs } = write;
      if (i >= ports.length) inputs.enable = inputs.enable.map(() => ZERO);
      else ({ address: inputs.address, data: inputs.data, enable: inputs.enable, span: write.span } = ports[i]);
    }
  }
}
