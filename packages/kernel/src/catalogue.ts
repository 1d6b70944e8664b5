import type { Catalogue } from './diagnostics.ts';

/** The codes that the kernel itself reports. */
export const kernelCatalogue: Catalogue = {
  'text-ir': {
    summary: 'a .gwir file is not valid text IR',
    explanation:
      'Text IR starts with a version line, and each cell must have the inputs and parameters of its kind, at the right ' +
      'widths. A kind of cell that a plugin adds can be read only while that plugin is loaded.',
  },
  'flow-syntax': {
    summary: 'a flow file is not valid YAML',
    explanation:
      'The usual causes are uneven indentation, a tab, and a value that starts with `*` or `@` without quotes.',
  },
  'unknown-key': {
    summary: 'a flow file has a key that means nothing',
    explanation: 'An unknown key is never ignored, because it is usually a misspelling of one that matters.',
  },
  'bad-value': {
    summary: 'a setting has a value of the wrong kind',
    explanation:
      "The message says what the setting takes. A pass's option takes values of the same type as its default.",
  },
  'unknown-pass': {
    summary: 'no pass or plugin has this name, or the pass is not in the flow',
    explanation:
      '`gatewright passes` lists the flow. A pass of your own needs its plugin under `plugins:` in the flow file, and ' +
      'a place in the flow from `insert:` or `passes:`.',
  },
  'unknown-option': {
    summary: 'a pass has no such option',
    explanation: '`gatewright passes` lists the options of each pass with their values.',
  },
  'duplicate-pass': {
    summary: 'two plugins offer a pass of the same name',
    explanation: 'To replace a pass with your own, list the plugin that offers the original under `disable:`.',
  },
  'pass-needed': {
    summary: 'the design needs a pass that has not run',
    explanation:
      'Elaboration leaves clock edges, held values, high impedance and arrays for the inference passes to turn into ' +
      'hardware. When one of those is disabled, missing from the flow or placed too late, the passes and writers ' +
      'after it meet a construct that they cannot take. `--dump-after` and `-o FILE.gwir` still work.',
  },
};
