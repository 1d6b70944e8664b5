import { type Diagnostic, isRefusal } from '@gatewright/kernel';
import { parse, scan, type Standard } from '@gatewright/vhdl-syntax';
import { type Analysis, type AnalysisOptions, type Binding, createAnalysis, type Region } from '../src/index.ts';

export interface Options extends Partial<Pick<AnalysisOptions, 'builtIn' | 'builtInLibraries'>> {
  readonly standard?: Standard;
  readonly top?: string | undefined;
}

function visitRegion({ statements }: Region): void {
  for (const statement of statements) {
    if (statement.kind === 'instance') visit(statement.binding());
    else if ('statements' in statement) visitRegion(statement);
  }
}

function visit(binding: Binding | undefined): void {
  const architecture = binding?.entity.architecture(binding.architecture);
  if (architecture) visitRegion(architecture);
}

/** Analyses a top and what it instantiates. A file named `library/name` is in that library. */
export function analysed(sources: string | Record<string, string>, options: Options = { top: 'top' }) {
  const diagnostics: Diagnostic[] = [];
  const files = Object.entries(typeof sources === 'string' ? { 'a.vhd': sources } : sources).map(([file, text]) => ({
    ...parse(scan(file, text, options.standard)),
    library: file.includes('/') ? file.split('/')[0] : 'work',
  }));
  const analysis: Analysis = createAnalysis({
    builtIn: () => undefined,
    builtInLibraries: [],
    ...options,
    files,
    work: 'work',
    report: found => diagnostics.push(found),
  });
  let top: Binding | undefined;
  try {
    visit((top = analysis.top(options.top)));
  } catch (thrown) {
    if (!isRefusal(thrown)) throw thrown;
    diagnostics.push({ severity: 'error', ...thrown.problem });
  }
  const messages = diagnostics.map(
    ({ span, severity, code, message, help }) =>
      `${span?.line} ${severity}[${code}] ${message}${help ? `; ${help}` : ''}`,
  );
  return { analysis, top, messages };
}

/** The declarations are on line 2 and the statements on line 3. */
export const design = (declarations: string, statements = '', before = '') =>
  `${before} entity top is port (a, b : in bit; n : in integer range 0 to 3; v : in bit_vector(1 downto 0); y : out bit); end;
  architecture rtl of top is ${declarations}
  begin ${statements}
  end;`;

export const inProcess = (declarations: string, statements: string) =>
  design('', `process ${declarations} begin ${statements} end process;`);
