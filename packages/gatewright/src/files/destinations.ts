import { type Field, type Offer, Refusal, type Registry, type Writer, nearestName } from '@gatewright/kernel';
import { extname } from 'node:path';
import type { Configuration } from '../configuration.ts';
import { depfileText } from './depfile.ts';
import type { Inputs } from './inputs.ts';
import { type OutputFile, checkOutputs, outputFile } from './outputs.ts';
import { displayPath } from './paths.ts';

function formatHelp(extension: string, known: readonly string[]): string {
  if (/^\.(bin|bit|asc|fs|svf)$/.test(extension))
    return 'a bitstream comes from a place-and-route tool: write a `.json` netlist, and give that to nextpnr';
  if (extension === '.html') return 'a page about the design comes from `--report`';
  const nearest = nearestName(extension, known, 1);
  return nearest ? `did you mean \`${nearest}\`?` : `choose from ${known.map(each => `\`${each}\``).join(', ')}`;
}

export function writerFor({ writers }: Registry, field: Field): Offer<Writer> {
  const name = field.text();
  const extension = (extname(name) || name).toLowerCase();
  const able = writers.filter(({ item }) => item.extensions.includes(extension));
  const writer = able.findLast(({ disabled }) => !disabled);
  if (writer) return writer;
  if (able.length)
    field.fail('bad-output', `\`${name}\` needs the plugin \`${able[0].plugin.name}\`, which is disabled`);
  const known = writers.flatMap(({ item }) => item.extensions);
  return field.fail('bad-output', `the extension of \`${name}\` names no netlist format`, formatHelp(extension, known));
}

/** The files that a run is to write. */
export class Destinations {
  readonly netlists: readonly (OutputFile & { readonly writer: Offer<Writer> })[];
  readonly reports: readonly OutputFile[];
  private readonly depfiles: readonly OutputFile[];
  /** The netlists and reports, as messages show them. */
  readonly names: readonly string[];
  private readonly targets: readonly string[];

  constructor(
    { outputs, reports, depfiles }: Pick<Configuration, 'outputs' | 'reports' | 'depfiles'>,
    registry: Registry,
    private readonly inputs: Inputs,
  ) {
    this.netlists = outputs.map(name => ({ ...outputFile(name), writer: writerFor(registry, name.field) }));
    this.reports = reports.map(outputFile);
    this.depfiles = depfiles.map(outputFile);
    this.names = [...outputs, ...reports].map(({ field, folder }) => displayPath(field.text(), folder, inputs.cwd));
    // Ninja refuses a depfile that names an output which the build file does not, as a report often is.
    this.targets = this.names.slice(0, outputs.length || reports.length);
    if (depfiles.length && !this.targets.length)
      throw new Refusal(
        { code: 'bad-output', message: 'a depfile needs an output to describe', help: 'name one with `-o`' },
        'usage',
      );
  }

  /** Refuses a file that would replace one that the run has read so far. */
  check(): void {
    checkOutputs([...this.netlists, ...this.reports, ...this.depfiles], this.inputs.paths);
  }

  filledDepfiles(): (OutputFile & { readonly text: string })[] {
    return this.depfiles.map(file => ({
      ...file,
      text: depfileText(this.targets, this.inputs.paths, this.inputs.cwd),
    }));
  }
}
