import { type Library, libraryOf, pinBits } from '@gatewright/cell-library';
import type { Synthesis, SynthesisOptions } from '@gatewright/gatewright';
import { Simulator, printDesign } from '@gatewright/kernel';
import { count, runPasses, synthesize } from '../flows.ts';
import { arithmetic, delayLines, products, registers, threeState } from './circuits.ts';
import { type Fixture, PAD_WIDTH } from './fixture.ts';
import { portUses, shapesOf } from './memories.ts';
import { type Rows, runInGhdl, runInIcarus } from './simulators.ts';

export interface TargetCheck {
  readonly name: string;
  /** The cell that the check is about, which the netlist must use. */
  readonly cell: string | undefined;
  /** Synthesizes, simulates the VHDL netlist in GHDL, and throws where it differs from the design. */
  run(): Promise<void>;
  /** The same for the Verilog netlist in Icarus, with the vendor's own models: files, or arguments such as `-I`. */
  runWithVerilogModels(models: readonly string[]): Promise<void>;
}

type Simulate = (synthesis: Synthesis, steps: ReturnType<Fixture['steps']>, width: number) => Promise<Rows>;

async function check(
  fixture: Fixture,
  cell: string | undefined,
  options: SynthesisOptions,
  simulate: Simulate,
  mayStartUndefined = false,
): Promise<void> {
  const design = fixture.finish();
  const synthesis = await synthesize(printDesign(design), options);
  if (cell && !count(synthesis, cell)) throw new Error(`the netlist has no ${cell}`);
  const steps = fixture.steps();
  const rows = await simulate(synthesis, steps, fixture.names.length);
  if (!rows) return;
  if (rows.length !== steps.length) throw new Error(`the simulation stopped at step ${rows.length}`);
  const reference = new Simulator(design);
  const names = [...Array.from({ length: PAD_WIDTH }, () => 'a pad'), ...fixture.names.toReversed()];
  const defined = new Set<number>();
  const compared = new Set<string>();
  for (const [step, { given, pads }] of steps.entries()) {
    const expected = reference.set({ given, pads }).bits('pads') + reference.bits('result');
    for (const [i, name] of names.entries()) {
      // Vendors' Verilog models and LUT loops start undefined, and stay so until an input moves.
      if (expected[i] === 'x' || (rows[step][i] === 'x' && mayStartUndefined && !defined.has(i))) continue;
      if (expected[i] !== 'z') defined.add(i);
      if (expected[i] !== rows[step][i])
        throw new Error(`${name} is ${rows[step][i]} at step ${step}, and should be ${expected[i]}`);
      compared.add(name);
    }
  }
  const missed = names.find(name => !compared.has(name));
  if (missed) throw new Error(`${missed} is never defined, so it was not checked`);
}

async function libraryFor(options: SynthesisOptions): Promise<Library> {
  const found: Library[] = [];
  const pass = { name: 'read-library', run: (run: Parameters<typeof libraryOf>[0]) => void found.push(libraryOf(run)) };
  await runPasses('gwir 1\nmodule empty\nend\n', [pass.name], {
    ...options,
    plugins: [{ name: pass.name, apply: ({ hooks }) => hooks.passes.tap(pass.name, passes => passes.add(pass)) }],
  });
  return found[0];
}

/** The checks that any target should pass: each form of register, adder widths, each RAM shape and multiplier, and pins. */
export async function targetSuite(options: SynthesisOptions): Promise<TargetCheck[]> {
  const library = await libraryFor(options);
  const checks: TargetCheck[] = [];
  const add = (name: string, cell: string | undefined, make: () => Fixture): void =>
    void checks.push({
      name,
      cell,
      run: () => check(make(), cell, options, (synthesis, ...rest) => runInGhdl(synthesis.write('.vhd'), ...rest)),
      runWithVerilogModels: models =>
        check(make(), cell, options, (synthesis, ...rest) => runInIcarus(synthesis.write('.v'), ...rest, models), true),
    });
  add('every form of flip-flop and latch', undefined, registers);
  add('adders, comparators and selections', library.carry?.cell, arithmetic);
  add('three-state pins and buses', library.io?.bidirectional.cell, threeState);
  if (library.shiftRegisters.length) add('delay lines', library.shiftRegisters[0].cell, delayLines);
  const memories = library.memories();
  for (const memory of memories) {
    const sizes = memory.shapes.map(({ depth, width }) => `${depth}x${width}`).join(', ');
    add(`${memory.cell} as ${sizes}`, memory.cell, () => shapesOf(memory));
  }
  for (const [style, depth] of [
    ['distributed', 16],
    ['block', 512],
  ] as const) {
    if (memories.some(memory => memory.style === style))
      add(`${style} RAM with each use of its ports`, undefined, () => portUses(style, depth));
  }
  for (const { cell, pins } of library.multipliers()) {
    const definition = library.cell(cell);
    const [a, b] = [pins.a, pins.b].map(references => (definition ? pinBits(definition, references).length : 0));
    add(`products on ${cell}`, cell, () => products(a, b));
  }
  return checks;
}
