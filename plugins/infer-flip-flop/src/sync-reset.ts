import { type Builder, type Bus, type Cell, type Module, type Net, ONE, X, ZERO } from '@gatewright/kernel';
import { type Conditions, type Names, Pruner, hintsOf } from '@gatewright/storage-analysis';

/** How many multiplexers, from the register outward, are searched for a reset. */
const MOST_MUXES = 32;
/** Not `first` or `burst`. */
const RESET_NAME = /reset|(?<![iou])rst/i;

export interface SyncReset {
  readonly reset: Net;
  readonly value: Net;
  /** The register's data while `reset` is 0. */
  readonly data: Net;
}

/** A multiplexer that gives a constant while `select` is at the level `active`. */
interface ConstantBranch {
  readonly select: Net;
  readonly active: Net;
  readonly value: Net;
  readonly otherwise: Net;
}

function muxAt(module: Module, net: Net): { select: Net; branches: Net[] } | undefined {
  const cell = module.driverOf(net);
  if (cell?.kind !== 'mux') return undefined;
  const { select, whenFalse, whenTrue } = cell.inputs;
  return { select: select[0], branches: [whenFalse[net - cell.output[0]], whenTrue[net - cell.output[0]]] };
}

function constantBranch(module: Module, net: Net): ConstantBranch | undefined {
  const mux = muxAt(module, net);
  const active = mux?.branches.findLastIndex(branch => branch <= ONE) ?? -1;
  if (!mux || active < 0) return undefined;
  return { select: mux.select, active, value: mux.branches[active], otherwise: mux.branches[1 - active] };
}

/** Whether `test` holds for a net, or for one that it is made from by a few gates. */
function involves(module: Module, root: Net, test: (net: Net) => boolean): boolean {
  const nets = [root];
  for (let i = 0; i < nets.length && i < MOST_MUXES; i++) {
    if (test(nets[i])) return true;
    const cell = module.driverOf(nets[i]);
    const bit = nets[i] - (cell?.output[0] ?? 0);
    if (cell?.kind === 'not') nets.push(cell.inputs.a[bit]);
    else if (cell?.kind === 'and' || cell?.kind === 'or') nets.push(cell.inputs.a[bit], cell.inputs.b[bit]);
  }
  return false;
}

const hintedNets = (driver: Cell<'driver'>): Bus[] =>
  hintsOf(driver).flatMap(({ kind, nets }) => (kind === 'sync-set-reset' ? [nets] : []));

/**
 * The reset that a register's outermost `if` plainly is, as an active-high net. A constant alone does not make one: a
 * counter that wraps to 0 still has to start there. So the signal must be marked as a reset, or be named like one.
 */
export function plainReset(
  module: Module,
  conditions: Conditions,
  names: Names,
  driver: Cell<'driver'>,
  data: Net,
): SyncReset | undefined {
  const branch = constantBranch(module, data);
  if (!branch) return undefined;
  const reset = branch.active ? branch.select : conditions.not(branch.select);
  const marked = hintedNets(driver).flat();
  const isReset = (net: Net): boolean =>
    marked.includes(net) || RESET_NAME.test(names.nameOf(net)?.replace(/.*\./, '') ?? '');
  if (!isReset(branch.select) && !isReset(conditions.not(branch.select))) return undefined;
  return { reset, value: branch.value, data: branch.otherwise };
}

/** Takes out of each bit's data the first constant that a signal marked `sync_set_reset` selects. */
export function hintedResets(builder: Builder, conditions: Conditions, driver: Cell<'driver'>, data: Bus): SyncReset[] {
  const { module } = builder;
  const hinted = hintedNets(driver);
  if (!hinted.length) return data.map(net => ({ reset: ZERO, value: X, data: net }));
  const isHinted = (select: Net): boolean =>
    hinted.some(nets => !nets.length || involves(module, select, net => nets.includes(net)));
  const found = data.map(root => {
    const parents = new Map([[root, root]]);
    for (const net of parents.keys()) {
      const branch = constantBranch(module, net);
      if (branch && isHinted(branch.select)) {
        const above = new Set<Net>();
        for (let each = net; each !== root; above.add(each)) each = parents.get(each) ?? root;
        return { net, branch, above };
      }
      if (parents.size > MOST_MUXES) continue;
      for (const next of muxAt(module, net)?.branches ?? []) if (!parents.has(next)) parents.set(next, net);
    }
    return undefined;
  });
  const rest = new Pruner(builder, (net, lane) => {
    const reset = found[lane];
    return reset?.above.has(net) ? undefined : net === reset?.net ? reset.branch.otherwise : net;
  }).ofLanes(data);
  return found.map((each, i) => {
    if (!each) return { reset: ZERO, value: X, data: data[i] };
    const { select, active, value } = each.branch;
    const reset = conditions.when(data[i], net =>
      each.above.has(net) ? undefined : net !== each.net ? ZERO : active ? select : conditions.not(select),
    );
    return { reset, value, data: rest[i] };
  });
}
