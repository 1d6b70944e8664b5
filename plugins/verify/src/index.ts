import { type Design, type Plugin, type Run, definePlugin } from '@gatewright/kernel';
import { diagnostics } from './diagnostics.ts';
import type { Netlist, SaveWaveform, Verification } from './verification.ts';

export interface VerifyOptions {
  /** Whether to prove each pass after inference. */
  readonly passes?: boolean | undefined;
  /** A .gwir or .json netlist to prove equal to the design as the run leaves it. */
  readonly against?: Netlist | undefined;
  /** Synthesizes the design with each pass proved. Undefined when that fails, or when some pass is not proved. */
  readonly resynthesize?: (() => Promise<Design | undefined>) | undefined;
  readonly saveWaveform?: SaveWaveform | undefined;
}

/** Proves that each pass keeps the design's behaviour, or that a netlist has it. Does only what `options` ask. */
export function verifier({ passes, against, resynthesize, saveWaveform }: VerifyOptions): Plugin {
  return definePlugin({
    name: 'verify',
    diagnostics,
    apply({ hooks }) {
      let verification: Verification | undefined;
      const of = async (run: Run): Promise<Verification> =>
        (verification ??= new (await import('./verification.ts')).Verification(run, saveWaveform));
      // Late, so that what other plugins do in these hooks is proved too.
      const last = { name: 'verify', stage: Infinity };
      if (against) hooks.done.tapPromise(last, async run => (await of(run)).checkNetlist(against, resynthesize));
      if (!passes) return;
      hooks.beforePass.tapPromise('verify', async (_, run) => (await of(run)).begin());
      hooks.afterPass.tapPromise(last, async (pass, run) => (await of(run)).checkPass(pass));
      hooks.done.tapPromise(last, async run => (await of(run)).conclude());
    },
  });
}
