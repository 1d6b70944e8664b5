import { inFolder, runTool, synthesize } from '@gatewright/testing';
import { BENCH, type Pair, benchesFor } from './bench.ts';
import { print, shrink } from './code.ts';
import { type RandomDesign, randomDesign } from './design.ts';

export interface Failure {
  readonly seed: number;
  /** The message without what varies from one design to the next. */
  readonly kind: string;
  readonly message: string;
}

/** The kind of failure where GHDL itself crashes on the source. */
export const INCONCLUSIVE = 'inconclusive';

/** A segmentation fault prints nothing. */
const GHDL_CRASH = /GHDL Bug occurred|NULL access dereferenced|failed: \s*$/;
const flags = (std: string): string[] => [`--std=${std}`, '-fsynopsys', '-fexplicit'];

const messageOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : String(thrown));

const failure = ({ seed }: RandomDesign, message: string): Failure => ({
  seed,
  kind: message.split('\n')[0].replace(/`[^`]*`|\d+/g, '_'),
  message,
});

const runBenches = (pairs: readonly Pair[]): Promise<string> =>
  inFolder({ 'all.vhd': benchesFor(pairs) }, folder =>
    runTool(folder, 'ghdl', '-c', ...flags(pairs[0].design.std), 'all.vhd', '-r', BENCH, '--ieee-asserts=disable'),
  );

/** The failures among pairs of one standard. When GHDL stops, halving finds the pair that stopped it. */
export async function simulate(pairs: readonly Pair[]): Promise<Failure[]> {
  if (pairs.length === 0) return [];
  try {
    const printed = await runBenches(pairs);
    return pairs.flatMap(({ design }) => {
      const verdict = new RegExp(`seed ${design.seed}: (.*)`).exec(printed)?.[1] ?? `the bench stopped\n${printed}`;
      return verdict === 'alike' ? [] : [failure(design, verdict)];
    });
  } catch (thrown) {
    const half = pairs.length >> 1;
    if (half) return [...(await simulate(pairs.slice(0, half))), ...(await simulate(pairs.slice(half)))];
    const [{ design, source }] = pairs;
    const twice = { design, source, netlist: source.slice(source.indexOf('library', 1)) };
    const alone = await runBenches([twice]).catch(messageOf);
    if (GHDL_CRASH.test(alone)) return [{ seed: design.seed, kind: INCONCLUSIVE, message: alone }];
    const side = alone.includes(': alike') ? 'netlist' : 'source';
    return [failure(design, `GHDL stops on the ${side}: ${messageOf(thrown).replace(/.*\n/, '')}`)];
  }
}

async function tryTexts(texts: readonly (readonly [RandomDesign, string])[], target: string): Promise<Failure[]> {
  const pairs: Pair[] = [];
  const failures: Failure[] = [];
  for (const [design, source] of texts)
    try {
      const synthesis = await synthesize(source, { top: 'top', std: design.std, target });
      pairs.push({ design, source, netlist: synthesis.write('.vhd') });
    } catch (thrown) {
      failures.push(failure(design, messageOf(thrown)));
    }
  for (const std of ['93', '08']) failures.push(...(await simulate(pairs.filter(pair => pair.design.std === std))));
  return failures.sort((a, b) => a.seed - b.seed);
}

/** Synthesizes the designs of some seeds, and simulates each as source and as netlist. */
export const trySeeds = (seeds: readonly number[], target: string): Promise<Failure[]> =>
  tryTexts(
    seeds.map(randomDesign).map(design => [design, print(design.code)]),
    target,
  );

const isLegal = (text: string, std: string): Promise<boolean> =>
  inFolder({ 'design.vhd': text }, folder => runTool(folder, 'ghdl', '-s', ...flags(std), 'design.vhd')).then(
    () => true,
    () => false,
  );

/** A small, legal design that fails in the same way. */
export async function shrinkFailure({ seed, kind }: Failure, target: string): Promise<string> {
  const design = randomDesign(seed);
  const failureOf = async (text: string) => (await tryTexts([[design, text]], target)).at(0);
  const fails = async (text: string) => (await isLegal(text, design.std)) && (await failureOf(text))?.kind === kind;
  const text = await shrink(design.code, fails);
  const message = (await failureOf(text))?.message.split('\n')[0];
  return `${text}-- seed ${seed}, --std ${design.std} --target ${target}: ${message}\n`;
}
