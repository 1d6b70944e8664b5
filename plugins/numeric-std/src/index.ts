import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { vectorDiagnostics } from '@gatewright/vhdl-vectors';
import { units } from './units.ts';

/** Provides `numeric_std`, `numeric_bit`, their `_unsigned` forms and the two contexts of library `ieee`. */
export default definePlugin({
  name: 'numeric-std',
  diagnostics: vectorDiagnostics,
  apply(api) {
    vhdlHooks(api).register.tap('numeric-std', registry => units.forEach(unit => registry.addPackage(unit)));
  },
});
