import { definePlugin, type Run } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { checkClocking } from './clocking.ts';
import { checkComputable } from './computable.ts';
import type { Refuse } from './traversal.ts';
import { checkTypedForms } from './typed-forms.ts';
import { UsedUnits } from './used-units.ts';

const name = 'dialect-fpga-express';

/** With `--dialect fpga-express`, refuses what the 1996 manual refuses and ignores what it ignores. */
export default definePlugin({
  name,
  diagnostics: {
    dialect: {
      summary: 'FPGA Express does not support this construct',
      explanation:
        'With `--dialect fpga-express`, only the subset of VHDL in the 1996 FPGA Express manual is accepted. Without that option, Gatewright may well synthesize the construct.',
    },
  },
  apply(api) {
    if (api.settings.dialect !== 'fpga-express') return;
    const hooks = vhdlHooks(api);
    const units = new UsedUnits(api.settings.top);
    const lines = new Set<string>();

    // One message a line is enough, though a construct may break several rules, in many instances.
    const refuser =
      (run: Run): Refuse =>
      (span, construct, help) => {
        const line = `${span.file}:${span.line}`;
        if (!lines.has(line))
          run.error({ code: 'dialect', span, message: `${construct} is not supported by FPGA Express`, help });
        lines.add(line);
      };

    hooks.semantics.tap(name, semantics => {
      Object.assign(semantics, { initialValues: false, unknownDirectives: 'error', assertions: false });
      semantics.standard ??= '93';
    });
    hooks.parsed.tap(name, (file, { sources }) =>
      units.add(file, sources.find(({ path }) => path === file.file)?.library ?? 'work'),
    );
    hooks.architecture.tap(name, (architecture, run) => {
      const { generics, ports } = architecture.entity;
      units.checkAround(architecture, refuser(run));
      checkTypedForms([generics, ports, architecture], refuser(run));
      checkClocking(architecture, refuser(run));
    });
    // The late stage lets directives say first whether the body is replaced.
    hooks.subprogram.tap({ name, stage: 1 }, ({ subprogram, body: replaced, resolution }, run) => {
      const body = replaced || resolution ? undefined : subprogram.body();
      if (!body) return;
      checkTypedForms(body, refuser(run));
      checkClocking(body, refuser(run));
    });
    hooks.construct.tap(name, (construct, run) => checkComputable(construct, refuser(run)));
  },
});
