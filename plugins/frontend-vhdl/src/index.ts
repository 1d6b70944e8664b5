import { Refusal, definePlugin, readerFor } from '@gatewright/kernel';
import type { Linker } from '@gatewright/linking';
import { analysisDiagnostics } from '@gatewright/vhdl-analysis';
import {
  defaultLimits,
  elaborate,
  elaborationDiagnostics,
  vhdlHooks,
  vhdlRegistry,
} from '@gatewright/vhdl-elaboration';
import { DEFAULT_NESTING, syntaxDiagnostics } from '@gatewright/vhdl-syntax';
import { libraryOf } from '@gatewright/cell-library';
import { type Analysed, analyse } from './analyse.ts';
import type { Elaborate } from './netlists.ts';

const elaborateOptions = {
  group: [] as readonly string[],
  ...defaultLimits,
};

/** Reads VHDL, and runs the top unit symbolically into a netlist whose storage is still to be inferred. */
export default definePlugin({
  name: 'frontend-vhdl',
  diagnostics: { ...syntaxDiagnostics, ...elaborationDiagnostics, ...analysisDiagnostics },
  apply(api) {
    let analysed: Analysed | undefined;
    let linker: Linker | undefined;
    api.hooks.done.tap('frontend-vhdl', run => {
      const netlist = run.sources.find(
        ({ path, spare }) => readerFor(run.readers, path) && (!spare || linker?.isWanted(path)),
      );
      if (netlist && linker && !linker.isDone)
        throw new Refusal(
          { code: 'pass-needed', message: `\`${netlist.path}\` needs the pass \`link\`, which has not run` },
          'usage',
        );
    });
    api.hooks.passes.tap('frontend-vhdl', passes => {
      passes.add({
        name: 'analyse',
        summary: 'Parses the VHDL sources, finds the top and checks types',
        options: { nesting: DEFAULT_NESTING },
        async run(run, { nesting }) {
          analysed = await analyse(api, run, nesting);
          linker = analysed.netlists?.linker;
        },
      });
      passes.add({
        name: 'elaborate',
        summary: 'Turns the top and all below it into a netlist',
        options: elaborateOptions,
        run(run, { group, ...limits }) {
          if (!analysed)
            return run.error({ code: 'pass-needed', message: 'the pass elaborate needs the pass analyse before it' });
          const { analysis, top, netlists } = analysed;
          analysed = undefined;
          const libraryCell = (name: string) => (netlists?.has(name) ? undefined : libraryOf(run).cell(name));
          const request = {
            analysis,
            hooks: vhdlHooks(api),
            registry: vhdlRegistry(api),
            limits,
            group,
            libraryCell,
            netlists,
          };
          const elaborateInto: Elaborate = (into, unit) => elaborate({ ...request, run: into }, unit);
          if (netlists) netlists.front = { analysis, elaborate: elaborateInto };
          if (top) elaborateInto(run, top);
        },
      });
    });
  },
});
