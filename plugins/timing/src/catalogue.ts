import type { Catalogue } from '@gatewright/kernel';

export const timingDiagnostics: Catalogue = {
  'timing-constraint': {
    summary: 'A timing constraint cannot be read, or names something that the design does not have',
    explanation:
      'Gatewright reads `create_clock`, `set_input_delay` and `set_output_delay`. A clock must be on a port or a signal, and have a period in nanoseconds.',
  },
  'constraint-ignored': {
    summary: 'A constraint is left to the placer',
    explanation:
      'False paths, multicycle paths, generated clocks and the like do not steer synthesis, so the estimate may show a path that they excuse. Pin locations are not read either.',
  },
  timing: {
    summary: 'A clock is estimated to miss its period',
    explanation:
      "The estimate adds the library's cell delays and a typical wire for each net. The message follows the slowest path through the source.",
  },
};
