import {
  type Design,
  MARKER_KINDS,
  type Pass,
  Refusal,
  type Run,
  type SourceFile,
  parseDesign,
} from '@gatewright/kernel';
import { Comparer, type Verdict, portFault } from './comparison.ts';
import { readJsonNetlist } from './json/reader.ts';
import { Snapshot } from './model/snapshot.ts';
import { areIdentical } from './proof/identity.ts';

const EFFORTS = { fast: 0.25, normal: 1, high: 8 };
/** With more memory than this, a direct proof is slow to fail and is tried last. */
const MOST_BITS_AT_FIRST = 2048;

export type Netlist = Pick<SourceFile, 'path' | 'text'>;

/** Stores the waveform of a difference, and says under what name. */
export type SaveWaveform = (vcd: string) => string;

const markers = new Set<string>(MARKER_KINDS);

const isInferred = (design: Design): boolean =>
  design.modules.has(design.topName) &&
  design.bottomUp().every(({ cells }) => !cells.some(({ kind }) => markers.has(kind)));

const memoryBits = (design: Design): number =>
  design
    .bottomUp()
    .flatMap(module => module.cellsOf('memory'))
    .reduce((sum, { params }) => sum + params.depth * params.wordWidth, 0);

const searched = (verdict: Verdict): Verdict => (verdict.kind === 'inconclusive' && verdict.search?.()) || verdict;

function readNetlist({ path, text }: Netlist, run: Run): Design {
  if (/\.json$/i.test(path)) return readJsonNetlist(text, path, run);
  const design = parseDesign(text, path, run.schemas);
  if (!design.modules.has(design.topName))
    throw new Refusal({ code: 'bad-netlist', message: `\`${path}\` holds no module` }, 'usage');
  for (const module of design.modules.values()) module.sweep();
  return design;
}

/** The proofs of one run, and what is said about them. */
export class Verification {
  private readonly comparer: Comparer;
  private snapshot: Snapshot | undefined;
  private proved = 0;
  private complete = true;

  constructor(
    private readonly run: Run,
    private readonly save: SaveWaveform | undefined,
  ) {
    this.comparer = new Comparer(run, EFFORTS[run.settings.effort]);
  }

  /** Proofs begin once inference has left no marker. Each starts where the last ended, so no change goes unseen. */
  begin(): void {
    if (!this.snapshot && isInferred(this.run.design)) this.snapshot = new Snapshot(this.run.design);
  }

  checkPass({ name }: Pass): void {
    this.checkChange(`the pass \`${name}\``);
  }

  conclude(): void {
    this.begin();
    this.checkChange('a plugin after the last pass');
    const { run, proved } = this;
    if (!this.snapshot)
      run.warn({ code: 'not-proved', message: 'nothing was proved, because inference did not finish' });
    else if (this.complete)
      run.note({
        code: 'proved',
        message: `the netlist behaves as the inferred design does (${proved} ${proved === 1 ? 'pass' : 'passes'} changed it)`,
      });
  }

  /** What a direct proof cannot do, such as follow a memory into block RAM, a proof of each pass that leads there may. */
  async checkNetlist(netlist: Netlist, resynthesize?: () => Promise<Design | undefined>): Promise<void> {
    const { run } = this;
    const other = new Snapshot(readNetlist(netlist, run));
    const subject = `\`${netlist.path}\``;
    run.progress(`proving ${netlist.path}`);
    const source = new Snapshot(run.design);
    const direct = (): Verdict => this.comparer.compare(source, other);
    let verdict = memoryBits(run.design) > MOST_BITS_AT_FIRST ? portFault(source, other) : direct();
    if (!verdict || verdict.kind === 'inconclusive') {
      run.progress('synthesizing the source, to compare the netlists');
      const mapped = await resynthesize?.();
      verdict =
        mapped && areIdentical(new Snapshot(mapped), other) ? { kind: 'proved' } : searched(verdict ?? direct());
    }
    if (verdict.kind === 'proved') run.note({ code: 'proved', message: `${subject} behaves as its source does` });
    else this.report(verdict, `${subject} differs from its source`, `${subject} is not proved equal to its source`);
  }

  private checkChange(subject: string): void {
    const { run, snapshot } = this;
    if (!snapshot) return;
    // A plugin's hook can replace nets after the runner has swept.
    for (const module of run.design.modules.values()) module.sweep();
    if (snapshot.matches(run.design)) return;
    run.progress('proving it');
    const verdict = searched(this.comparer.compareChange(snapshot, (this.snapshot = new Snapshot(run.design))));
    if (verdict.kind === 'proved') this.proved++;
    else this.report(verdict, `${subject} changes the design's behaviour`, `${subject} is not proved`);
  }

  private report(verdict: Exclude<Verdict, { kind: 'proved' }>, differs: string, unproved: string): void {
    this.complete = false;
    if (verdict.kind === 'inconclusive')
      return this.run.warn({ code: 'not-proved', message: `${unproved}: ${verdict.message}` });
    const path = verdict.vcd && this.save?.(verdict.vcd);
    this.run.error({
      code: 'behaviour-differs',
      message: `${differs}: ${verdict.message}`,
      help: path && `the trace from power-up is in ${path}`,
    });
  }
}
