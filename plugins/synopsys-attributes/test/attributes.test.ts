import { diagnose } from '@gatewright/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

const errorsIn = async (unit: string, attribute: string, value: string): Promise<string[]> => {
  const diagnostics = await diagnose(`library ${unit.split('.')[0]}; use ${unit}.all;
    entity e is port (a : in bit; y : out bit); attribute ${attribute} of a : signal is ${value}; end;
    architecture rtl of e is begin y <= a; end;`);
  return diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
};

const USES = [
  ['synopsys.attributes', 'async_set_reset', '"true"'],
  ['synopsys.attributes', 'max_delay', '2.5'],
  ['ieee.rtl_attributes', 'sync_set_reset', 'true'],
  ['synplify.attributes', 'syn_maxfan', '8'],
  ['altera.altera_syn_attributes', 'chip_pin', '"A4"'],
];

test('each package declares its attributes with their usual types', async () => {
  for (const [unit, attribute, value] of USES) assert.equal(await errorsIn(unit, attribute, value), []);
});

test("an attribute of another vendor's package is not declared", async () => {
  assert.match((await errorsIn('synopsys.attributes', 'syn_keep', 'true')).join(), 'syn_keep');
});

test.run();
