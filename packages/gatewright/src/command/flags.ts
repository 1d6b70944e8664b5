import { type Command, InvalidArgumentError, Option } from 'commander';
import type { SynthesisOptions } from '../options.ts';

type Pair = readonly [name: string, value: string];

type SameName = 'top' | 'std' | 'work' | 'dialect' | 'target' | 'device' | 'hierarchy' | 'effort' | 'optimize';

export interface Flags extends Pick<
  SynthesisOptions,
  SameName | 'constraints' | 'disable' | 'dumpAfter' | 'stopAfter' | 'report' | 'jobs'
> {
  readonly library?: readonly Pair[];
  readonly generic?: readonly Pair[];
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

/** The flags that decide which passes run. */
export const withFlowFlags = (command: Command): Command =>
  command
    .option('--target <name>', 'a built-in target, an npm package or a path (default: generic)')
    .option('--effort <level>', 'fast, normal or high (default: normal)')
    .option('--optimize <goal>', 'area or speed (default: the smallest netlist at the best depth)')
    .option('--flow <file>', 'the flow file (default: gatewright.yaml, if there is one)')
    .option('--disable <pass>', 'leave out a pass or a whole plugin; repeatable', collectNames);

export const withDesignFlags = (command: Command): Command =>
  withFlowFlags(
    command
      .argument('[source...]', 'VHDL files, folders or globs, or one .gwir file')
      .option('--top <name>', 'entity, entity(architecture) or configuration (default: the only root)')
      .option('--std <year>', '87, 93 or 08 (default: 08, or 93 for a file that only parses so)')
      .option('--work <library>', 'the library of the plain sources (default: work)')
      .option('--library <library=source>', 'a source of a further library; repeatable', collectPair)
      .option('-g, --generic <name=value>', 'a generic of the top, as a VHDL expression; repeatable', collectPair)
      .option('--device <name>', 'a device of the target, which the design must fit')
      .option('--constraints <file>', 'clocks and IO delays in SDC or XDC; repeatable', collect)
      .option('--dialect <name>', 'fpga-express: accept only what its 1996 manual accepts')
      .option('--hierarchy <mode>', 'keep or flatten (default: keep for generic, else flatten)'),
  )
    .option('--dump-after <pass>', 'print the text IR after each run of a pass; repeatable', collectNames)
    .option('--stop-after <pass>', 'stop after the first run of a pass')
    .addOption(new Option('--diagnostics <format>', 'how to print diagnostics').choices(['text', 'json', 'sarif']))
    .option('-q, --quiet', 'print only warnings and errors');

export const withOutputFlags = (command: Command): Command =>
  command
    .option('-o, --output <file>', 'a netlist: .vhd, .v, .json, .edif, .blif or .gwir; repeatable', collect)
    .option('--jobs <count>', 'the most threads to work at once (default: one for each processor, up to 8)', Number)
    .option('--report <file>', 'an .html page with schematics, or its data as .json; repeatable', collect);

export const withProofFlags = (command: Command): Command =>
  command.option('--vcd <file>', 'where to write the trace of a difference', 'difference.vcd');

export function optionsFrom(sources: readonly string[], flags: Flags, cwd: string): SynthesisOptions {
  const { library = [], generic = [], flow, output, diagnostics: _format, quiet: _quiet, ...sameName } = flags;
  const libraries = new Map<string, string[]>();
  for (const [name, source] of library)
    libraries.set(name.toLowerCase(), collect(source, libraries.get(name.toLowerCase())));
  return {
    ...sameName,
    sources,
    libraries: Object.fromEntries(libraries),
    generics: Object.fromEntries(generic),
    flowFile: flow,
    outputs: output,
    cwd,
  };
}
