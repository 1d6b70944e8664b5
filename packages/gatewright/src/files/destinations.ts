import { type Field, type Offer, Refusal, type Registry, type Writer, didYouMean } from '@gatewright/kernel';
import { extname } from 'node:path';
import type { Configuration } from '../configuration.ts';
import { depfileText } from './depfile.ts';
import type { Inputs } from './inputs.ts';
import { type OutputFile, checkOutputs, outputFile } from './outputs.ts';
import { displayPath } from './paths.ts';

export function writerFor({ writers }: Registry, field: Field): Offer<Writer> {
  const name = field.text();
  const extension = (extname(name) || name).toLowerCase();
  const able = writers.filter(({ item }) => item.extensions.includes(extension));
  const writer = able.findLast(({ disabled }) => !disabled);
  if (writer) return writer;
  if (able.length)
    field.fail('bad-output', `\`${name}\` needs the plugin \`${able[0].plugin.name}\`, which is disabled`);
  const known = writers.flatMap(({ item }) => item.extensions);
  return field.fail('bad-output', `the extension of \`${name}\` names no netlist format`, didYouMean(extension, known));
}

/** The files that a run is to write. */
export class Destinations {
  readonly netlists: readonly (OutputFile & { readonly writer: Offer<Writer> })[];
  readonly reports: readonly OutputFile[];
  private readonly depfiles: readonly OutputFile[];
  private readonly targets: readonly string[];

  constructor(
    { outputs, reports, depfiles }: Pick<Configuration, 'outputs' | 'reports' | 'depfiles'>,
    registry: Registry,
    private readonly inputs: Inputs,
  ) {
    this.netlists = outputs.map(name => ({ ...outputFile(name), writer: writerFor(registry, name.field) }));
    this.reports = reports.map(outputFile);
    this.depfiles = depfiles.map(outputFile);
    // Ninja refuses a depfile that names an output which the build file does not, as a report often is.
    this.targets = (outputs.length ? outputs : reports).map(({ field, folder }) =>
      displayPath(field.text(), folder, inputs.cwd),
    );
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
