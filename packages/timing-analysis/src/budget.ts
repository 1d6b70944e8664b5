import type { Library } from '@gatewright/cell-library';
import { Design, type Module, type Net, type Schemas } from '@gatewright/kernel';
import { constraintIn } from './constraints.ts';
import { TimingGraph } from './graph.ts';
import { Terminals } from './terminals.ts';

/** The time that constraints leave for a module's logic, in nanoseconds from a clock edge. */
export interface Budget {
  /** When a net that a register, a memory or a port drives has settled. */
  readonly launches: ReadonlyMap<Net, number>;
  /** When a net that one of them reads must have settled. A net that is not here has no deadline of its own. */
  readonly deadlines: ReadonlyMap<Net, number>;
}

/**
 * Undefined unless every clock of the module has a period and it has no instances, since a path that leaves the module
 * or belongs to no known period must be made as fast as it can be.
 */
export function budgetOf(module: Module, library: Library, schemas: Schemas): Budget | undefined {
  const constrained = [...module.ports, ...module.labels].some(
    ({ attributes }) => attributes && constraintIn(attributes).period !== undefined,
  );
  if (!constrained || module.cellsOf('instance').length) return undefined;
  const design = new Design();
  design.topName = design.add(module).name;
  const { starts, ends, clocks } = new Terminals(new TimingGraph(design, module, library, schemas));
  if ([...clocks.values()].some(clock => clock.period === undefined)) return undefined;
  const bothEdges = new Set(starts.filter(start => !start.rising).map(start => start.clock));
  for (const end of ends) if (!end.rising) bothEdges.add(end.clock);
  const deadlines = new Map<Net, number>();
  for (const { node, clock, delay } of ends) {
    const period = (clock.period ?? 0) / (bothEdges.has(clock) ? 2 : 1);
    deadlines.set(node, Math.min(deadlines.get(node) ?? Infinity, period - delay));
  }
  return { launches: new Map(starts.map(({ node, delay }) => [node, delay])), deadlines };
}
