import type { Module } from '@gatewright/kernel';
import { simplifyRegisters } from './plain-registers.ts';
import { Rewriter } from './rewriter.ts';
import { dropUnusedBits } from './used-bits.ts';

/** A constant moves through one register a round, so a long pipeline of them could otherwise take quadratic time. */
const MOST_ROUNDS = 12;

/** How big each module was when it was last simplified. One that is still that big has hardly changed. */
const sizes = new WeakMap<Module, string>();
const sizeOf = (module: Module): string => `${module.netCount} ${module.cells.length}`;

/** Applies the local rules, shares what is computed twice and drops what is not used. Leaves the module swept. */
export function simplify(module: Module): void {
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const rewriter = new Rewriter(module);
    let rewritten = false;
    for (const cell of module.cells.slice()) rewritten = rewriter.rewrite(cell) || rewritten;
    const fewerRegisters = simplifyRegisters(module);
    if (rewritten || fewerRegisters) module.sweep();
    const narrowed = dropUnusedBits(module);
    if (narrowed) module.sweep();
    // After the first time, dropping bits seldom lets another rule apply.
    if (!fewerRegisters && (!narrowed || round > 0 || sizes.has(module))) break;
  }
  sizes.set(module, sizeOf(module));
}

export function simplifyIfChanged(module: Module): void {
  if (sizes.get(module) !== sizeOf(module)) simplify(module);
}
