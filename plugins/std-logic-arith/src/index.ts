import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { vectorDiagnostics } from '@gatewright/vhdl-vectors';
import { stdLogicArith, vectorArithmetic } from './std-logic-arith.ts';
import { stdLogicMisc } from './std-logic-misc.ts';

/** Provides the Synopsys arithmetic packages, in library `ieee` and, for older designs, in `synopsys`. */
export default definePlugin({
  name: 'std-logic-arith',
  diagnostics: vectorDiagnostics,
  apply(api) {
    vhdlHooks(api).register.tap('std-logic-arith', registry => {
      for (const library of ['ieee', 'synopsys'])
        for (const unit of [stdLogicArith, vectorArithmetic(false), vectorArithmetic(true), stdLogicMisc])
          registry.addPackage({ library, context: 'library ieee; use ieee.std_logic_1164.all;', ...unit });
    });
  },
});
