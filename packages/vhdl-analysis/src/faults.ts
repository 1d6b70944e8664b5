import { type Problem, Refusal, type Report, type Span } from '@gatewright/kernel';

/** Abandons the statement or declaration being analysed. It has no problem when its cause has been reported already. */
export class Fault {
  constructor(readonly problem: Problem | undefined) {}
}

export function fail(code: string, span: Span, message: string, more?: Pick<Problem, 'help' | 'related'>): never {
  throw new Fault({ code, span, message, ...more });
}

export function failQuietly(): never {
  throw new Fault(undefined);
}

export const declaredHere = ({ name, span }: { name: string; span: Span }) => [
  { span, message: `\`${name}\` is declared here` },
];

const MOST_ERRORS = 30;

/** Gathers errors while units are analysed, and stops the run before anything half-analysed is handed out. */
export class Faults {
  private errors: Problem[] = [];
  private readonly seen = new Set<string>();
  private refusal: Refusal | undefined;
  private depth = 0;

  constructor(private readonly report: Report) {}

  /** A generic unit is analysed once for each instance, and should not repeat itself. */
  private isNew({ span, message }: Problem): boolean {
    const size = this.seen.size;
    return this.seen.add(`${span?.file}:${span?.line}:${span?.column}:${message}`).size > size;
  }

  error(problem: Problem): void {
    if (this.errors.length < MOST_ERRORS && this.isNew(problem)) this.errors.push(problem);
  }

  warn(problem: Problem): void {
    if (this.isNew(problem)) this.report({ ...problem, severity: 'warning' });
  }

  /** Accepts a departure from the standard whose meaning is plain. */
  tolerate(span: Span, message: string, help?: string): void {
    this.warn({ code: 'nonstandard', span, message, help });
  }

  /** Runs one step, recording its fault so that the next step can go on. */
  attempt<T>(step: () => T): T | undefined {
    if (this.errors.length >= MOST_ERRORS) return undefined;
    try {
      return step();
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      if (thrown.problem) this.error(thrown.problem);
      return undefined;
    }
  }

  /** Wraps every way in from outside: the result is whole, or the errors are reported and the last one is thrown. */
  entry<T>(step: () => T): T {
    if (this.depth > 0) return step();
    this.depth++;
    let result: T | undefined;
    try {
      result = this.attempt(step);
    } finally {
      this.depth--;
    }
    const last = this.errors.pop();
    if (last) {
      for (const problem of this.errors) this.report({ ...problem, severity: 'error' });
      this.errors = [];
      this.refusal = new Refusal(last);
    }
    if (this.refusal) throw this.refusal;
    return result as T;
  }

  /** An entry that is worked out once, when it is first asked for. */
  lazily<T>(step: () => T): () => T {
    let done: { value: T } | undefined;
    return () => (done ??= { value: this.entry(step) }).value;
  }
}
