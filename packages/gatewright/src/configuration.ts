import { Field, type Settings } from '@gatewright/kernel';
import { resolve } from 'node:path';
import { type Located, statOf } from './files/paths.ts';
import { FILE_MEGABYTES, readNamed } from './files/reading.ts';
import type { SourceEntry } from './files/sources.ts';
import { FILE_KEYS, FlowFiles } from './flow-files.ts';
import type { SynthesisOptions } from './options.ts';

const LONGEST_STRING_MEGABYTES = 500;
const CALL_KEYS = [
  'flowFile',
  'jobs',
  'disable',
  'dumpAfter',
  'stopAfter',
  'cwd',
  'validate',
  'verify',
  'against',
  'vcd',
];
const CALLBACK_KEYS = ['onDiagnostic', 'onProgress', 'onDump'];

/** The call's options laid over the flow file. */
const MOST_JOBS = 256;

export interface Configuration {
  readonly cwd: string;
  readonly settings: Settings;
  readonly sources: readonly SourceEntry[];
  readonly fileLimit: number;
  readonly jobs: number | undefined;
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
  readonly reports: readonly Located[];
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

/** `texts` receives each flow file that is read, for the source lines of messages. */
export async function configure(options: SynthesisOptions, texts: Map<string, string>): Promise<Configuration> {
  const cwd = resolve(options.cwd ?? '.');
  const call = new Field(options).only([...FILE_KEYS, ...CALL_KEYS, ...CALLBACK_KEYS]);
  const files = new FlowFiles(cwd, texts);
  const flowFile = options.flowFile ?? (statOf(resolve(cwd, 'gatewright.yaml')) && 'gatewright.yaml');
  const file = flowFile ? await files.read({ field: new Field(flowFile), folder: cwd }) : undefined;

  const inCall = (key: string): Located => ({ field: call.get(key), folder: cwd });
  const inFile = (key: string): Located => ({
    field: file?.field.get(key) ?? new Field(undefined),
    folder: file?.folder ?? cwd,
  });
  const chosen = (key: string): Located => (call.get(key).items().length ? inCall(key) : inFile(key));
  const setting = (key: string): Field => chosen(key).field;

  const work = libraryName(setting('work').optionalText() ?? 'work', setting('work'), 'value');
  const constraints = itemsOf(chosen('constraints')).map(name => readNamed(name, cwd, 'no-source', 'the constraints'));
  for (const { path, text } of constraints) texts.set(path, text);
  const settings: Settings = {
    work,
    top: setting('top').optionalText(),
    std: readStandard(setting('std')),
    generics: readGenerics([inFile('generics').field, call.get('generics')]),
    dialect: setting('dialect').optionalText(),
    hierarchy: setting('hierarchy').oneOf(['keep', 'flatten']),
    effort: setting('effort').oneOf(['fast', 'normal', 'high']) ?? 'normal',
    optimize: setting('optimize').oneOf(['area', 'speed']),
    constraints,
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

  const layers = await files.layers(
    [inFile('flow'), inCall('flow')],
    [settings.effort, settings.optimize ?? []].flat(),
  );
  return {
    cwd,
    settings,
    sources: [
      ...[...libraries.values()].flat(),
      ...itemsOf(chosen('sources')).map(entry => ({ ...entry, library: work })),
    ],
    fileLimit: setting('fileLimit').present ? setting('fileLimit').count(LONGEST_STRING_MEGABYTES) : FILE_MEGABYTES,
    jobs: call.get('jobs').present ? call.get('jobs').count(MOST_JOBS) : undefined,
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
    reports: itemsOf(chosen('report')),
  };
}
