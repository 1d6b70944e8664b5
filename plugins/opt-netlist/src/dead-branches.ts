import type { Module, Schemas } from '@gatewright/kernel';
import { type BranchBit, forgetBranches } from './columns.ts';
import { ConditionProver, Conditions } from './conditions.ts';
import { observability } from './observability.ts';

/** Removes the branches that are never taken while their selection matters. Says whether there were any. */
export function pruneBranches(module: Module, schemas: Schemas): boolean {
  if (!module.cells.some(cell => cell.kind === 'mux' || cell.kind === 'choose')) return false;
  const conditions = new Conditions(module);
  const prover = new ConditionProver(module, schemas, conditions);
  const dead: BranchBit[] = [];
  observability(module, conditions, (cell, index, when) => {
    if (cell.kind === 'pick' || prover.isPossible(when)) return true;
    for (const bit of cell.output.keys()) dead.push({ cell, bit, index });
    return false;
  });
  forgetBranches(dead);
  return dead.length > 0;
}
