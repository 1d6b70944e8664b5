import { libraryOf } from '@gatewright/cell-library';
import type { Diagnostic, PluginApi, Run, SourceFile } from '@gatewright/kernel';
import { type Analysis, type Binding, createAnalysis } from '@gatewright/vhdl-analysis';
import { type TokenStream, vhdlHooks, vhdlRegistry } from '@gatewright/vhdl-elaboration';
import { type ParsedFile, type Standard, inBestEdition, parse, scan } from '@gatewright/vhdl-syntax';
import { componentPackage } from './vendor-components.ts';

export interface Analysed {
  readonly analysis: Analysis;
  readonly top: Binding;
}

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

function parseAs(api: PluginApi, { path, text }: SourceFile, standard: Standard): ParsedFile {
  const scanned = scan(path, text, standard);
  const stream: TokenStream = { scanned, tokens: scanned.tokens, checked: undefined, diagnostics: [] };
  vhdlHooks(api).tokens.call(stream);
  const hidden = stream.checked ? parse(scanned, stream.checked).diagnostics.filter(isError) : [];
  const parsed = parse(scanned, stream.tokens);
  return { ...parsed, diagnostics: [...stream.diagnostics, ...(hidden.length ? hidden : parsed.diagnostics)] };
}

export function analyse(api: PluginApi, run: Run): Analysed {
  const { settings } = run;
  const registry = vhdlRegistry(api);
  const library = libraryOf(run);
  const files = run.sources.map(source => {
    run.progress(`parsing ${source.path}`);
    const parsed = inBestEdition(registry.semantics.standard, standard => parseAs(api, source, standard));
    vhdlHooks(api).parsed.call(parsed, run);
    return { ...parsed, library: source.library };
  });
  const analysis = createAnalysis({
    files,
    work: settings.work,
    builtInLibraries: [...registry.libraries, ...library.vhdlLibraries],
    builtIn: (name, unit, standard) =>
      library.vhdlLibraries.includes(name) ? componentPackage(unit, library) : registry.text(name, unit, standard),
    report: ({ severity, ...problem }) => run[severity === 'warning' ? 'warn' : severity](problem),
  });
  return { analysis, top: analysis.top(settings.top) };
}
