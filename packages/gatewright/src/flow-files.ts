import { FLOW_KEYS, Field, type YamlLimits, didYouMean } from '@gatewright/kernel';
import { dirname, resolve } from 'node:path';
import { builtInFlows, readBuiltInFlow } from './files/built-in-data.ts';
import type { Inputs } from './files/inputs.ts';
import { type Located, realPath, statOf } from './files/paths.ts';

const SETTING_KEYS = ['work', 'top', 'std', 'generics', 'dialect', 'hierarchy', 'effort', 'optimize'];
export const FILE_KEYS = [
  ...SETTING_KEYS,
  'sources',
  'libraries',
  'target',
  'device',
  'plugins',
  'flow',
  'outputs',
  'report',
  'constraints',
  'fileLimit',
  'allowRead',
  'warnings',
  'depfile',
];

/** Reads flow files, and follows `extends` from one to the next. */
export class FlowFiles {
  constructor(
    private readonly inputs: Inputs,
    private readonly megabytes: number,
    private readonly limits: YamlLimits,
  ) {}

  async read(name: Located): Promise<Located> {
    const { path, text } = this.inputs.read(name, 'no-flow', 'the flow file', this.megabytes);
    return {
      field: (await Field.parse(text, path, 'yaml', this.limits)).only(FILE_KEYS),
      folder: dirname(resolve(this.inputs.cwd, path)),
    };
  }

  /**
   * The `flow:` sections that make up a run's flow, each changing the one before. Of `sections`, one that neither extends
   * a flow nor lists its passes changes the previous one. `variants` are the built-in changes to the default flow.
   */
  async layers(
    sections: readonly Located[],
    variants: readonly string[],
    seen: readonly string[] = [],
  ): Promise<Field[]> {
    const section = sections.at(-1);
    if (!section)
      return Promise.all(['default', ...variants.filter(name => builtInFlows().includes(name))].map(readBuiltInFlow));
    const { field, folder } = section;
    const base = field.only(FLOW_KEYS).get('extends');
    if (field.get('passes').present) {
      if (base.present) base.fail('bad-value', 'give either `extends` or `passes`', '`passes` lists the whole flow');
      return [field];
    }
    if (!base.present) return [...(await this.layers(sections.slice(0, -1), variants, seen)), field];
    const name = base.text();
    if (builtInFlows().includes(name))
      return [
        ...(await this.layers(
          [],
          [...new Set([name, ...variants])].filter(each => each !== 'default'),
        )),
        field,
      ];
    const path = realPath(resolve(folder, name));
    if (!statOf(path)) base.fail('no-flow', `no flow is called \`${name}\``, didYouMean(name, builtInFlows()));
    if (seen.includes(path)) base.fail('no-flow', `\`${name}\` extends itself`);
    const file = await this.read({ field: base, folder });
    return [...(await this.layers([{ ...file, field: file.field.get('flow') }], variants, [...seen, path])), field];
  }
}
