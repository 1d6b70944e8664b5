import { type Gate, addCell, evaluateFunction, libraryOf } from '@gatewright/cell-library';
import {
  Builder,
  type Bus,
  MARKER_KINDS,
  type Module,
  type Net,
  Refusal,
  type Run,
  definePlugin,
} from '@gatewright/kernel';
import { ModuleLogic, logicDiagnostics, warnOfLoops } from '@gatewright/logic';
import { Cover } from './cover.ts';
import { type Match, Matches } from './matches.ts';

type Emitter = (builder: Builder, inputs: Bus) => Net;

/** A gate that names no cell becomes the kernel cells of its function, which is parsed once. */
function emitterOf(gate: Gate): Emitter {
  const { cell } = gate;
  if (cell)
    return (builder, nets) => {
      const inputs = Object.fromEntries(gate.inputs.map((pin, i) => [pin, [nets[i]]]));
      return addCell(builder, { ...gate, cell }, inputs, { [gate.output]: 1 }).output[0];
    };
  return evaluateFunction<Emitter>(gate.function, gate.inputs, {
    input: index => (_, nets) => nets[index],
    not: a => (builder, nets) => builder.notBit(a(builder, nets)),
    and: (a, b) => (builder, nets) => builder.andBit(a(builder, nets), b(builder, nets)),
    or: (a, b) => (builder, nets) => builder.orBit(a(builder, nets), b(builder, nets)),
    xor: (a, b) => (builder, nets) => builder.xorBit(a(builder, nets), b(builder, nets)),
    mux: (select, a, b) => (builder, nets) => builder.muxBit(select(builder, nets), a(builder, nets), b(builder, nets)),
  });
}

function coverModule(run: Run, module: Module, matches: Matches, inverter: Match): void {
  const library = libraryOf(run);
  const logic = new ModuleLogic(module, run.schemas, library);
  warnOfLoops(run, module, logic.loops);
  const { circuit } = logic;
  const cover = new Cover(circuit, matches, inverter, run.settings.optimize !== 'area');
  const emitters = new Map(library.gates.map(gate => [gate, emitterOf(gate)]));
  const spans = logic.spans(circuit.trace, circuit.graph.size);
  const builder = new Builder(module);
  const nets = new Int32Array(2 * circuit.graph.size).fill(-1);
  for (const [node, net] of logic.inputNets.entries()) nets[2 * node] = net;
  nets[1] = 1;
  for (const node of circuit.order)
    for (const literal of cover.polarities(node)) {
      const match = cover.chosen[literal];
      if (!match || !cover.readers[literal]) continue;
      builder.span = spans[node];
      const inputs = match.inputs.map(input => nets[cover.inputOf(literal, input)]);
      nets[literal] = emitters.get(match.gate)?.(builder, inputs) ?? -1;
    }
  const outputs = circuit.outputs.map(literal => nets[literal]);
  logic.replace(outputs, circuit.trace, literal => (nets[literal] < 0 ? undefined : nets[literal]));
}

function mapGates(run: Run): void {
  const { gates } = libraryOf(run);
  if (!gates.length) return;
  const matches = new Matches(gates);
  const inverter = matches.inverterIfComplete();
  if (!inverter)
    throw new Refusal(
      {
        code: 'incomplete-gates',
        message: `\`gates\`: the gates of ${run.target.name} cannot build every function`,
        span: { file: run.target.path, line: 1, column: 1, length: 1 },
        help: 'add an inverter, and a two-input AND, OR, NAND or NOR',
      },
      'usage',
    );
  for (const module of run.design.modules.values()) coverModule(run, module, matches, inverter);
}

/** Covers all combinational logic with the target's gates, by their functions, areas and delays. */
export default definePlugin({
  name: 'map-gates',
  diagnostics: {
    ...logicDiagnostics,
    'incomplete-gates': {
      summary: "A library's gates cannot build every function",
      explanation:
        'Some gate of at most four inputs must be able to invert, and some such gate to make a two-input AND, OR, ' +
        'NAND or NOR, if need be with inputs tied together or to a constant.',
    },
  },
  apply({ hooks }) {
    hooks.passes.tap('map-gates', passes =>
      passes.add({
        name: 'map-gates',
        summary: 'Covers logic with the gates of a target that has no LUTs',
        refuses: MARKER_KINDS,
        run: mapGates,
      }),
    );
  },
});
