import { type Command, InvalidArgumentError, Option } from 'commander';
import type { SynthesisOptions } from '../options.ts';

type Pair = readonly [name: string, value: string];

type SameName = 'top' | 'std' | 'work' | 'dialect' | 'target' | 'device' | 'hierarchy' | 'effort' | 'optimize';

export interface Flags extends Pick<
  SynthesisOptions,
  | SameName
  | 'constraints'
  | 'disable'
  | 'dumpAfter'
  | 'stopAfter'
  | 'report'
  | 'jobs'
  | 'depfile'
  | 'fileLimit'
  | 'allowRead'
  | 'yamlAliases'
  | 'yamlDepth'
> {
  readonly library?: readonly Pair[];
  readonly generic?: readonly Pair[];
  readonly warning?: readonly Pair[];
  readonly watch?: boolean;
  readonly flow?: string;
  readonly output?: readonly string[];
  readonly diagnostics?: 'text' | 'json' | 'sarif';
  readonly quiet?: boolean;
  readonly verify?: boolean;
  readonly against?: string;
  readonly vcd?: string;
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const collectNames = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(',')];

function collectPair(text: string, earlier: Pair[] = []): Pair[] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('It must be a name, `=` and a value.');
  return [...earlier, [text.slice(0, equals), text.slice(equals + 1)]];
}

/** A level alone is for all warnings, which makes `-Werror` mean what it does to a compiler. */
const collectLevel = (text: string, earlier?: Pair[]): Pair[] =>
  collectPair(/^(off|warn|error)$/.test(text) ? `all=${text}` : text, earlier);

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number above zero.');
  return Number(text);
}

/** The flags that decide which passes run. */
export const withFlowFlags = (command: Command): Command =>
  command
    .optionsGroup('Target and flow:')
    .option('--target <name>', 'a built-in target, an npm package or a path (default: generic)')
    .option('--effort <level>', 'fast, normal or high (default: normal)')
    .option('--optimize <goal>', 'area or speed (default: the smallest netlist at the best depth)')
    .option('--flow <file>', 'the flow file (default: gatewright.yaml, if there is one)')
    .option('--disable <pass>', 'leave out a pass or a whole plugin; repeatable', collectNames);

export const withLimitFlags = (command: Command): Command =>
  command
    .optionsGroup('Limits:')
    .option('--file-limit <megabytes>', 'the largest file to read; YAML gets a 64th (default: 64)', wholeNumber)
    .option('--yaml-aliases <count>', 'the most times that aliases expand in a YAML file (default: 10000)', wholeNumber)
    .option('--yaml-depth <levels>', 'the deepest nesting in a YAML file (default: 64)', wholeNumber);

const withSourceFlags = (command: Command): Command =>
  command
    .argument('[source...]', 'VHDL files, netlists, folders or globs')
    .optionsGroup('Design:')
    .option('--top <name>', 'entity, entity(architecture) or configuration (default: the only root)')
    .option('--std <year>', '87, 93 or 08 (default: 08, or 93 for a file that only parses so)')
    .option('--work <library>', 'the library of the plain sources (default: work)')
    .option('--library <library=source>', 'a source of a further library; repeatable', collectPair)
    .option('-g, --generic <name=value>', 'a generic of the top, as a VHDL expression; repeatable', collectPair)
    .option('--dialect <name>', 'fpga-express: accept only what its 1996 manual accepts')
    .option('--allow-read <path>', 'a further folder or file that the design may read; repeatable', collect);

export const withDesignFlags = (command: Command): Command =>
  withLimitFlags(
    withFlowFlags(withSourceFlags(command))
      .option('--device <name>', 'a device of the target, which the design must fit')
      .option('--constraints <file>', 'clocks and IO delays in SDC or XDC; repeatable', collect)
      .option('--hierarchy <mode>', 'keep or flatten (default: keep for generic, else flatten)')
      .option('--dump-after <pass>', 'print the text IR after each run of a pass; repeatable', collectNames)
      .option('--stop-after <pass>', 'stop after the first run of a pass')
      .optionsGroup('Messages:')
      .addOption(new Option('--diagnostics <format>', 'how to print diagnostics').choices(['text', 'json', 'sarif']))
      .option('-W, --warning <code=level>', 'off, warn or error, for a code or for `all`; repeatable', collectLevel)
      .option('-q, --quiet', 'print only warnings and errors')
      .option('--watch', 'run again whenever a file that was read changes'),
  );

export const withOutputFlags = (command: Command): Command =>
  command
    .optionsGroup('Outputs:')
    .option('-o, --output <file>', 'a netlist: .vhd, .v, .json, .edif, .blif or .gwir; repeatable', collect)
    .option('--report <file>', 'an .html page with schematics, or its data as .json; repeatable', collect)
    .option('--depfile <file>', 'a Make or Ninja rule that lists the files which were read')
    .optionsGroup('Options:')
    .option('--jobs <count>', 'the most threads at once (default: one for each processor, up to 8)', wholeNumber);

export const withProofFlags = (command: Command): Command =>
  command.optionsGroup('Proof:').option('--vcd <file>', 'where to write the trace of a difference', 'difference.vcd');

export function optionsFrom(sources: readonly string[], flags: Flags, cwd: string): SynthesisOptions {
  const { library = [], generic = [], warning = [], flow, output, ...rest } = flags;
  const { diagnostics: _format, quiet: _quiet, watch: _watch, ...sameName } = rest;
  const libraries = new Map<string, string[]>();
  for (const [name, source] of library)
    libraries.set(name.toLowerCase(), collect(source, libraries.get(name.toLowerCase())));
  return {
    ...sameName,
    sources,
    libraries: Object.fromEntries(libraries),
    generics: Object.fromEntries(generic),
    // The session checks the levels, as it does a flow file's.
    warnings: Object.fromEntries(warning) as SynthesisOptions['warnings'],
    flowFile: flow,
    outputs: output,
    cwd,
  };
}
