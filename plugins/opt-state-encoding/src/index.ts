import { libraryOf } from '@gatewright/cell-library';
import { MARKER_KINDS, type Run, definePlugin } from '@gatewright/kernel';
import { encodeOneHot } from './one-hot.ts';
import { stateRegisters } from './state-registers.ts';
import { transitionsOf } from './transitions.ts';

function encodeStates(run: Run, options: { fewestStates: number }): void {
  // Wider LUTs decode a state together with the inputs that it waits for.
  const fewestStates = options.fewestStates * ((libraryOf(run).lut?.size ?? 0) > 4 ? 1.5 : 1);
  for (const module of run.design.bottomUp())
    for (const register of stateRegisters(module)) {
      // A machine tests for most of its states. Data that is compared with a constant or two has no decoding to save.
      const most = Math.min(2 ** register.cell.output.length, 2 * register.tests.length);
      if (most < fewestStates) continue;
      const transitions = transitionsOf(module, run.schemas, register);
      if (transitions && transitions.from.size >= fewestStates && transitions.from.size <= most)
        encodeOneHot(module, register, transitions);
    }
}

/** Gives each state of a large state machine its own flip-flop, which needs no decoding. */
export default definePlugin({
  name: 'opt-state-encoding',
  apply({ hooks }) {
    hooks.passes.tap('opt-state-encoding', passes =>
      passes.add({
        name: 'opt-state-encoding',
        summary: 'Gives each state of a large state machine its own flip-flop',
        options: { fewestStates: 9 },
        refuses: MARKER_KINDS,
        run: encodeStates,
      }),
    );
  },
});
