import {
  type Synthesis,
  SynthesisError,
  type SynthesisOptions,
  countCells,
  synthesize as synthesizeSources,
} from '@gatewright/gatewright';
import { type Diagnostic, type FlowEntry, parseDesign } from '@gatewright/kernel';
import { type EquivalenceOptions, type Netlist, assertEquivalent, designOf } from './simulation.ts';

/** VHDL or text IR, or several files' texts by name. */
export type DesignText = string | Readonly<Record<string, string>>;

export function filesOf(text: DesignText): Readonly<Record<string, string>> {
  if (typeof text !== 'string') return text;
  return { [/^\s*gwir \d/.test(text) ? 'design.gwir' : 'design.vhd']: text };
}

/** Runs a flow on text, validating the netlist after each pass. No flow file is read unless `flowFile` names one. */
export function synthesize(text: DesignText, options: SynthesisOptions = {}): Promise<Synthesis> {
  const sources = Object.entries(filesOf(text)).map(([path, content]) => ({ path, text: content }));
  return synthesizeSources({ flowFile: false, validate: true, ...options, sources });
}

/** Runs just these passes, which are built in or come from `options.plugins`. */
export const runPasses = (
  text: DesignText,
  passes: readonly FlowEntry[],
  options: SynthesisOptions = {},
): Promise<Synthesis> => synthesize(text, { ...options, flow: { passes } });

/** Runs passes on text IR, and throws unless the netlist behaves as it did. */
export async function checkPasses(
  text: string,
  passes: readonly FlowEntry[],
  options: SynthesisOptions = {},
  equivalence: EquivalenceOptions = {},
): Promise<Synthesis> {
  const result = await runPasses(text, passes, options);
  assertEquivalent(parseDesign(text, 'design.gwir', equivalence.schemas), result, equivalence);
  return result;
}

/** The errors, warnings and notes of a run, whether or not it succeeds. A bug in Gatewright is still thrown. */
export async function diagnose(text: DesignText, options: SynthesisOptions = {}): Promise<readonly Diagnostic[]> {
  try {
    return (await synthesize(text, options)).diagnostics;
  } catch (thrown) {
    if (thrown instanceof SynthesisError && thrown.status !== 70) return thrown.diagnostics;
    throw thrown;
  }
}

/** The cells of a kind or library type over every instance. Registers, gates and buffers of the IR count by the bit. */
export function count(netlist: Netlist, type: string | RegExp): number {
  return Object.entries(countCells({ design: designOf(netlist) }))
    .filter(([name]) => (typeof type === 'string' ? name === type : type.test(name)))
    .reduce((sum, [, cells]) => sum + cells, 0);
}
