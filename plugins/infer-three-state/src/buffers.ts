import {
  type Builder,
  type Bus,
  type Cell,
  type Module,
  type Net,
  ONE,
  type Run,
  X,
  ZERO,
  inputsOf,
  repeat,
  words,
} from '@gatewright/kernel';
import {
  Conditions,
  Events,
  type Floating,
  Floats,
  Holding,
  Names,
  Pruner,
  arrayUses,
  groupBy,
  isSelection,
  lowerArray,
} from '@gatewright/storage-analysis';
import { Enables } from './enables.ts';

export function inferThreeStates(run: Run, builder: Builder, floating: Floating): void {
  const { module } = builder;
  if (!module.cells.some(cell => cell.kind === 'high-impedance')) return;
  const marks = lowerFloatingArrays(builder, floating);
  const floats = (net: Net): boolean => (marks[net] & (Floats.ASSIGNED | Floats.BUS)) !== 0;
  const cells = [...module.cells];
  const names = new Names(module);
  const conditions = new Conditions(builder, run.schemas);
  const enables = new Enables(builder, conditions, floats);
  const data = new Pruner(builder, net => {
    const cell = module.driverOf(net);
    return cell?.kind === 'high-impedance' ? X : floats(net) && isSelection(cell) ? undefined : net;
  });
  const unstored = lookingThroughDrivers(run, builder, conditions);

  const buffered = (value: Bus, name: string, span: Cell['span']): Bus => {
    builder.span = span;
    const result = value.map(net => (floats(net) ? busBehind(module, net) : net));
    const bits = [...value.keys()].filter(i => floats(result[i]) && module.driverOf(result[i])?.kind !== 'resolve');
    for (const group of groupBy(bits, i => enables.of(value[i]))) {
      let enable = unstored(enables.of(value[group[0]]));
      if (!conditions.possible(conditions.not(enable))) enable = ONE;
      const source = module.driverOf(value[group[0]]);
      const driven = enable === ZERO ? repeat(X, group.length) : data.of(group.map(i => value[i]));
      builder.span = source?.kind === 'high-impedance' ? span : (source?.span ?? span);
      const nets =
        enable === ONE
          ? driven
          : builder.cell('three-state', { data: driven, enable: [enable] }, { name }, group.length);
      for (const [n, i] of group.entries()) result[i] = nets[n];
      if (enable > ONE) {
        const details = { enable: names.describe(enable) };
        run.inferred.push({
          kind: 'three-state',
          module: module.name,
          name,
          width: group.length,
          span: builder.span,
          details,
        });
      }
    }
    return result;
  };

  // Rewired only at the end, since the enables are read from the cells as they were.
  const rewirings: [Cell, string, Bus][] = [];
  for (const cell of cells) {
    if (cell.kind === 'output')
      rewirings.push([cell, 'value', buffered(cell.inputs.value, cell.params.name, cell.span)]);
    else if (cell.kind === 'resolve') {
      const { name, places } = cell.params;
      const drivers = words(cell.inputs.drivers, cell.output.length);
      rewirings.push([cell, 'drivers', drivers.flatMap((word, i) => buffered(word, name, places[i] ?? cell.span))]);
    } else if (cell.kind === 'instance' || cell.kind === 'primitive')
      for (const [pin, value] of Object.entries(cell.inputs))
        rewirings.push([cell, pin, buffered(value, pin, cell.span)]);
    else if (cell.kind === 'driver' && cell.inputs.value.some(floats))
      rewirings.push([cell, 'value', data.of(cell.inputs.value)]);
  }
  for (const [cell, input, bus] of rewirings) inputsOf(cell)[input] = bus;
  for (const cell of cells)
    if (cell.kind === 'high-impedance') module.replace(cell.output, repeat(X, cell.output.length));
  module.sweep();
}

/** No memory stores a 'Z', so an array that is given one becomes bits. Gives the marks of the module as it is then. */
function lowerFloatingArrays(builder: Builder, floating: Floating): Uint8Array {
  const { module } = builder;
  for (;;) {
    const marks = floating.marks(module) ?? new Uint8Array(module.netCount);
    const uses = arrayUses(module).filter(({ writes }) =>
      writes.some(write => write.inputs.data.some(net => marks[net] & Floats.ASSIGNED)),
    );
    if (!uses.length) return marks;
    for (const use of uses) lowerArray(builder, use, 'resolved');
    module.sweep();
  }
}

/** A bus that is only passed on under other names stays one wire, with no buffer. */
function busBehind(module: Module, root: Net): Net {
  const seen = new Set<Net>();
  let net = root;
  for (let cell = module.driverOf(net); cell?.kind === 'driver' && !seen.has(net); cell = module.driverOf(net)) {
    seen.add(net);
    net = cell.inputs.value[net - cell.output[0]];
  }
  return module.driverOf(net)?.kind === 'resolve' ? net : root;
}

/** Gives the logic behind an enable that needs no storage, so that it can be proved constant and named in the report. */
function lookingThroughDrivers(run: Run, builder: Builder, conditions: Conditions): (net: Net) => Net {
  const { module } = builder;
  const events = new Events(builder, run.schemas);
  const holding = new Holding(builder, run.schemas, conditions);
  return root => {
    const seen = new Set<Net>();
    let net = root;
    for (let cell = module.driverOf(net); cell?.kind === 'driver' && !seen.has(net); cell = module.driverOf(net)) {
      seen.add(net);
      const value = cell.inputs.value[net - cell.output[0]];
      if (events.edgesOf(value).length || holding.analyse(value, net).paths.size) break;
      net = value;
    }
    return net;
  };
}
