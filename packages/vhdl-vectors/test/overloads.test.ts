import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CHECKS } from './checks.ts';
import { differencesFromGhdl } from './overload-check.ts';

for (const check of CHECKS)
  test(`each function of ${check.name} in VHDL-${check.edition} gives what GHDL's does`, async () => {
    assert.equal(await differencesFromGhdl(check), []);
  });

test.run();
