import { compareWithGhdl, count, diagnose } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (ports: string, statements: string): string => `library ieee; use ieee.std_logic_1164.all;
entity e is port (${ports}); end;
architecture rtl of e is begin
${statements}
end;`;

test('rising_edge and falling_edge clock flip-flops', async () => {
  const statements = 'p <= d when rising_edge(clk); q <= d when falling_edge(clk);';
  const netlist = await compareWithGhdl(
    design('clk, d : in std_logic; p, q : out std_logic', statements),
    {},
    { cycles: 20 },
  );
  assert.is(count(netlist, 'flip-flop'), 2);
});

test('resolved, called by name, joins three-state drivers', async () => {
  const statements = `process (all)
      variable drivers : std_ulogic_vector(0 to 1);
    begin
      drivers := "ZZ";
      if s = '1' then drivers(0) := a; elsif t = '1' then drivers(1) := b; end if;
      y <= resolved(drivers);
    end process;`;
  await compareWithGhdl(design('a, b, s, t : in std_logic; y : out std_logic', statements));
});

test('operands of unequal lengths are an error at the operator', async () => {
  const [problem] = await diagnose(
    design('a : in std_logic_vector(3 downto 0); y : out std_logic_vector(3 downto 0)', 'y <= a and "01";'),
  );
  assert.equal([problem.code, problem.span?.line], ['operand-lengths', 4]);
  assert.match(problem.message, '4 and 2 elements');
});

test.run();
