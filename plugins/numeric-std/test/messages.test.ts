import { diagnose, simulate, synthesize } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const design = (value: string): string => `library ieee; context ieee.ieee_std_context;
entity e is port (a : in unsigned(3 downto 0); y : out unsigned(7 downto 0)); end;
architecture rtl of e is begin
  y <= ${value};
end;`;

const REPORTS = {
  'a * 20': 'warning integer-truncated',
  'resize(a / 0, 8)': 'warning zero-divisor',
  'x"01" when a = "1-0-" else x"02"': 'warning metavalue-comparison',
  'resize(a, to_integer(a))': 'error argument-not-static',
  [`to_unsigned(to_integer(unsigned'(x"80000000")), 8)`]: 'error vector-overflow',
};

test("what differs from its writer's likely meaning is reported on its line", async () => {
  for (const [value, report] of Object.entries(REPORTS)) {
    const reports = (await diagnose(design(value))).map(
      ({ severity, code, span }) => `${severity} ${code} at ${span?.line}`,
    );
    assert.equal(reports, [`${report} at 4`]);
  }
});

test("std_match skips '-' without a warning", async () => {
  const netlist = await synthesize(design('x"01" when std_match(a, "1-0-") else x"02"'));
  assert.equal(netlist.diagnostics, []);
  assert.equal(simulate(netlist, { a: [8, 13, 10, 1] }).y, [1, 1, 2, 2]);
});

test.run();
