import type { Catalogue } from '@gatewright/kernel';

/** The codes that the command and the API report themselves. */
export const commandCatalogue: Catalogue = {
  usage: {
    summary: 'the command line is wrong',
    explanation: '`gatewright --help` lists the commands, and `gatewright synth --help` the options.',
  },
  'no-source': {
    summary: 'a source cannot be found or read',
    explanation:
      'A source is a VHDL file, a folder (searched at every depth for .vhd and .vhdl files) or a glob. Paths in a flow ' +
      'file are relative to that file. A netlist is a source too. `--file-limit` is the most megabytes that a file may hold.',
  },
  'file-outside': {
    summary: 'the design opens a file outside the folders that it may read',
    explanation:
      'What a design reads can end up in its netlist or its messages, so it may read only under the working folder and ' +
      'the folders of its sources, after symbolic links are followed. `--allow-read`, or `allowRead` in the flow file, ' +
      'adds a file or a folder.',
  },
  'no-flow': {
    summary: 'a flow file cannot be found or read',
    explanation: '`--flow` takes a path. `extends` takes the name of a built-in flow, or a path from the flow file.',
  },
  'yaml-limit': {
    summary: 'a flow file or a cell library nests too deeply or has too many aliases',
    explanation:
      'Aliases of aliases let a few lines stand for billions of values. `--yaml-aliases` is the most that one file may ' +
      'expand, and `--yaml-depth` the most lists and mappings inside one another.',
  },
  'unknown-target': {
    summary: 'the target cannot be found',
    explanation:
      '`--target` takes a name from `gatewright targets`, the path of a cell library or of its folder, or the name of ' +
      'an installed npm package.',
  },
  'bad-output': {
    summary: 'an output cannot be written',
    explanation:
      "An output's extension chooses its format. Outputs are written whole or not at all, and never over a source.",
  },
  'bad-plugin': {
    summary: 'a plugin cannot be loaded',
    explanation:
      'An entry of `plugins:` is a path from the flow file or an installed npm package. Its default export must be an ' +
      'object with a `name` and an `apply` function.',
  },
  'plugin-failed': {
    summary: 'a plugin that is not part of Gatewright threw an exception or broke the netlist',
    explanation: 'The fault is in the plugin. Set GATEWRIGHT_TRACE=1 to see the stack.',
  },
  'worker-failed': {
    summary: 'a worker thread ended before its work was done',
    explanation:
      'The usual cause is a lack of memory. The main thread does the work instead, and the netlist is the same. ' +
      '`--jobs 1` starts no workers.',
  },
  'stack-exhausted': {
    summary: 'the design nests more deeply than the stack allows',
    explanation:
      'The command has a stack of 512 MB for a design that needs it. The API uses the stack of its caller, so call it ' +
      'from a worker thread with a larger `resourceLimits.stackSizeMb`.',
  },
  'internal-error': {
    summary: 'Gatewright has a bug',
    explanation:
      'Please report it with the smallest design that shows it. Set GATEWRIGHT_TRACE=1 to see the stack. When the ' +
      'message names an optimisation, `--disable` with that name gets round it.',
  },
};
