import { type Files, hasTools, inFolder, runTool } from './tools.ts';

/** Runs a Yosys script beside `files` and returns its log. Undefined, with a loud skip, when Yosys is not installed. */
export async function runYosys(files: Files, script: string): Promise<string | undefined> {
  return hasTools('yosys') ? inFolder(files, folder => runTool(folder, 'yosys', '-p', script)) : undefined;
}

export interface ProofOptions {
  /** How many clock cycles to prove, from registers that start at their initial values or at 0; 1 unless told. */
  readonly cycles?: number;
  /** Verilog models of the cells used, such as `+/ice40/cells_sim.v` for those that come with Yosys. */
  readonly models?: string;
}

/** Throws unless Yosys proves that the module `top` behaves the same in two Verilog texts, under one clock. */
export async function proveWithYosys(
  gold: string,
  gate: string,
  top: string,
  { cycles = 1, models }: ProofOptions = {},
): Promise<void> {
  const read = (name: string): string =>
    `${models ? `read_verilog -defer ${models}; ` : ''}read_verilog ${name}.v; hierarchy -check -top ${top}; proc; ` +
    `flatten -wb; memory; async2sync; rename ${top} ${name}; design -stash ${name}; `;
  await runYosys(
    { 'gold.v': gold, 'gate.v': gate },
    `${read('gold')}${read('gate')}design -copy-from gold gold; design -copy-from gate gate; ` +
      `miter -equiv -flatten -make_assert gold gate miter; ` +
      `sat -verify -prove-asserts -set-init-zero -seq ${cycles} -show-inputs miter`,
  );
}
