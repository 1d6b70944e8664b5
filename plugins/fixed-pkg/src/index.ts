import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { vectorDiagnostics } from '@gatewright/vhdl-vectors';
import { units } from './units.ts';

/** Provides `fixed_float_types`, `fixed_generic_pkg` and `fixed_pkg`. */
export default definePlugin({
  name: 'fixed-pkg',
  diagnostics: {
    ...vectorDiagnostics,
    'fixed-point-range': {
      summary: 'A fixed-point operand has the wrong range or sign',
      explanation:
        'The indexes of a `ufixed` or `sfixed` place its binary point, so they must run downward, and a literal needs a subtype or `to_ufixed` to give it some. A `ufixed` cannot be negative.',
      example: `library ieee;
use ieee.fixed_pkg.all;

entity example is
  port (a : in ufixed(3 downto 0); y : out ufixed(4 downto 0));
end;

architecture rtl of example is
begin
  y <= a + "0001";
end;
`,
    },
  },
  apply(api) {
    vhdlHooks(api).register.tap('fixed-pkg', registry => units.forEach(unit => registry.addPackage(unit)));
  },
});
