import type { Constant, Span } from '@gatewright/kernel';
import { type Line, type SourceText, type Word, damaged, unsupported } from '@gatewright/netlist-reading';

export interface Cover {
  readonly inputs: readonly Word[];
  readonly output: Word;
  readonly cubes: string[];
  /** What the output is where a cube applies. */
  level: string;
}

export interface Latch {
  readonly data: Word;
  readonly output: Word;
  readonly type: 're' | 'fe' | 'ah' | 'al';
  /** Undefined for the model's global clock. */
  readonly control: Word | undefined;
  readonly init: string;
}

export interface Subcircuit {
  readonly type: Word;
  readonly pins: readonly (readonly [formal: string, actual: Word])[];
  name?: string | undefined;
  readonly parameters: Record<string, Constant>;
  readonly attributes: Record<string, Constant>;
}

/** Delays, loads and the like, which do not change what a model does. */
const IGNORED =
  /^\.(area|delay|wire(_load_slope)?|cycle|clock_event|and_gate_delay|latch_order|(default_)?(max_)?(input|output)_(arrival|required|drive|load))$/;

const LATCH_TYPES = ['re', 'fe', 'ah', 'al'] as const;

function constantOf(words: readonly Word[]): Constant {
  const text = words.map(word => word.text).join(' ');
  if (/^[01xz]+$/.test(text)) return { bits: text.replaceAll('z', 'x') };
  const unescaped = (_: string, escape: string): string =>
    escape.length > 1 ? String.fromCharCode(parseInt(escape, 8)) : escape;
  return text.replace(/^"(.*)"$/, '$1').replace(/\\([0-7]{3}|.)/g, unescaped);
}

function latchOf([keyword, data, output, ...rest]: Line): Latch {
  if (!output || rest.length > 3) damaged(keyword.span, 'expected `.latch INPUT OUTPUT [TYPE CONTROL] [INITIAL]`');
  const [given, control] = rest.length > 1 ? rest : [];
  const init = rest.length % 2 ? rest.at(-1) : undefined;
  if (init && !/^[0-3]$/.test(init.text)) damaged(init.span, 'the initial value of a latch is 0, 1, 2 or 3');
  const type = given ? LATCH_TYPES.find(each => each === given.text) : 're';
  if (!type) return unsupported(given?.span, 'the type of a latch must be `re`, `fe`, `ah` or `al`');
  return {
    data,
    output,
    type,
    control: control?.text === 'NIL' ? undefined : control,
    init: /^[01]$/.exec(init?.text ?? '')?.[0] ?? 'x',
  };
}

export class Model {
  inputs: Word[] = [];
  outputs: Word[] = [];
  clocks: Word[] = [];
  readonly covers: Cover[] = [];
  readonly latches: Latch[] = [];
  readonly subcircuits: Subcircuit[] = [];
  isBlackBox = false;
  isEnded = false;
  private last: Cover | Subcircuit | undefined;

  constructor(
    readonly name: string,
    readonly span: Span,
  ) {}

  read(line: Line): void {
    const [{ text, span }, ...rest] = line;
    if (!text.startsWith('.')) return this.readCube(line);
    if (['.cname', '.param', '.attr'].includes(text)) return this.readSetting(line);
    this.last = undefined;
    if (text === '.inputs') this.inputs = this.inputs.concat(rest);
    else if (text === '.outputs') this.outputs = this.outputs.concat(rest);
    else if (text === '.clock') this.clocks = this.clocks.concat(rest);
    else if (text === '.latch') this.latches.push(latchOf(line));
    else if (text === '.blackbox') this.isBlackBox = true;
    else if (text === '.subckt' || text === '.gate') this.readSubcircuit(line);
    else if (text === '.names' || text === '.conn') {
      const output = rest.at(-1) ?? damaged(span, `\`${text}\` needs the name of an output`);
      if (text === '.conn' && rest.length !== 2) damaged(span, '`.conn` needs two names');
      this.covers.push(
        (this.last = { inputs: rest.slice(0, -1), output, cubes: text === '.conn' ? ['1'] : [], level: '1' }),
      );
    } else if (['.search', '.mlatch', '.start_kiss'].includes(text))
      unsupported(span, `\`${text}\` cannot be read`, 'give each file, or the state table, as a source of its own');
    else if (!IGNORED.test(text)) damaged(span, `\`${text}\` is not a keyword of BLIF`);
  }

  private readCube(line: Line): void {
    const cover = this.last;
    const [{ span }] = line;
    if (!cover || !('cubes' in cover)) damaged(span, 'expected a keyword such as `.names`');
    const { length } = cover.inputs;
    const [cube, level] = length ? line.map(word => word.text) : ['', line[0].text];
    if (line.length !== (length ? 2 : 1) || cube.length !== length || !/^[01-]*$/.test(cube) || !/^[01]$/.test(level))
      damaged(span, `expected ${length ? `${length} of \`0\`, \`1\` and \`-\`, and then ` : ''}\`0\` or \`1\``);
    if (cover.cubes.length && level !== cover.level)
      damaged(span, 'the rows of one `.names` must all end in 1, or all in 0');
    cover.level = level;
    cover.cubes.push(cube);
  }

  private readSubcircuit([keyword, type, ...rest]: Line): void {
    if (!type) damaged(keyword.span, `\`${keyword.text}\` needs the name of a model`);
    const pins = rest.map(({ text, span }) => {
      const [, formal, actual] = /^([^=]+)=(.+)$/.exec(text) ?? damaged(span, 'expected `PIN=NET`');
      return [formal, { text: actual, span }] as const;
    });
    this.subcircuits.push((this.last = { type, pins, parameters: {}, attributes: {} }));
  }

  /** Yosys's extensions. Those of a cover or a latch say nothing that matters. */
  private readSetting([keyword, name, ...value]: Line): void {
    const { last } = this;
    if (!name || (keyword.text !== '.cname' && !value.length))
      damaged(keyword.span, `\`${keyword.text}\` is incomplete`);
    if (!last || !('pins' in last)) return;
    if (keyword.text === '.cname') last.name = name.text;
    else (keyword.text === '.param' ? last.parameters : last.attributes)[name.text] = constantOf(value);
  }
}

export function readModels(source: SourceText): Model[] {
  const models: Model[] = [];
  let model: Model | undefined;
  for (const line of source.lines()) {
    const [{ text, span }, name] = line;
    if (text === '.model' || !models.length) {
      // Tools often call a model after the file that it came from.
      const given =
        text === '.model' && name ? name.text.replace(/(?<=.)\.(blif|bench|pla|eqn|kiss2?)$/i, '') : source.stem;
      models.push((model = new Model(given, (text === '.model' && name?.span) || span)));
      if (text === '.model') continue;
    }
    if (!model) damaged(span, 'expected `.model` after `.end`');
    if (text === '.end') [model.isEnded, model] = [true, undefined];
    // What follows `.exdc` only tells where the outputs do not matter.
    else if (text === '.exdc') model.isEnded = true;
    else if (!model.isEnded) model.read(line);
  }
  return models;
}
