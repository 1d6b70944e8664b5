import { Builder, type Module, type Net, ONE, ZERO, repeat } from '@gatewright/kernel';
import type { Literal } from '@gatewright/logic';
import type { StateRegister } from './state-registers.ts';
import type { Transitions } from './transitions.ts';

/** Gives each state a flip-flop. The one for the state at power-up is inverted, so that all start at 0. */
export function encodeOneHot(module: Module, register: StateRegister, { aig, atoms, from }: Transitions): void {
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
  for (const node of aig.cone([...from.values()].flatMap(row => [...row.values()])))
    if (aig.isAnd(node)) nets.set(node, build.andBit(netOf(aig.left[node]), netOf(aig.right[node])));

  encoded.inputs.data = codes.map(target => {
    const sources = new Map<Literal, Net[]>();
    for (const [i, code] of codes.entries()) {
      const when = from.get(code)!.get(target);
      if (when !== undefined) sources.set(when, [...(sources.get(when) ?? []), active[i]]);
    }
    const terms = [...sources].map(([when, states]) => build.andBit(build.reduce('or', states), netOf(when)));
    return stored(target, build.reduce('or', terms));
  });

  for (const { inputs, output } of tests) {
    const passes = (code: number): boolean =>
      inputs.a.every((net, i) => ((code >> (net - cell.output[0])) & 1) === inputs.b[i]);
    module.replace(output, [
      build.reduce(
        'or',
        active.filter((_, i) => passes(codes[i])),
      ),
    ]);
  }
}
