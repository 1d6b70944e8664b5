import { type Builder, type Bus, type Cell, type Net, ONE, X, ZERO, inputsOf, resize } from '@gatewright/kernel';
import { areComplements } from './rules/rule.ts';

export type Operator = Cell<'add' | 'less' | 'multiply' | 'divide' | 'shift' | 'pick'>;

/** Two operators brought to the same widths. */
export interface Pairing {
  readonly inputs: readonly [Record<string, Bus>, Record<string, Bus>];
  /** The second shifts the other way, so its value and its result are reversed. */
  readonly mirrored: boolean;
  readonly saving: number;
}

/** In LUTs, roughly. */
export function costOf(cell: Cell): number {
  const width = cell.output.length;
  switch (cell.kind) {
    case 'add':
      return (
        0.9 *
        (width -
          Math.max(
            0,
            cell.inputs.b.findIndex(net => net !== ZERO),
          ))
      );
    case 'less':
      return cell.inputs.a.every(net => net <= X) || cell.inputs.b.every(net => net <= X)
        ? 0
        : 0.6 * cell.inputs.a.length;
    case 'multiply':
      return cell.inputs.a.filter(net => net > X).length * cell.inputs.b.filter(net => net > X).length;
    case 'divide':
      return cell.inputs.a.length * cell.inputs.b.length;
    case 'shift':
      return width * Math.min(cell.inputs.amount.length, Math.log2(width));
    case 'pick':
      return cell.inputs.words.filter(net => net > X).length / 2;
    default:
      return 0;
  }
}

/** Only operators of one family can share. */
export const familyOf = ({ kind, params, inputs, output }: Operator): string =>
  `${kind} ${'signed' in params && params.signed} ${'words' in inputs ? `${inputs.words[0]} ${output.length}` : ''}`;

/** An operator's inputs at the widths of the wider of two. X marks bits that its own result does not depend on. */
function widened(cell: Operator, other: Operator): Record<string, Bus> {
  const inputs = { ...inputsOf(cell) };
  for (const name in inputs) {
    const bus = inputs[name];
    const width = Math.max(bus.length, inputsOf(other)[name].length);
    const pad = (net: Net): Bus => Array.from({ length: width }, (_, i) => bus[i] ?? net);
    if (cell.kind === 'add' || name === 'words') inputs[name] = pad(X);
    else if (cell.kind === 'shift' && name === 'value') inputs[name] = pad(cell.inputs.fill[0]);
    else inputs[name] = resize(bus, width, 'signed' in cell.params && cell.params.signed);
  }
  return inputs;
}

/** How two operators would best share, and the LUTs that it would save. */
export function pair(build: Builder, first: Operator, second: Operator): Pairing {
  const [own, other] = [widened(first, second), widened(second, first)];
  const mirrored =
    first.kind === 'shift' && second.kind === 'shift' && first.params.direction !== second.params.direction;
  if (mirrored) other.value = other.value.toReversed();
  const cost = (theirs: Record<string, Bus>): number => {
    const pairs = new Map<string, number>();
    for (const name in own)
      for (const [i, unresolved] of own[name].entries()) {
        const [a, b] = [unresolved, theirs[name][i]].map(net => build.module.resolve(net));
        if (a === b || a === X || b === X || (a <= ONE && b <= ONE)) continue;
        pairs.set(`${a} ${b}`, areComplements(build, a, b) ? 0.4 : 1);
      }
    return [...pairs.values()].reduce((sum, each) => sum + each, 0);
  };
  const commutes = first.kind === 'add' || (first.kind === 'multiply' && own.a.length === own.b.length);
  const swapped = { ...other, a: other.b, b: other.a };
  const best = commutes && cost(swapped) < cost(other) ? swapped : other;
  return { inputs: [own, best], mirrored, saving: Math.min(costOf(first), costOf(second)) - cost(best) };
}
