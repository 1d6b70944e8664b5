import { type Builder, type Cell, type Run, bitsFor, constant, definePlugin } from '@gatewright/kernel';
import { Events, Names } from '@gatewright/storage-analysis';

/** Numbers the waits of a process that has several, and keeps the number of the current one in a register. */
export default definePlugin({
  name: 'infer-state-machine',
  apply({ hooks, builder }) {
    hooks.passes.tap('infer-state-machine', passes =>
      passes.add({
        name: 'infer-state-machine',
        summary: 'Gives a state register to each process with several waits',
        removes: ['resume-points'],
        run(run) {
          for (const module of run.design.bottomUp()) inferStateMachines(run, builder(module));
        },
      }),
    );
  },
});

function inferStateMachines(run: Run, builder: Builder): void {
  const { module } = builder;
  const machines = module.cellsOf('resume-points');
  if (!machines.length) return;
  const events = new Events(builder, run.schemas);
  const names = new Names(module);
  for (const machine of machines) {
    const { params, inputs, output, span } = machine;
    const width = bitsFor(output.length);
    const clock = events
      .edgesOf(inputs.resume[0])
      .map(event => names.describeEdge(event))
      .join(', ');
    const details = { states: `${output.length}`, clock };
    run.inferred.push({ kind: 'state-machine', module: module.name, name: params.name, width, span, details });
    addStateRegister(builder, machine, width);
  }
}

function addStateRegister(
  builder: Builder,
  { params, inputs, output, span }: Cell<'resume-points'>,
  width: number,
): void {
  const { module } = builder;
  builder.span = span;
  const codes = output.map((_, i) => constant(i, width));
  const first = '0'.repeat(width);
  const name = `${params.name}_state`;
  const state = module.add(
    'driver',
    { value: [], hinted: [] },
    { name, variable: false, init: first, implicitInit: first, hints: [] },
    width,
    span,
  );
  const next = builder.choose(inputs.next.slice(1), codes.slice(1), codes[0]);
  state.inputs.value = builder.mux(inputs.resume[0], next, builder.cell('hold', { of: state.output }, {}, width));
  module.labels.push({ name, nets: state.output });
  module.replace(
    output,
    codes.map(code => builder.equal(state.output, code)),
  );
}
