import { type Plugin, PluginFault, type Problem } from '@gatewright/kernel';

/** The plugins that are not built in, each with the places in a stack trace that are its own. */
export type ForeignPlugins = ReadonlyMap<Plugin, readonly string[]>;

/** An exception that no pass was waiting for, or a wait that nothing is left to end. */
export class StrayFault extends Error {}

const messageOf = (thrown: unknown): string => (thrown instanceof Error ? thrown.message : String(thrown));

export const causeOf = (thrown: unknown): unknown =>
  thrown instanceof PluginFault || thrown instanceof StrayFault ? thrown.cause : thrown;

/** The message that blames a third party's plugin, if the fault is one's. */
function foreignFault(thrown: unknown, foreign: ForeignPlugins): string | undefined {
  if (thrown instanceof PluginFault && foreign.has(thrown.plugin)) return thrown.message;
  // A built-in pass may have called the plugin's code, such as the body of a VHDL function.
  const cause = causeOf(thrown);
  const stack = String(Object(cause).stack);
  const [culprit] = [...foreign].find(([, places]) => places.some(place => stack.includes(place))) ?? [];
  if (culprit) return `the plugin \`${culprit.name}\` failed: ${messageOf(cause)}`;
  if (!(thrown instanceof StrayFault && foreign.size)) return undefined;
  return `the plugin ${[...foreign.keys()].map(({ name }) => `\`${name}\``).join(' or ')} failed: ${thrown.message}`;
}

/** Whose fault an exception that is not a refusal is: the design's (1), a third party's (2) or ours (70). */
export function judgeFault(thrown: unknown, foreign: ForeignPlugins): { problem: Problem; status: 1 | 2 | 70 } {
  const bugIn = (whose: string): string => `this is a bug in ${whose}; set GATEWRIGHT_TRACE=1 to see the stack`;
  // The stack runs out in whatever code happens to be running, and each browser has its own words for it.
  const overflowed = /(Maximum call stack size exceeded\.?|too much recursion)$/.test(messageOf(thrown));
  if (overflowed && !(thrown instanceof PluginFault && foreign.has(thrown.plugin))) {
    const help = 'look for recursion without end, or split the most deeply nested expression or statement';
    return { problem: { code: 'stack-exhausted', message: 'the design nests too deeply', help }, status: 1 };
  }
  const message = foreignFault(thrown, foreign);
  if (message) return { problem: { code: 'plugin-failed', message, help: bugIn('the plugin') }, status: 2 };
  return { problem: { code: 'internal-error', message: messageOf(thrown), help: bugIn('Gatewright') }, status: 70 };
}
