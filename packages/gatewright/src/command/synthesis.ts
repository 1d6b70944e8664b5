import type { Diagnostic } from '@gatewright/kernel';
import { SynthesisError } from '../result.ts';
import { type Goal, Session } from '../session.ts';
import { formatDiagnostics } from './diagnostic-formats.ts';
import { type Flags, optionsFrom } from './flags.ts';
import { inferenceReport, summaryReport } from './reports.ts';
import type { Terminal } from './terminal.ts';
import { untilChanged } from './watching.ts';

const QUIET_SECONDS = 2;

/** Says nothing in a short run, and after that at most a line a second. */
function progressPrinter(terminal: Terminal): (pass: string, message?: string) => void {
  let due = QUIET_SECONDS;
  return (pass, message) => {
    const seconds = terminal.seconds();
    if (seconds < due) return;
    due = seconds + 1;
    terminal.err(`[${seconds.toFixed(0).padStart(3)} s] ${pass}${message ? `: ${message}` : ''}\n`);
  };
}

/** The `synth` and `check` commands. */
export async function runSynthesis(
  goal: Goal,
  sources: readonly string[],
  flags: Flags,
  terminal: Terminal,
): Promise<void> {
  const { diagnostics: format = 'text', quiet } = flags;
  const shown: Diagnostic[] = [];
  let retrying = false;
  const session: Session = new Session(
    {
      ...optionsFrom(sources, flags, terminal.cwd),
      onDiagnostic(diagnostic, text) {
        retrying = diagnostic.code === 'stack-exhausted' && terminal.retry !== undefined;
        if (retrying) return terminal.retry?.();
        if (quiet && diagnostic.severity === 'note') return;
        shown.push(diagnostic);
        if (format === 'text') terminal.err(terminal.colour() ? session.messages.render(diagnostic, true) : text);
      },
      onProgress: quiet || format !== 'text' ? undefined : progressPrinter(terminal),
      onDump: (pass, text) => terminal.out(text.replace('\n', `\n# after ${pass}\n`)),
    },
    terminal,
  );
  try {
    const synthesis = await session.run(goal);
    // Standard output holds dumps alone when there are any, so that it can be read back.
    if (!quiet && !flags.dumpAfter && !flags.against && synthesis.design.topName)
      terminal.out(goal === 'netlist' ? summaryReport(synthesis, session.written) : inferenceReport(synthesis));
  } catch (thrown) {
    if (!flags.watch || !(thrown instanceof SynthesisError)) throw thrown;
  } finally {
    if (format !== 'text' && !retrying) terminal.err(formatDiagnostics(shown, format, session.messages));
  }
  if (!flags.watch || retrying) return;
  // An editor's problem matcher needs both lines to know when to clear its list and when it is whole.
  const say = (text: string): void => void (format === 'text' && terminal.err(text));
  say(`gatewright: ${session.messages.failed ? 'failed' : 'done'}; waiting for changes\n`);
  await untilChanged(session.inputs);
  say('\ngatewright: a file changed; running again\n');
  terminal.restart?.();
}
