import type { Synthesis, SynthesisOptions } from '@gatewright/gatewright';
import { type DesignText, filesOf, synthesize } from './flows.ts';
import { memoryOf } from './simulation.ts';
import { type Memory, type Scalar, type StimulusOptions, makeStimulus } from './stimulus.ts';
import { hasTools, inFolder, runTool, writeFiles } from './tools.ts';
import { BENCH, benchFor, leavesOf, stimulusFile } from './vhdl-bench.ts';

function simulateIn(folder: string, files: readonly string[], top: string, std: string, ...more: string[]): string {
  const flags = [`--std=${std === '08' ? '08' : '93c'}`, '-fsynopsys', '-fexplicit', '-frelaxed'];
  runTool(folder, 'ghdl', '-a', ...flags, ...files);
  return runTool(folder, 'ghdl', '--elab-run', ...flags, top, '--ieee-asserts=disable', ...more);
}

/**
 * Analyses files in order, runs a test bench in GHDL and returns what it printed. Throws when an assertion of severity
 * error fails. Undefined, with a loud skip, when GHDL is not installed.
 */
export async function runBench(text: DesignText, top: string, std: '93' | '08' = '08'): Promise<string | undefined> {
  const files = filesOf(text);
  if (!hasTools('ghdl')) return undefined;
  return inFolder(files, folder => simulateIn(folder, Object.keys(files), top, std, '--assert-level=error'));
}

/** The image that a netlist must show for the source's, or undefined when any will do. */
function required(scalar: Scalar, image: string): string | undefined {
  if (scalar.kind === 'enumeration') {
    const position = scalar.literals.findIndex(literal => literal.toLowerCase() === image.toLowerCase());
    return scalar.codes[position]?.includes('x') ? undefined : image;
  }
  if (scalar.kind === 'integer') return image;
  const strong = { "'H'": "'1'", "'L'": "'0'" }[image] ?? image;
  const known = [scalar.zero, scalar.one, scalar.floating].some(each => each?.toLowerCase() === strong.toLowerCase());
  return known ? strong : undefined;
}

/**
 * Synthesizes VHDL, simulates both the source and the VHDL netlist in GHDL on the same inputs, and throws where an
 * output that the source defines differs. Files are analysed in the order given. Returns the synthesis, also when the
 * comparison is skipped for want of GHDL.
 */
export async function compareWithGhdl(
  text: DesignText,
  options: SynthesisOptions = {},
  stimulus: StimulusOptions = {},
): Promise<Synthesis> {
  let memory: Memory | undefined;
  const synthesis = await synthesize(text, {
    ...options,
    plugins: [
      ...(options.plugins ?? []),
      {
        name: 'observe-storage',
        apply: ({ hooks }) =>
          hooks.afterPass.tap('observe-storage', ({ name }, { design }) => {
            if (name === 'resolve-drivers') memory = memoryOf(design);
          }),
      },
    ],
  });
  const netlist = synthesis.write('.vhd');
  const { origin, ports } = synthesis.design.top;
  if (!origin) throw new Error('only a design that was read from VHDL can be compared with its source');
  if (!hasTools('ghdl')) return synthesis;

  const { vectors, warmUp } = makeStimulus(ports, memory ?? 'levels', stimulus);
  const files = filesOf(text);
  const [expected, actual] = await inFolder({ ...files, 'stimulus.txt': stimulusFile(ports, vectors) }, folder => {
    const run = (designFiles: readonly string[], architecture?: string): string[][] => {
      writeFiles(folder, { [`${BENCH}.vhd`]: benchFor(origin, ports, vectors[0], architecture) });
      const printed = simulateIn(folder, [...designFiles, `${BENCH}.vhd`], BENCH, options.std ?? origin.standard);
      const rows = printed.split(/\r?\n/).filter(line => /^=(\t|$)/.test(line));
      if (rows.length !== vectors.length)
        throw new Error(`GHDL stopped at step ${rows.length}:\n${printed.slice(-1000)}`);
      return rows.map(row => row.split('\t').slice(1));
    };
    writeFiles(folder, { 'gatewright_netlist.vhd': netlist });
    // The netlist replaces the source's top entity in the library, and finds the source's packages there.
    return [run(Object.keys(files), /\((.*)\)/.exec(options.top ?? '')?.[1]), run(['gatewright_netlist.vhd'])];
  });

  const leaves = ports.filter(port => port.direction !== 'in').flatMap(leavesOf);
  let compared = false;
  for (let step = warmUp; step < vectors.length; step++)
    for (const [i, { name, scalar }] of leaves.entries()) {
      const wanted = required(scalar, expected[step][i]);
      compared ||= wanted !== undefined;
      if (wanted !== undefined && wanted !== actual[step][i])
        throw new Error(
          `${name} is ${wanted} in the source and ${actual[step][i]} in the netlist at step ${step}: ${JSON.stringify(vectors[step])}`,
        );
    }
  if (!compared) throw new Error('the source never defines an output, so nothing was compared');
  return synthesis;
}
