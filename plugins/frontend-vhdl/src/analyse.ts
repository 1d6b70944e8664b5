import { libraryOf } from '@gatewright/cell-library';
import { type Diagnostic, type PluginApi, type Run, type SourceFile, readerFor } from '@gatewright/kernel';
import type { Linker } from '@gatewright/linking';
import { type Analysis, type Binding, createAnalysis } from '@gatewright/vhdl-analysis';
import { type TokenStream, vhdlHooks, vhdlRegistry } from '@gatewright/vhdl-elaboration';
import { type ParsedFile, type Standard, inBestEdition, parse, scan } from '@gatewright/vhdl-syntax';
import type { MixedSources } from './netlists.ts';
import { componentPackage } from './vendor-components.ts';

export interface Analysed {
  readonly analysis: Analysis;
  /** Undefined when the top is a netlist. */
  readonly top: Binding | undefined;
  readonly netlists: MixedSources | undefined;
}

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

function parseAs(api: PluginApi, { path, text }: SourceFile, standard: Standard, nesting: number): ParsedFile {
  const scanned = scan(path, text, standard);
  const stream: TokenStream = { scanned, tokens: scanned.tokens, checked: undefined, diagnostics: [] };
  vhdlHooks(api).tokens.call(stream);
  const hidden = stream.checked ? parse(scanned, stream.checked, nesting).diagnostics.filter(isError) : [];
  const parsed = parse(scanned, stream.tokens, nesting);
  return { ...parsed, diagnostics: [...stream.diagnostics, ...(hidden.length ? hidden : parsed.diagnostics)] };
}

async function withNetlists(api: PluginApi, run: Run, files: readonly ParsedFile[]): Promise<MixedSources> {
  const [linking, { MixedSources }] = await Promise.all([import('@gatewright/linking'), import('./netlists.ts')]);
  return new MixedSources(run, await api.shared<Promise<Linker>>('linker', () => linking.Linker.open(run)), files);
}

/** With no top entity to start from, nothing else would tell of a file that cannot be parsed. */
function warnOfBroken(run: Run, files: readonly ParsedFile[]): void {
  for (const error of files.flatMap(({ diagnostics }) => diagnostics.find(isError) ?? []))
    run.warn({
      code: 'skipped-file',
      span: error.span,
      message: `this file is skipped unless the design needs it: ${error.message}`,
    });
}

export async function analyse(api: PluginApi, run: Run, nesting: number): Promise<Analysed> {
  const { settings } = run;
  const registry = vhdlRegistry(api);
  const library = libraryOf(run);
  const read = (source: SourceFile): ParsedFile & { library: string } => {
    run.progress(`parsing ${source.path}`);
    const parsed = inBestEdition(registry.semantics.standard, standard => parseAs(api, source, standard, nesting));
    vhdlHooks(api).parsed.call(parsed, run);
    return { ...parsed, library: source.library };
  };
  const sources = run.sources.filter(({ path }) => !readerFor(run.readers, path));
  const files = sources.map(read);
  const netlists = sources.length < run.sources.length ? await withNetlists(api, run, [...files]) : undefined;
  const top = netlists ? await netlists.chooseTop() : { entity: settings.top };
  files.push(...(netlists?.entities(sources) ?? []).map(read));
  if (!top) warnOfBroken(run, files);
  const analysis = createAnalysis({
    files,
    work: settings.work,
    builtInLibraries: [...registry.libraries, ...library.vhdlLibraries],
    builtIn: (name, unit, standard) =>
      library.vhdlLibraries.includes(name) ? componentPackage(unit, library) : registry.text(name, unit, standard),
    report: ({ severity, ...problem }) => run[severity === 'warning' ? 'warn' : severity](problem),
  });
  return { analysis, top: top && analysis.top(top.entity), netlists };
}
