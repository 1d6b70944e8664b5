import { type Catalogue, type Diagnostic, isRefusal, renderDiagnostic } from '@gatewright/kernel';
import { type ForeignPlugins, causeOf, judgeFault } from './faults.ts';
import { decodeText } from './files/decoding.ts';
import { statOf } from './files/paths.ts';
import { readLimited } from './files/reading.ts';
import type { SynthesisOptions } from './options.ts';
import { SynthesisError } from './result.ts';
import type { WarningPolicy } from './warnings.ts';

/** The diagnostics of one run. */
export class Messages {
  readonly diagnostics: Diagnostic[] = [];
  /** The files that have been read, by the names that spans use. */
  readonly texts = new Map<string, string>();
  /** The plugins that are not built in, whose faults are not Gatewright's. */
  foreign: ForeignPlugins = new Map();
  catalogue: Catalogue = {};
  policy: WarningPolicy = diagnostic => diagnostic;
  /** Whether there has been an error, after which nothing may be written. */
  failed = false;
  /** Whether a proof was left open, though its warning may have been silenced. */
  unproved = false;
  private readonly lines = new Map<string, string[]>();

  constructor(private readonly listener: SynthesisOptions['onDiagnostic']) {}

  render(diagnostic: Diagnostic, colour = false): string {
    return renderDiagnostic(diagnostic, { colour, lineOf: (file, line) => this.lineOf(file, line) });
  }

  report(given: Diagnostic): void {
    this.unproved ||= given.code === 'not-proved';
    const diagnostic = this.policy(given);
    if (!diagnostic) return;
    this.failed ||= diagnostic.severity === 'error';
    this.diagnostics.push(diagnostic);
    this.listener?.(diagnostic, this.render(diagnostic));
  }

  lineOf(file: string, line: number): string | undefined {
    return this.linesOf(file)[line - 1];
  }

  /** A cell library's further files are the only ones that are not in `texts` already. */
  private linesOf(file: string): string[] {
    const read = (): string =>
      /\.ya?ml$/.test(file) && statOf(file)?.isFile() ? decodeText(readLimited(file, Infinity)) : '';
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
    const { problem, status } = judgeFault(thrown, this.foreign);
    this.report({ ...problem, severity: 'error' });
    return this.error(status, causeOf(thrown));
  }
}
