import { FLOW_KEYS, Field, type Settings, didYouMean } from '@gatewright/kernel';
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { builtInFlows, readBuiltInFlow } from './files/built-in-data.ts';
import { decodeText } from './files/decoding.ts';
import { type Located, displayPath, realPath, reasonOf, statOf } from './files/paths.ts';
import type { SourceEntry } from './files/sources.ts';
import type { SynthesisOptions } from './options.ts';

const SETTING_KEYS = ['work', 'top', 'std', 'generics', 'dialect', 'hierarchy', 'effort', 'optimize'];
const FILE_KEYS = [...SETTING_KEYS, 'sources', 'libraries', 'target', 'device', 'plugins', 'flow', 'outputs'];
const CALL_KEYS = ['flowFile', 'disable', 'dumpAfter', 'stopAfter', 'cwd', 'validate'];
const CALLBACK_KEYS = ['onDiagnostic', 'onProgress', 'onDump'];

/** The call's options laid over the flow file. */
export interface Configuration {
  readonly cwd: string;
  readonly settings: Settings;
  readonly sources: readonly SourceEntry[];
  readonly dialect: Field;
  readonly target: Located;
  readonly device: string | undefined;
  readonly plugins: readonly Located[];
  /** `flow:` sections, each changing the one before. */
  readonly layers: readonly Field[];
  readonly disable: readonly Field[];
  readonly dumpAfter: readonly Field[];
  readonly stopAfter: Field;
  readonly outputs: readonly Located[];
}

const itemsOf = ({ field, folder }: Located): Located[] => field.items().map(item => ({ field: item, folder }));

function libraryName(name: string, field: Field, part: 'key' | 'value'): string {
  if (/^\p{L}(_?[\p{L}\d])*$/u.test(name)) return name;
  return field.fail('bad-value', `\`${name}\` is not a VHDL identifier, so it cannot name a library`, undefined, part);
}

/** YAML reads 93 and 08 as numbers, and people also write the whole year. */
function readStandard(field: Field): Settings['std'] {
  const year = String(field.value).replace(/^(19|20)(?=\d\d$)/, '');
  const standard = (['87', '93', '08'] as const).find(each => each === year.padStart(2, '0'));
  return standard ?? field.oneOf(['87', '93', '08']);
}

function readGenerics(mappings: readonly Field[]): Record<string, string> {
  const generics = new Map<string, [string, string]>();
  for (const [name, field] of mappings.flatMap(mapping => mapping.entries())) {
    if (!field.present || typeof field.value === 'object') field.expected('a number, a boolean or a VHDL expression');
    generics.set(name.toLowerCase(), [name, field.spelling]);
  }
  return Object.fromEntries(generics.values());
}

type Layers = () => Promise<Field[]>;

class FlowFiles {
  constructor(
    private readonly cwd: string,
    private readonly texts: Map<string, string>,
  ) {}

  async read({ field, folder }: Located): Promise<Located> {
    const path = resolve(folder, field.text());
    const shown = displayPath(field.text(), folder, this.cwd);
    let text: string;
    try {
      text = decodeText(readFileSync(path));
    } catch (thrown) {
      return field.fail('no-flow', `cannot read the flow file \`${shown}\`: ${reasonOf(thrown)}`);
    }
    this.texts.set(shown, text);
    return { field: await Field.parse(text, shown), folder: dirname(path) };
  }

  /**
   * A `flow:` section after those that it extends. One that names no base and lists no passes changes `inherited`.
   * `standard` is what `default` means: the built-in flow for the effort and the goal.
   */
  async layers({ field, folder }: Located, inherited: Layers, standard: Layers, seen: string[] = []): Promise<Field[]> {
    const base = field.only(FLOW_KEYS).get('extends');
    if (field.get('passes').present) {
      if (base.present) base.fail('bad-value', 'give either `extends` or `passes`', '`passes` lists the whole flow');
      return [field];
    }
    if (!base.present) return [...(await inherited()), field];
    const name = base.text();
    if (name === 'default') return [...(await standard()), field];
    if (builtInFlows().includes(name)) return [...(await this.builtIn(name)), field];
    const path = realPath(resolve(folder, name));
    if (!statOf(path)) base.fail('no-flow', `no flow is called \`${name}\``, didYouMean(name, builtInFlows()));
    if (seen.includes(path)) base.fail('no-flow', `\`${name}\` extends itself`);
    const file = await this.read({ field: base, folder });
    const section = { ...file, field: file.field.only(FILE_KEYS).get('flow') };
    return [...(await this.layers(section, standard, standard, [...seen, path])), field];
  }

  async builtIn(name: string): Promise<Field[]> {
    const plain = (): Promise<Field[]> => this.builtIn('default');
    return this.layers({ field: await readBuiltInFlow(name), folder: this.cwd }, plain, plain);
  }
}

/** `texts` receives each flow file that is read, for the source lines of messages. */
export async function configure(options: SynthesisOptions, texts: Map<string, string>): Promise<Configuration> {
  const cwd = resolve(options.cwd ?? '.');
  const call = new Field(options).only([...FILE_KEYS, ...CALL_KEYS, ...CALLBACK_KEYS]);
  const files = new FlowFiles(cwd, texts);
  const flowFile = options.flowFile ?? (statOf(resolve(cwd, 'gatewright.yaml')) && 'gatewright.yaml');
  const file = flowFile ? await files.read({ field: new Field(flowFile), folder: cwd }) : undefined;
  file?.field.only(FILE_KEYS);

  const inCall = (key: string): Located => ({ field: call.get(key), folder: cwd });
  const inFile = (key: string): Located => ({
    field: file?.field.get(key) ?? new Field(undefined),
    folder: file?.folder ?? cwd,
  });
  const chosen = (key: string): Located => (call.get(key).items().length ? inCall(key) : inFile(key));
  const setting = (key: string): Field => chosen(key).field;

  const work = libraryName(setting('work').optionalText() ?? 'work', setting('work'), 'value');
  const settings: Settings = {
    work,
    top: setting('top').optionalText(),
    std: readStandard(setting('std')),
    generics: readGenerics([inFile('generics').field, call.get('generics')]),
    dialect: setting('dialect').optionalText(),
    hierarchy: setting('hierarchy').oneOf(['keep', 'flatten']),
    effort: setting('effort').oneOf(['fast', 'normal', 'high']) ?? 'normal',
    optimize: setting('optimize').oneOf(['area', 'speed']),
  };

  const libraries = new Map<string, SourceEntry[]>();
  for (const { field, folder } of [inFile('libraries'), inCall('libraries')])
    for (const [name, list] of field.entries()) {
      const library = libraryName(name, list, 'key');
      libraries.set(
        name.toLowerCase(),
        itemsOf({ field: list, folder }).map(entry => ({ ...entry, library })),
      );
    }

  const { effort, optimize } = settings;
  const standard = [`${effort}-${optimize}`, effort, optimize].find(name => name && builtInFlows().includes(name));
  const base = (): Promise<Field[]> => files.builtIn(standard ?? 'default');
  const layers = await files.layers(inCall('flow'), () => files.layers(inFile('flow'), base, base), base);
  return {
    cwd,
    settings,
    sources: [
      ...[...libraries.values()].flat(),
      ...itemsOf(chosen('sources')).map(entry => ({ ...entry, library: work })),
    ],
    dialect: setting('dialect'),
    target: chosen('target'),
    // The flow file's device belongs to its target.
    device: (options.target && options.target !== inFile('target').field.value
      ? call.get('device')
      : setting('device')
    ).optionalText(),
    plugins: [...itemsOf(inFile('plugins')), ...itemsOf(inCall('plugins'))],
    layers,
    disable: [...layers, call].flatMap(layer => layer.get('disable').items()),
    dumpAfter: call.get('dumpAfter').items(),
    stopAfter: call.get('stopAfter'),
    outputs: itemsOf(chosen('outputs')),
  };
}
