import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { mathReal } from './math-real.ts';

/** Provides `ieee.math_real`, for what is computed before synthesis. */
export default definePlugin({
  name: 'math-real',
  diagnostics: {
    'real-domain': {
      summary: 'A function of math_real has no value for its argument',
      explanation:
        'Simulation reports an error for the logarithm of zero, the root of a negative number and the like. The usual cause is a width computed as `ceil(log2(real(n)))` where `n` is 0.',
      example: `library ieee;
use ieee.math_real.all;

entity example is
  generic (depth : natural := 0);
  port (address : in bit_vector(integer(ceil(log2(real(depth)))) downto 0));
end;

architecture rtl of example is
begin
end;
`,
    },
  },
  apply(api) {
    vhdlHooks(api).register.tap('math-real', registry => registry.addPackage(mathReal));
  },
});
