import { Builder, type Bus, type Cell, type CellKind, type CellKinds, inputsOf, sameBus } from '@gatewright/kernel';
import { isReplaced } from './cones.ts';
import { adderRules } from './rules/adders.ts';
import { comparisonRules } from './rules/comparisons.ts';
import { gateRules } from './rules/gates.ts';
import { operatorRules } from './rules/operators.ts';
import type { Rule } from './rules/rule.ts';
import { selectionRules } from './rules/selections.ts';
import { StructuralHash } from './structural-hash.ts';

const RULES: Partial<Record<CellKind, Rule[]>> = {};
for (const rule of [...gateRules, ...selectionRules, ...adderRules, ...comparisonRules, ...operatorRules])
  (RULES[rule.kind] ??= []).push(rule);

/** Rules build cells that rules then rewrite. Past this depth a new cell waits for the next round. */
const DEEPEST_NESTING = 64;

/** A builder that simplifies each cell it adds, and never adds the same one twice. */
export class Rewriter extends Builder {
  private readonly table = new StructuralHash(this.module);
  private nesting = 0;

  override cell<K extends CellKind>(
    kind: K,
    inputs: CellKinds[K]['inputs'],
    params: CellKinds[K]['params'],
    width: number,
  ): Bus {
    if (width === 0) return [];
    const cell = this.module.add(kind, inputs, params, width, this.span) as Cell;
    return this.nesting < DEEPEST_NESTING ? this.simplified(cell) : cell.output;
  }

  /** Simplifies a cell that is in the module already, and says whether its readers will see a change. */
  rewrite(cell: Cell): boolean {
    this.span = cell.span;
    const result = this.simplified(cell);
    if (sameBus(result, cell.output)) return false;
    for (const [i, net] of cell.output.entries())
      if (!isReplaced(this.module, net)) this.module.replace([net], [result[i]]);
    return true;
  }

  private simplified(cell: Cell): Bus {
    const rules = RULES[cell.kind];
    if (!rules) return cell.output;
    const inputs = inputsOf(cell);
    for (const name in inputs) inputs[name] = this.module.resolveBus(inputs[name]);
    this.nesting++;
    let result: Bus | undefined;
    for (const rule of rules) if ((result = rule.apply(cell, this))) break;
    this.nesting--;
    if (!result) return this.table.share(cell);
    if (!result.some((net, i) => net === cell.output[i])) return result;
    const shared = this.table.share(cell);
    return result.map((net, i) => (net === cell.output[i] ? shared[i] : net));
  }
}
