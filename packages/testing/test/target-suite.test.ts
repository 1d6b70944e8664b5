import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'uvu';
import { hasTools, targetSuite } from '../src/index.ts';

interface Family {
  readonly target: string;
  readonly device?: string;
  /** Yosys's folder of cell models, and the checks that those models are complete for. */
  readonly models?: readonly [folder: string, checks: RegExp];
  /** The checks of a quick run, in GHDL and with Yosys's models. GATEWRIGHT_ALL_TARGET_CHECKS runs them all. */
  readonly quick: readonly [ghdl: RegExp, verilog?: RegExp];
}

const FAMILIES: readonly Family[] = [
  { target: 'generic', quick: [/three-state/] },
  { target: 'ice40', models: ['ice40', /./], quick: [/three-state/, /flip-flop|4K|block RAM/] },
  { target: 'ice40', device: 'up5k', models: ['ice40', /SPRAM|products/], quick: [/SPRAM/, /products/] },
  {
    target: 'ecp5',
    models: ['ecp5', /^(?!DP16KD|block|products)/],
    quick: [/DP16KD as 512/, /flip-flop|DPR/],
  },
  { target: 'gowin', models: ['gowin', /adders|RAM16|distributed/], quick: [/^(SDPB|DPX9B)/, /RAM16/] },
  { target: 'xc7', models: ['xilinx', /^(?!RAMB|block)/], quick: [/RAMB18E1 as 16384/, /adders|delay|^RAM\d+M/] },
  { target: 'xc4000', models: ['xilinx', /^RAM/], quick: [/three-state/] },
];

function yosysModels(folder: string): string[] {
  const shared = (process.env.PATH ?? '').split(delimiter).map(bin => join(bin, '..', 'share', 'yosys', folder));
  const found = shared.find(path => existsSync(path)) ?? shared[0];
  return ['-DNO_ICE40_DEFAULT_ASSIGNMENTS', `-I${found}`, join(found, 'cells_sim.v')];
}

const all = Boolean(process.env.GATEWRIGHT_ALL_TARGET_CHECKS);

for (const { target, device, models, quick } of FAMILIES)
  for (const check of await targetSuite({ target, device })) {
    const title = `${device ?? target}: ${check.name}`;
    if (all || quick[0].test(check.name)) test(`${title}, in GHDL`, () => check.run());
    if (models?.[1].test(check.name) && (all || quick[1]?.test(check.name)))
      test(`${title}, with Yosys's models`, async () => {
        if (hasTools('yosys')) await check.runWithVerilogModels(yosysModels(models[0]));
      });
  }

test.run();
