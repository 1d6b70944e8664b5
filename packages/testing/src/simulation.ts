import { type Cell, type Design, type PortValue, Simulator, type SimulatorOptions, ZERO } from '@gatewright/kernel';
import { type Memory, type StimulusOptions, makeStimulus } from './stimulus.ts';

/** A design, or a result that holds one. */
export type Netlist = Design | { readonly design: Design };

export const designOf = (netlist: Netlist): Design => ('design' in netlist ? netlist.design : netlist);

/**
 * Gives each input its values in turn, and returns each output's values (undefined where a bit is `x` or `z`).
 * A clock is pulsed after the inputs are set and before the outputs are read. It is the one-bit input with `clk` or
 * `clock` in its name that `inputs` leaves out, unless `clock` names another.
 */
export function simulate(
  netlist: Netlist,
  inputs: Readonly<Record<string, readonly PortValue[]>>,
  options: SimulatorOptions & { readonly clock?: string } = {},
): Record<string, (number | undefined)[]> {
  const design = designOf(netlist);
  const simulator = new Simulator(design, options);
  const { ports } = design.top;
  const idle = ports.filter(({ name, direction, width }) => direction === 'in' && width === 1 && !(name in inputs));
  const clock = options.clock ?? idle.find(({ name }) => /clk|clock/i.test(name))?.name;
  const outputs = ports
    .filter(port => port.direction !== 'in')
    .map(({ name }) => [name, []] as [string, (number | undefined)[]]);
  const steps = Math.max(1, ...Object.values(inputs).map(values => values.length));
  for (let step = 0; step < steps; step++) {
    const given = Object.entries(inputs).filter(([, values]) => step < values.length);
    simulator.set(Object.fromEntries(given.map(([name, values]) => [name, values[step]])));
    if (clock) simulator.tick(clock);
    for (const [name, values] of outputs) values.push(simulator.value(name));
  }
  return Object.fromEntries(outputs);
}

function actsOnLevels(cell: Cell): boolean {
  if (cell.kind !== 'flip-flop') return cell.kind === 'latch';
  const { clear, set, load } = cell.inputs;
  return load[0] !== ZERO || new Set([ZERO, ...clear, ...set]).size > 2;
}

export function memoryOf(design: Design): Memory {
  const cells = design.bottomUp().flatMap(module => module.cells);
  if (cells.some(actsOnLevels)) return 'levels';
  return cells.some(({ kind }) => kind === 'flip-flop' || kind === 'memory') ? 'edges' : 'none';
}

export type EquivalenceOptions = StimulusOptions & Omit<SimulatorOptions, 'undefinedAs'>;

/** Throws unless `after` gives each output bit that `before` defines, whatever its own undefined values are taken as. */
export function assertEquivalent(before: Netlist, after: Netlist, options: EquivalenceOptions = {}): void {
  const { ports } = designOf(before).top;
  const { vectors, warmUp } = makeStimulus(ports, memoryOf(designOf(before)), options);
  const reference = new Simulator(designOf(before), options);
  const candidates = ([0, 1] as const).map(undefinedAs => new Simulator(designOf(after), { ...options, undefinedAs }));
  let compared = false;
  for (const [step, vector] of vectors.entries()) {
    for (const simulator of [reference, ...candidates]) simulator.set(vector);
    for (const { name } of step < warmUp ? [] : ports.filter(port => port.direction !== 'in')) {
      const expected = reference.bits(name);
      compared ||= /[^x]/.test(expected);
      for (const actual of candidates.map(simulator => simulator.bits(name)))
        if ([...expected].some((bit, i) => bit !== 'x' && bit !== actual[i]))
          throw new Error(
            `\`${name}\` was ${expected} and is now ${actual} at step ${step}: ${JSON.stringify(vector)}`,
          );
    }
  }
  if (!compared) throw new Error('no output is ever defined, so nothing was compared');
}
