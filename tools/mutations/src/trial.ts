import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { SynthesisError, type SynthesisOptions, check, synthesize } from '@gatewright/gatewright';
import { inFolder } from '@gatewright/testing';
import { type Module, canMutate, mutate } from './mutation.ts';
import { type Verdict, askOracle } from './oracle.ts';

export interface Trial {
  readonly change: string;
  readonly oracle: Verdict;
  readonly verifier: Verdict;
  /** The mutant, as a Yosys JSON netlist. */
  readonly text: string;
}

export interface Settings {
  readonly count: number;
  readonly random: () => number;
  /** For each of ABC's engines. */
  readonly seconds: number;
  /** Whether the verifier compares with the VHDL, which may leave open what the mapped netlist settles. */
  readonly source?: boolean;
}

/** A missed difference, or one that the oracle proves not to be there. */
export const isFault = ({ oracle, verifier }: Trial): boolean =>
  oracle === 'different' ? verifier !== 'different' : oracle === 'equal' && verifier === 'different';

async function askVerifier(reference: SynthesisOptions, text: string): Promise<Verdict> {
  try {
    await inFolder({ 'mutant.json': text }, folder => check({ ...reference, against: join(folder, 'mutant.json') }));
    return 'equal';
  } catch (thrown) {
    if (!(thrown instanceof SynthesisError)) throw thrown;
    if (thrown.diagnostics.some(({ code }) => code === 'behaviour-differs')) return 'different';
    if (thrown.status === 3) return 'undecided';
    throw thrown;
  }
}

/** Maps the design in a folder to iCE40, and gets both verdicts on some mutants of it. */
export async function* trials(folder: string, { count, random, seconds, source }: Settings): AsyncGenerator<Trial> {
  const design: SynthesisOptions = {
    cwd: folder,
    target: 'ice40',
    hierarchy: 'flatten',
    ...(!existsSync(join(folder, 'gatewright.yaml')) && { sources: ['.'] }),
  };
  // Naming an output keeps those of the design's flow file from being written.
  const mapped = await inFolder({}, scratch => synthesize({ ...design, outputs: [join(scratch, 'mapped.json')] }));
  const name = mapped.design.topName;
  const original: Module = JSON.parse(mapped.write('.json')).modules[name];
  if (!canMutate(original)) return;
  const reference: SynthesisOptions = source
    ? design
    : { target: 'ice40', flowFile: false, sources: [{ path: 'mapped.gwir', text: mapped.write('.gwir') }] };
  const mutants = Array.from({ length: count }, () => mutate(original, random));
  const verdicts = await askOracle(
    original,
    mutants.map(({ module }) => module),
    seconds,
  );
  for (const [i, { module, change }] of mutants.entries()) {
    const text = JSON.stringify({ modules: { [name]: module } });
    yield { change, text, oracle: verdicts[i], verifier: await askVerifier(reference, text) };
  }
}
