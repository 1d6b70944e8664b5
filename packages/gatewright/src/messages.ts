import { type Diagnostic, type Plugin, PluginFault, isRefusal, renderDiagnostic } from '@gatewright/kernel';
import { readFileSync } from 'node:fs';
import { decodeText } from './files/decoding.ts';
import { statOf } from './files/paths.ts';
import type { SynthesisOptions } from './options.ts';
import { SynthesisError } from './result.ts';

/** The diagnostics of one run. */
export class Messages {
  readonly diagnostics: Diagnostic[] = [];
  /** The files that have been read, by the names that spans use. */
  readonly texts = new Map<string, string>();
  /** The plugins that are not built in, whose faults are not Gatewright's. */
  foreign: readonly Plugin[] = [];
  private readonly lines = new Map<string, string[]>();

  constructor(private readonly listener: SynthesisOptions['onDiagnostic']) {}

  render(diagnostic: Diagnostic, colour = false): string {
    return renderDiagnostic(diagnostic, { colour, lineOf: (file, line) => this.linesOf(file)[line - 1] });
  }

  report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
    this.listener?.(diagnostic, this.render(diagnostic));
  }

  /** A cell library's further files are the only ones that are not in `texts` already. */
  private linesOf(file: string): string[] {
    const read = (): string => (/\.ya?ml$/.test(file) && statOf(file)?.isFile() ? decodeText(readFileSync(file)) : '');
    if (!this.lines.has(file)) {
      const text = this.texts.get(file) ?? read();
      this.lines.set(file, text ? text.split('\n') : []);
    }
    return this.lines.get(file) ?? [];
  }

  error(status: SynthesisError['status'], cause?: unknown): SynthesisError {
    const errors = this.diagnostics.filter(({ severity, code }) =>
      status === 3 ? code === 'not-proved' : severity === 'error',
    );
    return new SynthesisError(
      errors
        .map(each => this.render(each))
        .join('')
        .trimEnd(),
      status,
      this.diagnostics,
      cause,
    );
  }

  /** Reports whatever was thrown. */
  failure(thrown: unknown): SynthesisError {
    if (thrown instanceof SynthesisError) return thrown;
    if (isRefusal(thrown)) {
      this.report({ ...thrown.problem, severity: 'error' });
      return this.error(thrown.blame === 'usage' ? 2 : 1);
    }
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    const foreign = thrown instanceof PluginFault && this.foreign.includes(thrown.plugin);
    if (!foreign && message.endsWith('Maximum call stack size exceeded')) {
      const advice = 'look for recursion without end, or split the most deeply nested expression or statement';
      this.report({ severity: 'error', code: 'stack-exhausted', message: 'the design nests too deeply', help: advice });
      return this.error(1, thrown instanceof PluginFault ? thrown.cause : thrown);
    }
    const help = `this is a bug in ${foreign ? 'the plugin' : 'Gatewright'}; set GATEWRIGHT_TRACE=1 to see the stack`;
    this.report({ severity: 'error', code: foreign ? 'plugin-failed' : 'internal-error', message, help });
    return this.error(foreign ? 2 : 70, thrown instanceof PluginFault ? thrown.cause : thrown);
  }
}
