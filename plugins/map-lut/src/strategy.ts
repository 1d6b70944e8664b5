import type { Settings } from '@gatewright/kernel';
import { type Circuit, Decomposer, balance, restructure, rewrite, superimpose } from '@gatewright/logic';
import { mapCircuit } from './mapper.ts';
import type { LutNetwork } from './network.ts';
import { Resynthesis } from './resynthesis.ts';

export interface Goal {
  readonly lutSize: number;
  readonly cuts: number;
  readonly effort: Settings['effort'];
  readonly optimize: 'balanced' | 'area' | 'speed';
}

export function findLuts(circuit: Circuit, { lutSize, cuts, effort }: Goal): LutNetwork {
  const base = circuit.tracingAll(circuit.trace.length);
  const versions = [base, balance(base, lutSize)];
  if (effort !== 'fast') versions.push(balance(rewrite(restructure(base, 8, 0), 0)));
  const network = mapCircuit(superimpose(versions), { lutSize, cuts, period: shortest => shortest });
  if (effort === 'fast') return network;
  const options = { lutSize, divisors: 60, mostReaders: 3, conflicts: 100, workPerLut: 5000 };
  new Resynthesis(circuit.timing.inputCount, new Decomposer(), options).improve(network, network.period());
  return network;
}
