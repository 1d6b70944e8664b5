import { compareWithGhdl, inFolder, runTool } from '@gatewright/testing';
import { print, shrink } from './code.ts';
import { type RandomDesign, randomDesign } from './design.ts';

export interface Failure {
  /** The message without what varies from one design to the next. */
  readonly kind: string;
  readonly message: string;
}

/** The kind of failure where GHDL itself crashes on the source, as it does on about one design in a hundred. */
export const INCONCLUSIVE = 'inconclusive';

const GHDL_CRASHES = [/^ghdl -a [^\n]* design\.vhd.*GHDL Bug occurred/s, /NULL access dereferenced.* at design\.vhd:/s];

async function failureOf(text: string, std: RandomDesign['std'], target: string): Promise<Failure | undefined> {
  try {
    await compareWithGhdl(text, { top: 'top', std, target }, { cycles: 60 });
    return undefined;
  } catch (thrown) {
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    if (GHDL_CRASHES.some(pattern => pattern.test(message))) return { kind: INCONCLUSIVE, message };
    const kind = / in the source and /.test(message) ? 'mismatch' : message.split('\n')[0].replace(/`[^`]*`|\d+/g, '_');
    return { kind, message };
  }
}

/** Synthesizes the design of a seed, and simulates it as source and as netlist. */
export function trySeed(seed: number, target: string): Promise<Failure | undefined> {
  const { code, std } = randomDesign(seed);
  return failureOf(print(code), std, target);
}

function isLegal(text: string, std: RandomDesign['std']): Promise<boolean> {
  return inFolder({ 'design.vhd': text }, folder => {
    runTool(folder, 'ghdl', '-a', `--std=${std}`, '-fsynopsys', '-fexplicit', 'design.vhd');
    return true;
  }).catch(() => false);
}

/** A small, legal design that fails as the seed's does. */
export async function shrinkSeed(seed: number, target: string, { kind }: Failure): Promise<string> {
  const { code, std } = randomDesign(seed);
  const fails = async (text: string): Promise<boolean> =>
    (await isLegal(text, std)) && (await failureOf(text, std, target))?.kind === kind;
  const text = await shrink(code, fails);
  const message = (await failureOf(text, std, target))?.message.split('\n')[0];
  return `${text}-- seed ${seed}, --std ${std} --target ${target}: ${message}\n`;
}
