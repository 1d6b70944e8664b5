import { definePlugin } from '@gatewright/kernel';
import { analysisDiagnostics } from '@gatewright/vhdl-analysis';
import { elaborate, elaborationDiagnostics, vhdlHooks, vhdlRegistry } from '@gatewright/vhdl-elaboration';
import { syntaxDiagnostics } from '@gatewright/vhdl-syntax';
import { libraryOf } from '@gatewright/cell-library';
import { type Analysed, analyse } from './analyse.ts';

const elaborateOptions = {
  group: [] as readonly string[],
  loopSteps: 20_000_000,
  unrolling: 4096,
  recursion: 2000,
  instanceDepth: 200,
  arrayLength: 2 ** 24,
  signalWidth: 2 ** 22,
};

/** Reads VHDL, and runs the top unit symbolically into a netlist whose storage is still to be inferred. */
export default definePlugin({
  name: 'frontend-vhdl',
  diagnostics: { ...syntaxDiagnostics, ...elaborationDiagnostics, ...analysisDiagnostics },
  apply(api) {
    let analysed: Analysed | undefined;
    api.hooks.passes.tap('frontend-vhdl', passes => {
      passes.add({
        name: 'analyse',
        summary: 'Parses the VHDL sources, finds the top and checks types',
        run: run => void (analysed = analyse(api, run)),
      });
      passes.add({
        name: 'elaborate',
        summary: 'Turns the top and all below it into a netlist',
        options: elaborateOptions,
        run(run, { group, ...limits }) {
          if (!analysed)
            return run.error({ code: 'pass-needed', message: 'the pass elaborate needs the pass analyse before it' });
          const { analysis, top } = analysed;
          analysed = undefined;
          const libraryCell = (name: string) => libraryOf(run).cell(name);
          elaborate(
            { run, analysis, hooks: vhdlHooks(api), registry: vhdlRegistry(api), limits, group, libraryCell },
            top,
          );
        },
      });
    });
  },
});
