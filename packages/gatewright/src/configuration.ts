import { Field, type Settings, type YamlLimits } from '@gatewright/kernel';
import { resolve } from 'node:path';
import type { Inputs } from './files/inputs.ts';
import { type Located, statOf } from './files/paths.ts';
import { FILE_MEGABYTES, yamlMegabytes } from './files/reading.ts';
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
  'yamlAliases',
  'yamlDepth',
];
const CALLBACK_KEYS = ['onDiagnostic', 'onProgress', 'onDump'];

const MOST_JOBS = 256;
/** The most that the limits on YAML can be raised to. Its reader recurses for each level. */
const [MOST_ALIASES, MOST_DEPTH] = [1e9, 500];

/** The call's options laid over the flow file. */
export interface Configuration {
  readonly cwd: string;
  readonly settings: Settings;
  readonly sources: readonly SourceEntry[];
  readonly fileLimit: number;
  readonly yamlLimits: YamlLimits;
  /** Further files and folders that the design may read, as absolute paths. */
  readonly allowRead: readonly string[];
  /** Levels by code, the later mapping overriding the earlier. */
  readonly warnings: readonly Field[];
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
  readonly depfiles: readonly Located[];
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

const readFileLimit = (field: Field): number =>
  field.present ? field.count(LONGEST_STRING_MEGABYTES) : FILE_MEGABYTES;

function readAllowed({ field, folder }: Located): string {
  const path = resolve(folder, field.text());
  return statOf(path)
    ? path
    : field.fail('bad-value', `cannot allow reading \`${field.text()}\`: there is no such file or folder`);
}

export async function configure(options: SynthesisOptions, inputs: Inputs): Promise<Configuration> {
  const { cwd } = inputs;
  const call = new Field(options).only([...FILE_KEYS, ...CALL_KEYS, ...CALLBACK_KEYS]);
  const count = (key: string, most: number): number | undefined =>
    call.get(key).present ? call.get(key).count(most) : undefined;
  const yamlLimits = { aliases: count('yamlAliases', MOST_ALIASES), depth: count('yamlDepth', MOST_DEPTH) };
  const files = new FlowFiles(inputs, yamlMegabytes(readFileLimit(call.get('fileLimit'))), yamlLimits);
  if (options.flowFile === undefined) inputs.add('gatewright.yaml');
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
  const fileLimit = readFileLimit(setting('fileLimit'));
  const constraints = itemsOf(chosen('constraints')).map(name =>
    inputs.read(name, 'no-source', 'the constraints', fileLimit),
  );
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
    fileLimit,
    yamlLimits,
    allowRead: [inFile('allowRead'), inCall('allowRead')].flatMap(itemsOf).map(readAllowed),
    warnings: [inFile('warnings').field, call.get('warnings')],
    jobs: count('jobs', MOST_JOBS),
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
    depfiles: itemsOf(chosen('depfile')),
  };
}
