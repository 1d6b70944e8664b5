import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { vectorDiagnostics } from '@gatewright/vhdl-vectors';
import { stdLogic1164 } from './std-logic-1164.ts';
import { stdLogicTextio } from './std-logic-textio.ts';

/** Provides `ieee.std_logic_1164` and `ieee.std_logic_textio`. */
export default definePlugin({
  name: 'std-logic-1164',
  diagnostics: vectorDiagnostics,
  apply(api) {
    vhdlHooks(api).register.tap('std-logic-1164', registry => {
      registry.addPackage(stdLogic1164);
      registry.addPackage(stdLogicTextio);
    });
  },
});
