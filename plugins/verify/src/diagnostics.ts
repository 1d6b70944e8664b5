import type { Catalogue } from '@gatewright/kernel';

export const diagnostics: Catalogue = {
  proved: {
    summary: 'The netlist is proved to behave as the inferred design does',
    explanation:
      'For every sequence of inputs from power-up, each output has the value that the design gives it, wherever the ' +
      'design defines one. The proof trusts analysis, elaboration and inference, and what the target says its cells do.',
  },
  'behaviour-differs': {
    summary: 'A pass changed what the design does, or a netlist does not do what its source does',
    explanation:
      'The message names an output and inputs on which it differs, and the VCD file shows how to get there from ' +
      'power-up. No power-up state of the original explains it. A pass that does this has a bug; `--disable` with its ' +
      'name gets round an optimisation.',
  },
  'not-proved': {
    summary: 'A proof was inconclusive',
    explanation:
      'No difference was found, and none was ruled out. Wide multipliers, large memories and registers that moved are ' +
      'the usual causes. `--effort high` allows eight times the work. The exit status is 3.',
  },
  'bad-netlist': {
    summary: 'The netlist to verify cannot be read',
    explanation:
      "`--against` takes text IR (.gwir), or a Yosys JSON netlist (.json) of the target's cells and Yosys's own gates, " +
      'LUTs, registers and memories.',
  },
};
