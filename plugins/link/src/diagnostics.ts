import type { Catalogue } from '@gatewright/kernel';

export const diagnostics: Catalogue = {
  'netlist-syntax': {
    summary: 'A netlist or a table among the sources is damaged',
    explanation:
      "A source's extension chooses its reader. The file breaks the rules of that format, contradicts a count in its " +
      'own header, or has been cut short.',
  },
  'netlist-unsupported': {
    summary: 'A netlist has something that its reader cannot turn into hardware',
    explanation:
      'The Verilog reader takes netlists. For behavioural Verilog, run `read_verilog FILE; prep; write_json FILE.json` ' +
      'in Yosys, and give the JSON as a source.',
  },
  'netlist-cell': {
    summary: 'A name in a netlist stands for nothing, for several things, or for the module that holds it',
    explanation:
      'A cell is looked for in its own file, the other netlists, the VHDL entities and the target, in that order. One ' +
      'that is nowhere is a black box if the netlist declares its pins, and an error if not. A mapped netlist or ' +
      'checkpoint needs the --target that it was made for.',
  },
  'netlist-port': {
    summary: 'An instance and the module that it is linked to disagree about a port',
    explanation:
      'Ports are matched by name, in any letter case, and must agree in width and direction. An output may be left ' +
      "out. The message shows both places, and a checkpoint's ports must also have the same types as when it was made.",
  },
  'netlist-generic': {
    summary: 'A generic differs from the value that a netlist was made with',
    explanation:
      'A netlist or checkpoint is right for one value of each generic. Make it again with the value that the instance ' +
      'gives, with `-g` for a checkpoint. A generic that the netlist knows nothing of cannot be checked, and is a warning.',
  },
  'netlist-chosen': {
    summary: 'A module is taken from a netlist where that may be a surprise',
    explanation:
      "A netlist that is named as a source takes the place of the architecture of the entity with its top's name. A " +
      'netlist in a source folder is used for a component, or for `--top`, when nothing else has that name.',
  },
};
