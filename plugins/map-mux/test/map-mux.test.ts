import { compareWithGhdl, count } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const selector = (size: number): string => `library ieee; use ieee.std_logic_1164.all;
entity selector is port (d : in std_logic_vector(${size - 1} downto 0); s : in natural range 0 to ${size - 1}; y : out std_logic); end;
architecture rtl of selector is begin y <= d(s); end;`;

const PARITIES = `library ieee; use ieee.std_logic_1164.all;
entity parities is port (d : in std_logic_vector(15 downto 0); s : in std_logic_vector(2 downto 0); y : out std_logic); end;
architecture rtl of parities is
  signal low, high : std_logic;
begin
  low <= xor d(3 downto 0) when s(0) else xor d(7 downto 4);
  high <= xor d(11 downto 8) when s(1) else xor d(15 downto 12);
  y <= low when s(2) else high;
end;`;

test('sixteen ways take four six-input LUTs and the multiplexers between them', async () => {
  const result = await compareWithGhdl(selector(16), { target: 'xc7' });
  assert.equal(
    [/^LUT/, 'MUXF7', 'MUXF8'].map(cell => count(result, cell)),
    [4, 2, 1],
  );
});

for (const target of ['ecp5', 'gowin'])
  test(`${target} saves LUTs, and feeds each multiplexer from cells that feed nothing else`, async () => {
    const result = await compareWithGhdl(PARITIES, { target, disable: ['opt-logic'] });
    assert.equal(
      [/^LUT/, /PFUMX|LUT5/, /L6MUX21|LUT6/].map(cell => count(result, cell)),
      [4, 2, 1],
    );
    const { top } = result.design;
    const fanouts = top.fanouts();
    for (const { params, inputs } of top.cellsOf('primitive').filter(cell => /MU?X/.test(cell.params.type)))
      for (const [net] of Object.entries(inputs).flatMap(([pin, bus]) => (/^(C0|SD|S0)$/.test(pin) ? [] : [bus]))) {
        const driver = top.driverOf(net);
        const below = /PFUMX|LUT5/.test(params.type) ? /^LUT/ : /MU?X/;
        assert.ok(fanouts[net] === 1 && driver?.kind === 'primitive' && below.test(driver.params.type));
      }
  });

test.run();
