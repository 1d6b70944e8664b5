import type { Net } from '@gatewright/kernel';
import { Aig, type Literal, Lowering, Prover } from '@gatewright/logic';
import type { Machine } from '../machine.ts';

/** False only when no values of the signals make a net 1. */
export function canBeTrue(m: Machine, net: Net): boolean {
  const aig = new Aig();
  // A wire's input is not known until the module is finished.
  const override = (each: Net): Literal | undefined =>
    m.module.driverOf(each)?.kind === 'wire' ? aig.addInput() : undefined;
  const literal = new Lowering(m.module, m.elaboration.run.schemas, { aig, override, unknowns: 'free' }).literalOf(net);
  return new Prover(aig).canBeTrue([literal]) !== false;
}
