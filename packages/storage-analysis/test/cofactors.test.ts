import { Builder, Module, ONE, Schemas, ZERO, coreSchemas } from '@gatewright/kernel';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Conditions, Events, Holding } from '../src/index.ts';

const schemas = new Schemas(coreSchemas);

function scene() {
  const builder = new Builder(new Module('scene'));
  const input = (name: string, width = 1) => builder.cell('input', {}, { name }, width);
  const [clock] = input('clk');
  const [edge] = builder.cell('edge', { clock: [clock] }, { edge: 'rising' }, 1);
  return { builder, input, clock, edge };
}

test('a cofactor keeps an adder whole', () => {
  const { builder, input, clock, edge } = scene();
  const [a, b] = [input('a', 8), input('b', 8)];
  const sum = builder.add(builder.mux(edge, a, b), b);
  const events = new Events(builder, schemas);
  const adder = builder.module.driverOf(events.at(events.edge(clock, 'rising')).of(sum)[0]);
  assert.equal([adder?.kind, adder?.inputs], ['add', { a, b, carry: [ZERO] }]);
});

test('a word that feeds its own higher bits is no loop', () => {
  const { builder, input, edge } = scene();
  const [a, b] = [input('a'), input('b', 3)];
  const chain = builder.module.add('or', { a: [], b }, {}, 3);
  chain.inputs.a = [builder.andBit(edge, a[0]), ...chain.output.slice(0, 2)];
  const events = new Events(builder, schemas);
  const idle = events.between().of(chain.output);
  const conditions = new Conditions(builder, schemas);
  assert.not(conditions.canDiffer(idle[2], builder.reduce('or', b)));
  assert.equal(
    idle.flatMap(net => events.edgesOf(net)),
    [],
  );
});

test("a bit holds only through its own old value, not its neighbour's", () => {
  const { builder, input } = scene();
  const params = { name: 'v', variable: true, init: 'xx', implicitInit: 'xx', hints: [] };
  const { output } = builder.module.add('driver', { value: [], hinted: [] }, params, 2);
  const [old] = builder.cell('hold', { of: output }, {}, 2);
  const [gate] = input('gate');
  const value = builder.mux(gate, input('d', 2), [old, old]);
  const holding = new Holding(builder, schemas, new Conditions(builder, schemas));
  assert.equal(
    output.map((own, i) => holding.assigned(holding.analyse(value[i], own))),
    [gate, ONE],
  );
});

test.run();
