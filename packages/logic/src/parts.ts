import { type Library, libraryOf } from '@gatewright/cell-library';
import {
  type Module,
  type Net,
  type Run,
  type Schemas,
  type Task,
  forEachInputNet,
  isConstant,
} from '@gatewright/kernel';
import { CellPaths } from './cell-paths.ts';
import { Circuit } from './circuit.ts';
import { warnOfLoops } from './loop-warnings.ts';
import { ModuleLogic } from './module-logic.ts';
import { Timing } from './timing.ts';

/** About how many nets a part has. Below this, a worker thread costs more than it gains. */
const PART_SIZE = 10_000;
/** Logic of so few cells, such as a shared reset, is copied into each part that reads it. */
const MOST_COPIED = 4;

/** Sets of nets that no logic and no timed path joins to another set. */
class Components {
  private readonly parents: Int32Array;

  constructor(module: Module, schemas: Schemas, library: Library) {
    this.parents = Int32Array.from({ length: module.netCount }, (_, net) => net);
    const paths = new CellPaths(module, library, undefined);
    /** The cells behind each net: none for a register. Those of a loop are not counted yet, and stay many. */
    const cones = new Uint8Array(module.netCount).fill(MOST_COPIED + 1).fill(0, 0, 3);
    for (const cell of module.cells) {
      if (schemas.isCombinational(cell)) continue;
      for (const net of cell.output) {
        const arcs = paths.into(net).filter(({ from }) => !isConstant(from));
        for (const { from } of arcs) this.join(net, from);
        if (!arcs.length) cones[net] = 0;
      }
    }
    for (const cell of module.cells) {
      if (!schemas.isCombinational(cell)) continue;
      let cone = cell.output.length;
      forEachInputNet(cell, net => {
        cone += cones[net];
        if (cones[net] > MOST_COPIED) this.join(cell.output[0], net);
      });
      for (const net of cell.output) {
        cones[net] = Math.min(cone, MOST_COPIED + 1);
        this.join(cell.output[0], net);
      }
    }
  }

  of(net: Net): Net {
    const { parents } = this;
    while (parents[net] !== net) net = parents[net] = parents[parents[net]];
    return net;
  }

  private join(a: Net, b: Net): void {
    this.parents[this.of(a)] = this.of(b);
  }
}

/** The logic of a swept module, in parts that can be worked on apart. How it is cut depends on the module alone. */
function logicParts(module: Module, schemas: Schemas, library: Library): ModuleLogic[] {
  const nets = module.cells.flatMap(cell => cell.output);
  if (nets.length < 2 * PART_SIZE) return [new ModuleLogic(module, schemas, library)];
  const components = new Components(module, schemas, library);
  const members = new Map<Net, Net[]>();
  for (const net of nets) {
    const root = components.of(net);
    if (!members.has(root)) members.set(root, []);
    members.get(root)?.push(net);
  }
  const parts = Array.from({ length: Math.floor(nets.length / PART_SIZE) }, () => new Set<Net>());
  const sorted = [...members.values()].sort((a, b) => b.length - a.length);
  // The big ones are spread first. The rest keep their order, so that neighbours, which may share gates, stay together.
  const big = sorted.filter(component => component.length > PART_SIZE / 16);
  const lightest = (): Set<Net> => parts.reduce((best, part) => (part.size < best.size ? part : best));
  for (const component of big) {
    const part = lightest();
    for (const net of component) part.add(net);
  }
  let part = lightest();
  for (const component of members.values()) {
    if (component.length > PART_SIZE / 16) continue;
    if (part.size >= PART_SIZE) part = lightest();
    for (const net of component) part.add(net);
  }
  return parts.filter(each => each.size).map(only => new ModuleLogic(module, schemas, library, only));
}

/** A circuit that was copied from another thread, with its methods again. */
export function revived({ graph, outputs, timing, trace, order }: Circuit): Circuit {
  return new Circuit(graph, outputs, Object.assign(Object.create(Timing.prototype) as Timing, timing), trace, order);
}

export type LogicTask<Goal, Result> = Task<{ readonly circuit: Circuit; readonly goal: Goal }, Result>;

/** Gives all the logic of a design to a task, on several threads when there is enough of it, and each result to `write`. */
export async function transformLogic<Goal, Result>(
  run: Run,
  task: LogicTask<Goal, Result>,
  goal: Goal,
  write: (module: Module, logic: ModuleLogic, result: Result) => void,
): Promise<void> {
  const parts = run.design
    .bottomUp()
    .flatMap(module => logicParts(module, run.schemas, libraryOf(run)).map(logic => ({ module, logic })));
  for (const { module, logic } of parts) warnOfLoops(run, module, logic.loops);
  const inputs = parts.map(({ logic }) => ({ circuit: logic.circuit, goal }));
  const gates = inputs.reduce((sum, { circuit }) => sum + circuit.andCount, 0);
  const beside = gates - inputs.reduce((most, { circuit }) => Math.max(most, circuit.andCount), 0);
  run.progress(`${gates} gates`);
  const results =
    beside >= PART_SIZE && run.host.distribute
      ? await run.host.distribute(task, inputs)
      : inputs.map(input => task.run(input));
  for (const [i, { module, logic }] of parts.entries()) write(module, logic, results[i]);
}
