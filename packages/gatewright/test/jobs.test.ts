import { simulate } from '@gatewright/testing';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
// A worker cannot load TypeScript, so this takes the bundle that `npm ci` made.
import { synthesize } from '../bundle/lib/api/index.js';

const LANES = 8;

/** Lanes that share nothing but an inverted reset, with gates enough for several parts. */
const lanes = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity lanes is port (rstn : in std_logic; a : in unsigned(${16 * LANES - 1} downto 0); y : out unsigned(15 downto 0); pick : in natural range 0 to ${LANES - 1}; clk : in std_logic); end;
architecture rtl of lanes is
  type words is array (0 to ${LANES - 1}) of unsigned(15 downto 0);
  signal r : words;
begin
  g : for i in r'range generate
    process (clk) variable v : unsigned(15 downto 0); begin if rising_edge(clk) then
      v := a(16 * i + 15 downto 16 * i);
      for round in 1 to 52 loop v := rotate_left(v, 1) xor (rotate_left(v, 3 + round mod 5) and not rotate_left(v, 9 + i mod 4)); end loop;
      r(i) <= v and not rstn;
    end if; end process;
  end generate;
  y <= r(pick);
end;`;

test('worker threads give the netlist that one thread does', async () => {
  let threads = 0;
  const countThread = () => threads++;
  const options = { target: 'lut6', effort: 'fast', flowFile: false, sources: [{ path: 'lanes.vhd', text: lanes }] };
  subscribe('worker_threads', countThread);
  const alone = await synthesize({ ...options, jobs: 1 });
  assert.equal(threads, 0);
  const shared = await synthesize({ ...options, jobs: 2 });
  unsubscribe('worker_threads', countThread);
  assert.equal(threads, 2);
  assert.ok(shared.write('.gwir') === alone.write('.gwir'));

  const pick = Array.from({ length: 2 * LANES }, (_, i) => i % LANES);
  const inputs = {
    pick,
    rstn: pick.map(() => 0),
    a: pick.map((_, i) => (3n ** 90n * BigInt(i + 1)) % 2n ** BigInt(16 * LANES)),
  };
  const unmapped = await synthesize({ ...options, stopAfter: 'resolve-drivers' });
  assert.equal(simulate(shared, inputs).y.slice(1), simulate(unmapped, inputs).y.slice(1));
});

test.run();
