import { type Diagnostic, type Plugin, type Run, definePlugin } from '@gatewright/kernel';
import { diagnose } from '@gatewright/testing';
import { type VerifyOptions, verifier } from '../src/index.ts';

type Options = NonNullable<Parameters<typeof diagnose>[1]>;

export interface Outcome {
  /** The code of the verifier's first diagnostic. */
  readonly code: string | undefined;
  readonly message: string;
  readonly span: Diagnostic['span'];
  readonly vcd: string;
}

/** Text IR for a module with these lines. */
export const design = (...lines: string[]): string => ['gwir 1', 'module top', ...lines, 'end', ''].join('\n');

async function outcomeOf(source: string, request: VerifyOptions, options: Options): Promise<Outcome> {
  let vcd = '';
  const saveWaveform = (text: string): string => ((vcd = text), 'trace.vcd');
  const plugin = { ...verifier({ ...request, saveWaveform }), name: 'verify-in-test' };
  const diagnostics = await diagnose(source, { ...options, plugins: [...(options.plugins ?? []), plugin] });
  const first = diagnostics.find(({ code, severity }) => severity === 'error' || code in plugin.diagnostics!);
  return { code: first?.code, message: first?.message ?? '', span: first?.span, vcd };
}

export const provePasses = (source: string, options: Options = {}): Promise<Outcome> =>
  outcomeOf(source, { passes: true }, options);

export function proveAgainst(source: string, text: string, options: Options = {}): Promise<Outcome> {
  const against = { path: text.startsWith('gwir') ? 'netlist.gwir' : 'netlist.json', text };
  return outcomeOf(source, { against }, { ...options, flow: { passes: [] } });
}

/** A third party's pass called `meddle`. */
export const meddler = (run: (run: Run) => void): Plugin =>
  definePlugin({
    name: 'meddle',
    apply: ({ hooks }) => hooks.passes.tap('meddle', passes => passes.add({ name: 'meddle', run })),
  });
