import type { OptionValue, Options, Pass } from '../plugin.ts';
import { didYouMean } from '../suggestions.ts';
import type { Field } from './fields.ts';
import type { Offer, Registry } from './registry.ts';

export type FlowEntry =
  | string
  | { readonly pass: string; readonly options?: Options }
  | { readonly repeat: number; readonly passes: readonly FlowEntry[] };

/** Beside which pass something goes, and beside which of its runs, counted from 1. */
type Anchor = ({ readonly after: string } | { readonly before: string }) & { readonly occurrence?: number };

/** The `flow:` section of a flow file. */
export interface Flow {
  readonly extends?: string;
  readonly passes?: readonly FlowEntry[];
  readonly disable?: readonly string[];
  readonly insert?: readonly ({ readonly pass: string; readonly options?: Options } & Anchor)[];
  readonly move?: readonly ({ readonly pass: string } & Anchor)[];
  readonly options?: Readonly<Record<string, Options>>;
}

export const FLOW_KEYS: readonly (keyof Flow)[] = ['extends', 'passes', 'disable', 'insert', 'move', 'options'];

/** One run of a pass. A disabled one keeps its place, so that other passes and dumps can be put beside it. */
export interface Step extends Offer<Pass> {
  readonly options: Options;
}

const MOST_REPEATS = 100;
const MOST_NESTING = 8;
const MOST_STEPS = 10_000;

const typeOf = (value: unknown): string =>
  Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'a mapping' : `a ${typeof value}`;

function readOptions(field: Field, { name, options = {} }: Pass): Options {
  const chosen: Record<string, OptionValue> = {};
  for (const [key, value] of field.entries()) {
    if (!Object.hasOwn(options, key)) {
      const help = didYouMean(key, Object.keys(options)) ?? 'it has no options';
      value.fail('unknown-option', `the pass \`${name}\` has no option \`${key}\``, help, 'key');
    }
    if (typeOf(value.value) !== typeOf(options[key])) value.expected(typeOf(options[key]));
    chosen[key] = value.value as OptionValue;
  }
  return chosen;
}

/** Builds the steps of one layer, whose `options:` apply to every run that does not set its own. */
class Layer {
  private readonly options = new Map<string, Options>();

  constructor(
    private readonly registry: Registry,
    private readonly flow: Field,
  ) {
    for (const [name, field] of flow.get('options').entries())
      this.options.set(name, readOptions(field, registry.pass(field, name, 'key').item));
  }

  apply(inherited: readonly Step[]): Step[] {
    const { flow } = this;
    let steps = flow.get('passes').present
      ? this.list(flow.get('passes'))
      : inherited.map(step => ({ ...step, options: { ...step.options, ...this.options.get(step.item.name) } }));
    for (const entry of flow.get('insert').items()) {
      entry.only(['pass', 'after', 'before', 'occurrence', 'options']);
      steps.splice(this.position(steps, entry), 0, this.step(entry.get('pass'), entry.get('options')));
    }
    for (const entry of flow.get('move').items()) {
      entry.only(['pass', 'after', 'before', 'occurrence']);
      const moved = steps[occurrences(steps, entry.get('pass'))[0]];
      steps = steps.filter(step => step !== moved);
      steps.splice(this.position(steps, entry), 0, moved);
    }
    return steps;
  }

  private step(name: Field, options?: Field): Step {
    const offer = this.registry.pass(name);
    const own = options && readOptions(options, offer.item);
    return { ...offer, options: { ...offer.item.options, ...this.options.get(offer.item.name), ...own } };
  }

  private list(entries: Field, depth = 0): Step[] {
    return entries.items().flatMap(entry => {
      if (typeof entry.value !== 'object') return [this.step(entry)];
      if (!entry.get('repeat').present) {
        entry.only(entry.get('pass').present ? ['pass', 'options'] : ['pass', 'options', 'repeat', 'passes']);
        return [this.step(entry.get('pass'), entry.get('options'))];
      }
      const times = entry.only(['repeat', 'passes']).get('repeat').count(MOST_REPEATS);
      if (!entry.get('passes').present) entry.fail('bad-value', 'a `repeat` group needs a list of `passes`');
      if (depth === MOST_NESTING) entry.fail('bad-value', `\`repeat\` groups may nest at most ${MOST_NESTING} deep`);
      const group = this.list(entry.get('passes'), depth + 1);
      if (times * group.length > MOST_STEPS) entry.fail('bad-value', `a group may run at most ${MOST_STEPS} passes`);
      // Each run is an object of its own, since `move` finds it by identity.
      return Array.from({ length: times }, () => group.map(step => ({ ...step }))).flat();
    });
  }

  private position(steps: readonly Step[], entry: Field): number {
    const [after, before, occurrence] = [entry.get('after'), entry.get('before'), entry.get('occurrence')];
    if (after.present === before.present) entry.fail('bad-value', 'give either `after` or `before`');
    const found = occurrences(steps, after.present ? after : before);
    return found[occurrence.present ? occurrence.count(found.length) - 1 : 0] + Number(after.present);
  }
}

/** Where the named pass runs. Throws when it never does. */
export function occurrences(steps: readonly Step[], field: Field): number[] {
  const names = steps.map(step => step.item.name);
  const name = field.text();
  if (!names.includes(name))
    field.fail(
      'unknown-pass',
      `the flow has no pass \`${name}\``,
      didYouMean(name, names) ?? 'see `gatewright passes`',
    );
  return [...names.keys()].filter(i => names[i] === name);
}

/** The passes to run, in order. Each of `layers` is a `Flow` that changes the one before it. */
export function planFlow(registry: Registry, layers: readonly Field[]): Step[] {
  return layers.reduce<Step[]>((steps, flow) => new Layer(registry, flow.only(FLOW_KEYS)).apply(steps), []);
}
