import type { Pair } from '../model/pair.ts';
import { groupBy } from '../proof/beliefs.ts';
import type { Moment, Witness } from './replay.ts';

const NANOSECONDS_PER_STEP = 5;
const MOST_NAMED = 12;
const DRIVEN = "'driven";

/** A port, and its bits at some moment, most significant first. */
interface Column {
  readonly name: string;
  at(moment: Moment): string;
}

function columnsOf(bits: readonly { readonly name: string }[], key: keyof Moment): Column[] {
  const groups = groupBy([...bits.keys()], i => bits[i].name);
  return [...groups].flatMap(([name, indices]) => {
    const driven = groups.get(`${name}${DRIVEN}`);
    const level = (moment: Moment, index: number, bit: number): string =>
      driven && moment[key][driven[bit]] === 0 ? 'z' : '01x'[moment[key][index]];
    const at = (moment: Moment): string =>
      indices
        .map((index, bit) => level(moment, index, bit))
        .reverse()
        .join('');
    return String(name).endsWith(DRIVEN) ? [] : [{ name: String(name), at }];
  });
}

const literal = (bits: string): string => (bits.length === 1 ? `'${bits.toUpperCase()}'` : `"${bits.toUpperCase()}"`);

/** Which output differs and when, and the inputs at that time. */
export function describeWitness(pair: Pair, { moments, output }: Witness): string {
  const last = moments[moments.length - 1];
  const name = pair.outputs[output].name.replace(DRIVEN, '');
  const [expected, actual] = (['expected', 'actual'] as const).map(key =>
    columnsOf(pair.outputs, key)
      .find(column => column.name === name)!
      .at(last),
  );
  const agreesOtherwise = [...expected].every((bit, i) => bit === 'x' || bit === actual[i]);
  const fault = agreesOtherwise ? ', which no power-up state explains' : ` instead of ${literal(expected)}`;
  const inputs = columnsOf(pair.inputs, 'inputs').map(column => `${column.name} = ${literal(column.at(last))}`);
  const listed = inputs.length > MOST_NAMED ? [...inputs.slice(0, MOST_NAMED), '...'] : inputs;
  const time =
    pair.before.states.length + pair.after.states.length
      ? ` ${(moments.length - 1) * NANOSECONDS_PER_STEP} ns after power-up`
      : '';
  return `\`${name}\` is ${literal(actual)}${fault}${time && `,${time}`}${inputs.length ? `, when ${listed.join(', ')}` : ''}`;
}

/** The trace as a value change dump (IEEE 1364), with the scopes `inputs`, `expected` and `actual`. */
export function valueChangeDump(pair: Pair, { moments }: Witness): string {
  const lines = ['$version Gatewright $end', '$timescale 1ns $end'];
  const all: Column[] = [];
  for (const scope of ['inputs', 'expected', 'actual'] as const) {
    lines.push(`$scope module ${scope} $end`);
    for (const column of columnsOf(scope === 'inputs' ? pair.inputs : pair.outputs, scope))
      lines.push(
        `$var wire ${column.at(moments[0]).length} s${all.push(column) - 1} ${column.name.replace(/[^!-#%-~]/g, '_')} $end`,
      );
    lines.push('$upscope $end');
  }
  lines.push('$enddefinitions $end');
  const shown: string[] = [];
  for (const [step, moment] of moments.entries()) {
    lines.push(`#${step * NANOSECONDS_PER_STEP}`);
    for (const [i, column] of all.entries()) {
      const bits = column.at(moment);
      if (bits !== shown[i]) lines.push(bits.length === 1 ? `${bits}s${i}` : `b${bits} s${i}`);
      shown[i] = bits;
    }
  }
  return [...lines, `#${moments.length * NANOSECONDS_PER_STEP}`, ''].join('\n');
}
