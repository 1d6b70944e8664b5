import {
  type Definition,
  type Net,
  ONE,
  type Run,
  type SourceFile,
  ZERO,
  bitsFor,
  constant,
  repeat,
} from '@gatewright/kernel';
import { Covers, SourceText, Wiring } from '@gatewright/netlist-reading';
import { StateTable } from './table.ts';

/** A Mealy machine with a synchronous reset. Where no row applies it stays in its state, and an output that no row sets is 0. */
function buildMachine(wiring: Wiring, { header, states, transitions }: StateTable, source: SourceText): void {
  const { builder, module } = wiring;
  const [clock, reset] = ['clock', 'reset'].map(name => {
    const wires = wiring.wires(1, name);
    wiring.addPort({ name, direction: 'in', wires, span: module.span });
    return wires;
  });
  const [inputs, outputs] = header.addPorts(wiring, source.end);
  const width = Math.max(1, bitsFor(states.length));
  const state = wiring.wires(width, 'state');
  const isIn = new Map<string | undefined, Net>(
    states.map((name, code) => [name, builder.equal(state, constant(code, width))]),
  );
  const covers = new Covers(builder);
  const entering = new Map<string | undefined, Net[]>(states.map(name => [name, []]));
  const applies = transitions.map(row => {
    builder.span = row.span;
    const net = builder.andBit(isIn.get(row.from) ?? ONE, covers.product(row.inputs, inputs));
    entering.get(row.to)?.push(net);
    return net;
  });
  builder.span = transitions[0].span;
  const selects = [...entering.values()].map(rows => builder.reduce('or', rows));
  const data = builder.choose(
    selects,
    states.map((_, code) => constant(code, width)),
    state,
  );
  const [zeros, first] = [repeat(ZERO, width), '0'.repeat(width)];
  const controls = { enable: [ONE], syncReset: reset, clear: zeros, set: zeros, load: [ZERO], loadData: zeros };
  const params = { name: 'state', edge: 'rising', init: first, resetValue: first, exclusive: false } as const;
  wiring.drive(state, builder.cell('flip-flop', { clock, data, ...controls }, params, width));
  wiring.label('state', state);
  wiring.drive(
    outputs,
    outputs.map((_, i) =>
      builder.reduce(
        'or',
        applies.filter((_net, row) => transitions[row].outputs[i] === '1'),
      ),
    ),
  );
  wiring.finish();
}

export function readKiss(file: SourceFile, run: Run): Definition[] {
  const source = new SourceText(file);
  const table = new StateTable(source);
  return [
    { name: table.header.name ?? source.stem, build: module => buildMachine(new Wiring(module, run), table, source) },
  ];
}
