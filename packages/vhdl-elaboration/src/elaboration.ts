import { type Attributes, Module, type Problem, type Refusal, type Run, type Span } from '@gatewright/kernel';
import type { Analysis, Architecture, Declaration, Subprogram, Type } from '@gatewright/vhdl-analysis';
import type { BuiltIn } from './built-ins.ts';
import { staticText } from './expressions/evaluation.ts';
import type { Construct, Treatment, VhdlHooks } from './hooks.ts';
import { type Limits, defaultLimits } from './limits.ts';
import { Machine } from './machine.ts';
import type { Registry } from './registry.ts';
import { Frame } from './scope/frames.ts';
import { fileOperation } from './standard/files.ts';
import { standardSubprogram } from './standard/textio.ts';
import type { LibraryCell } from './structure/black-boxes.ts';
import { ExternalNames } from './structure/external-names.ts';
import type { Netlists } from './structure/netlists.ts';
import { Encodings } from './values/encodings.ts';
import type { Bounds } from './values/values.ts';

export interface ElaborationRequest {
  readonly run: Run;
  readonly analysis: Analysis;
  readonly hooks: VhdlHooks;
  readonly registry: Registry;
  readonly limits: Partial<Limits>;
  /** The labels and subprograms that become modules of their own. */
  readonly group: readonly string[];
  readonly netlists?: Netlists | undefined;
  libraryCell(name: string): LibraryCell | undefined;
}

const MOST_ERRORS = 20;

/** Whatever may begin one. */
const EXTERNAL_NAME = /<<\s*(signal|constant|variable|--|\/\*)/i;

/** What all the modules of one design share while they are elaborated. */
export class Elaboration {
  readonly run: Run;
  readonly analysis: Analysis;
  readonly limits: Limits;
  readonly libraryCell: (name: string) => LibraryCell | undefined;
  readonly netlists: Netlists | undefined;
  readonly initialValues: boolean;
  readonly assertions: boolean;
  readonly observe: ((construct: Construct) => void) | undefined;

  /** What the libraries' packages declare. */
  readonly packages = new Frame(undefined);
  readonly encodings: Encodings;
  /** Evaluates what belongs to no module. */
  readonly outside: Machine;
  readonly modules = new Map<string, Module>();
  /** The size of each finished module, with its instances. */
  readonly sizes = new Map<Module, number>();
  /** The integer and physical types that need more than 32 bits. */
  readonly wideRanges = new Map<Type, Bounds>();
  readonly protectedHomes = new Map<Type, Frame>();
  /** The vendor attributes of constant arrays, by their elements. */
  readonly tableAttributes = new WeakMap<object, Attributes>();
  readonly underway = new Set<Declaration>();
  readonly groups: ReadonlySet<string>;
  readonly usedGroups = new Set<string>();
  /** Undefined when the sources have none, so that each module is finished, and forgotten, at once. */
  readonly externalNames: ExternalNames | undefined;

  /** Numbers the control scopes. */
  clock = 0;
  steps = 0;
  /** The size so far of the modules around the one being elaborated. */
  enclosingSize = 0;
  depth = 0;
  errors = 0;
  /** The innermost call that stands in the user's own text. */
  callSpan: Span | undefined;
  /** The machine whose frame holds the type that an encoding is asked for. */
  current: Machine;

  private readonly treatments = new Map<Subprogram, Treatment>();
  private readonly numbers = new Map<object, number>();
  private readonly announced = new Set<Architecture>();
  private readonly moduleNames = new Set<string>();
  private readonly lastSuffixes = new Map<string, number>();
  private readonly reported = new Set<string>();

  constructor(readonly request: ElaborationRequest) {
    const { hooks, run } = request;
    ({ run: this.run, analysis: this.analysis, libraryCell: this.libraryCell } = request);
    this.netlists = request.netlists;
    this.limits = { ...defaultLimits, ...request.limits };
    this.groups = new Set(request.group.map(name => name.toLowerCase()));
    ({ initialValues: this.initialValues, assertions: this.assertions } = request.registry.semantics);
    this.observe = hooks.construct.isUsed()
      ? construct => construct.span.file.startsWith('<') || hooks.construct.call(construct, run)
      : undefined;
    if (run.sources.some(({ text }) => EXTERNAL_NAME.test(text))) this.externalNames = new ExternalNames();
    this.encodings = new Encodings(({ value }) => staticText(this.current, value, 'an encoding'));
    this.current = this.outside = new Machine(this, new Module(''));
  }

  /** A place in a built-in package means nothing to the user, so it stands for their call. */
  userSpan(span: Span | undefined): Span | undefined {
    return span && span.file.charCodeAt(0) === 60 ? this.callSpan : span;
  }

  /** Reports a problem once, however often its statement is elaborated. */
  report(severity: 'error' | 'warn' | 'note', given: Problem): void {
    const problem = { ...given, span: this.userSpan(given.span) };
    const { code, span, message } = problem;
    const key = `${code} ${span?.file} ${span?.line} ${span?.column} ${code === 'assertion' || code === 'sensitivity' ? message : ''}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    this.run[severity](problem);
  }

  /** Reports an error and lets elaboration go on with the next statement, unless that is of no use. */
  recover(refusal: Refusal): void {
    if (refusal.blame === 'usage' || refusal.problem.code === 'limit' || ++this.errors > MOST_ERRORS) throw refusal;
    this.report('error', refusal.problem);
  }

  treatmentOf(subprogram: Subprogram): Treatment {
    let treatment = this.treatments.get(subprogram);
    if (treatment) return treatment;
    const standard = (fileOperation(subprogram) ?? standardSubprogram(subprogram)) as BuiltIn | undefined;
    treatment = {
      subprogram,
      body: standard ?? (subprogram.implicit ? undefined : this.request.registry.bodyOf(subprogram)),
      resolution: undefined,
    };
    if (!subprogram.implicit && !subprogram.span.file.startsWith('<'))
      this.request.hooks.subprogram.call(treatment, this.run);
    this.treatments.set(subprogram, treatment);
    return treatment;
  }

  builtInOf(subprogram: Subprogram): BuiltIn | undefined {
    return this.treatmentOf(subprogram).body;
  }

  announce(architecture: Architecture): void {
    if (!this.announced.has(architecture) && !architecture.span.file.startsWith('<'))
      this.request.hooks.architecture.call(architecture, this.run);
    this.announced.add(architecture);
  }

  numberOf(object: object): number {
    if (!this.numbers.has(object)) this.numbers.set(object, this.numbers.size + 1);
    return this.numbers.get(object) ?? 0;
  }

  newModule(base: string): Module {
    let [name, suffix] = [base, this.lastSuffixes.get(base) ?? 1];
    while (this.moduleNames.has(name.toLowerCase())) name = `${base}_${++suffix}`;
    this.lastSuffixes.set(base, suffix);
    this.moduleNames.add(name.toLowerCase());
    return this.run.design.add(new Module(name));
  }
}
