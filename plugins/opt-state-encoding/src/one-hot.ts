import { Builder, type Module, type Net, ONE, ZERO, repeat } from '@gatewright/kernel';
import { FALSE, type Literal } from '@gatewright/logic';
import type { StateRegister } from './state-registers.ts';
import type { Transitions } from './transitions.ts';

/** Gives each state a flip-flop. The one for the state at power-up is inverted, so that all start at 0. */
export function encodeOneHot(module: Module, register: StateRegister, transitions: Transitions): void {
  const { aig, atoms, from, passing } = transitions;
  const { cell, tests, start, reset } = register;
  const build = new Builder(module);
  build.span = cell.span;
  const codes = [...from.keys()].sort((a, b) => a - b);
  const zeros = repeat(ZERO, codes.length);
  const stored = (code: number, active: Net): Net => (code === start ? build.notBit(active) : active);
  const resetTo = (level: Net): Net[] =>
    codes.map(code => (reset && stored(code, Number(code === reset.code)) === level ? reset.net : ZERO));
  const { clock, load } = cell.inputs;
  const encoded = module.add(
    'flip-flop',
    {
      clock,
      load,
      data: zeros,
      enable: [ONE],
      syncReset: [ZERO],
      clear: resetTo(ZERO),
      set: resetTo(ONE),
      loadData: zeros,
    },
    { ...cell.params, name: `${cell.params.name}_one_hot`, init: zeros.join(''), resetValue: zeros.join('') },
    codes.length,
    cell.span,
  );
  const active = codes.map((code, i) => stored(code, encoded.output[i]));

  const nets = new Map<number, Net>([[0, ZERO], ...[...atoms].map(([net, literal]) => [literal >> 1, net] as const)]);
  const netOf = (literal: Literal): Net => build.xorBit(nets.get(literal >> 1)!, literal & 1);
  for (const node of aig.cone([...from.values(), ...passing.values()].flatMap(row => [...row.values()])))
    if (aig.isAnd(node)) nets.set(node, build.andBit(netOf(aig.left[node]), netOf(aig.right[node])));

  /** One term for each condition. Exactly one state is active, so most of them are quicker named by the rest. */
  const byState = (conditionIn: (code: number) => Literal): Net => {
    const conditions = codes.map(conditionIn);
    const terms = [...new Set(conditions)].map(when => {
      const [own, rest] = [true, false].map(same => active.filter((_, i) => (conditions[i] === when) === same));
      const there = own.length > rest.length ? build.notBit(build.reduce('or', rest)) : build.reduce('or', own);
      return build.andBit(there, netOf(when));
    });
    return build.reduce('or', terms);
  };
  encoded.inputs.data = codes.map(target =>
    stored(
      target,
      byState(code => from.get(code)!.get(target) ?? FALSE),
    ),
  );
  for (const [i, { output }] of tests.entries()) module.replace(output, [byState(code => passing.get(code)![i])]);
}
