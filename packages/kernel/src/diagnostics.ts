/** A place in a user's file. Lines and columns count from 1; `length` is in characters and may run past the line. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

export type Severity = 'error' | 'warning' | 'note';

/** What a diagnostic says: what and why in `message`, where in `span`, and what to do in `help`. */
export interface Problem {
  /** A key of some plugin's catalogue, such as `latch`. */
  readonly code: string;
  readonly message: string;
  readonly span?: Span | undefined;
  readonly related?: readonly { readonly span: Span | undefined; readonly message: string }[] | undefined;
  readonly help?: string | undefined;
}

export interface Diagnostic extends Problem {
  readonly severity: Severity;
}

export type Report = (diagnostic: Diagnostic) => void;

/** What `gatewright explain` prints for a code. */
export interface CatalogueEntry {
  readonly summary: string;
  readonly explanation: string;
  /** A whole, small VHDL design that gives this diagnostic. */
  readonly example?: string;
}

export type Catalogue = Readonly<Record<string, CatalogueEntry>>;

/** Thrown to stop at an error in the design (exit status 1), or in the call, flow file or cell library (2). */
export class Refusal extends Error {
  readonly refusal = true;

  constructor(
    readonly problem: Problem,
    readonly blame: 'design' | 'usage' = 'design',
  ) {
    super(problem.message);
  }
}

/** Recognises a refusal from any copy of the kernel, which `instanceof` would not. */
export function isRefusal(thrown: unknown): thrown is Refusal {
  return typeof thrown === 'object' && thrown !== null && 'refusal' in thrown && thrown.refusal === true;
}
