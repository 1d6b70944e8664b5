import type { Library } from '@gatewright/cell-library';
import type { Cell, ClockTiming, Design, Schemas } from '@gatewright/kernel';
import { TimingGraph } from './graph.ts';
import { type Terminal, Terminals } from './terminals.ts';

const NONE = -1;
const [UNSEEN, OPEN, DONE] = [0, 1, 2];

/** The latest arrival at each node from some starts, worked out on demand. A loop is cut where it closes. */
class Arrivals {
  readonly previous: Int32Array;
  private readonly times: Float64Array;
  private readonly states: Uint8Array;

  constructor(
    private readonly graph: TimingGraph,
    starts: readonly Terminal[],
  ) {
    this.previous = new Int32Array(graph.size).fill(NONE);
    this.times = new Float64Array(graph.size).fill(-Infinity);
    this.states = new Uint8Array(graph.size);
    for (const { node, delay } of starts) this.times[node] = delay;
  }

  at(root: number): number {
    const { times, states, graph } = this;
    for (const stack = [root]; stack.length;) {
      const node = stack[stack.length - 1];
      if (states[node] === UNSEEN) {
        states[node] = OPEN;
        for (const { from } of graph.into(node)) if (states[from] === UNSEEN) stack.push(from);
        continue;
      }
      stack.pop();
      if (states[node] === DONE) continue;
      for (const { from, delay } of graph.into(node)) {
        if (states[from] !== DONE || times[from] + delay <= times[node]) continue;
        times[node] = times[from] + delay;
        this.previous[node] = from;
      }
      states[node] = DONE;
    }
    return times[root];
  }
}

const typeOf = (cell: Cell): string => (cell.kind === 'primitive' ? cell.params.type : cell.kind);

const rounded = (nanoseconds: number): number => Math.round(nanoseconds * 100) / 100;

function pathTo(end: Terminal, arrivals: Arrivals, graph: TimingGraph, terminals: Terminals): ClockTiming['path'] {
  const { cell, scope, node: last } = end;
  const name = cell.kind === 'output' ? cell.params.name : terminals.nameOf(scope.offset + cell.output[0]);
  const steps = [{ name, cell: typeOf(cell), time: rounded(arrivals.at(last) + end.delay), span: cell.span }];
  for (let node = last; node !== NONE; node = arrivals.previous[node]) {
    const driver = graph.driverOf(node);
    if (driver)
      steps.push({
        name: terminals.nameOf(node),
        cell: typeOf(driver),
        time: rounded(arrivals.at(node)),
        span: driver.span,
      });
  }
  return steps.reverse();
}

/** The slowest path within each clock. Paths from one clock to another are not timed. */
export function criticalPaths(design: Design, library: Library, schemas: Schemas): ClockTiming[] {
  const graph = new TimingGraph(design, design.top, library, schemas);
  const terminals = new Terminals(graph);
  const results: ClockTiming[] = [];
  for (const clock of terminals.clocks.values()) {
    const ends = terminals.ends.filter(end => end.clock === clock);
    let worst: { period: number; end: Terminal; arrivals: Arrivals } | undefined;
    for (const rising of [true, false]) {
      const starts = terminals.starts.filter(start => start.clock === clock && start.rising === rising);
      if (!starts.length) continue;
      const arrivals = new Arrivals(graph, starts);
      for (const end of ends) {
        // From one edge to the other there is only half a period.
        const period = (arrivals.at(end.node) + end.delay) * (end.rising === rising ? 1 : 2);
        if (period > (worst?.period ?? 0)) worst = { period, end, arrivals };
      }
    }
    if (worst)
      results.push({
        clock: clock.name,
        period: rounded(worst.period),
        constraint: clock.period,
        path: pathTo(worst.end, worst.arrivals, graph, terminals),
      });
  }
  return results;
}
