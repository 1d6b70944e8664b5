// After a change to the schema, run this test with GATEWRIGHT_UPDATE=1 to write docs/report.schema.json anew.
import { diagnose, inFolder, synthesize } from '@gatewright/testing';
import { toJsonSchema } from '@valibot/to-json-schema';
import { Ajv } from 'ajv';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as v from 'valibot';
import { definitions, reportSchema } from '../src/schema.ts';
import { IEEE, reportOf, twins } from './designs.ts';

const SCHEMA_FILE = fileURLToPath(new URL('../../../docs/report.schema.json', import.meta.url));
const generated = { title: 'Gatewright report', ...toJsonSchema(reportSchema, { definitions }) };
if (process.env.GATEWRIGHT_UPDATE)
  writeFileSync(SCHEMA_FILE, await format(JSON.stringify(generated), { parser: 'json', printWidth: 120 }));

const accumulator = `${IEEE}
entity sum is
  port (clk, en : in std_logic; d : in unsigned(1 to 12); q : buffer unsigned(11 downto 0); l : out std_logic);
end;
architecture rtl of sum is
  type parts is record high : unsigned(7 downto 4); low : std_logic; end record;
  signal r : parts;
begin
  r <= (q(11 downto 8), q(0));
  q <= q + d when rising_edge(clk);
  process (en, r) begin if en = '1' then l <= r.low xor r.high(4); end if; end process;
end;`;

test('the published schema is that of the types, and a report has nothing that it leaves out', async () => {
  assert.equal(JSON.parse(readFileSync(SCHEMA_FILE, 'utf8')), generated);
  const report = await reportOf(accumulator, { target: 'ice40', device: 'hx1k' });
  const ajv = new Ajv({ strict: false });
  assert.ok(ajv.validate(generated, report), ajv.errorsText());
  assert.equal(v.parse(reportSchema, report), report);
  assert.equal(report.device?.resources[1], { name: 'flip-flops', used: 12, capacity: 1280 });
  assert.ok(report.diagnostics.some(({ code }) => code === 'latch'));
  assert.equal(report.passes.at(-1)?.cells, report.cells);
});

test('signals keep their fields, ranges and directions', async () => {
  const { signals } = (await reportOf(accumulator)).modules[0].rtl;
  const [d, q, high] = ['d', 'q', 'r.high'].map(name => signals.find(signal => signal.name === name));
  assert.equal([d?.range, d?.port, high?.range, high?.nets], [[1, 12], 'in', [7, 4], q?.nets.slice(8)]);
});

test('the steps of a critical path are cells that drive each other', async () => {
  const { timing, modules } = await reportOf(accumulator, { target: 'ice40' });
  const cells = timing[0].path.map(({ mapped = [0, -1] }) => modules[mapped[0]].mapped.cells[mapped[1]]);
  assert.ok(cells.length > 10);
  assert.equal(
    cells.map(({ type }) => type),
    timing[0].path.map(({ cell }) => cell),
  );
  for (const [i, { inputs }] of cells.slice(1).entries())
    assert.ok(Object.values(inputs).flat().includes(Object.values(cells[i].outputs).flat()[0]), `step ${i + 1}`);
});

const HIERARCHIES = [
  [{ hierarchy: 'flatten' }, 4],
  [{ hierarchy: 'keep' }, 8],
  [{ hierarchy: 'keep', flow: { options: { hierarchy: { flatten: ['pair'] } } } }, 8],
  [{ flow: { options: { hierarchy: { keep: ['pair'] } } } }, 4],
] as const;

for (const [options, narrow] of HIERARCHIES)
  test(`each instance has its own cells with ${JSON.stringify(options)}`, async () => {
    const { hierarchy, cells } = await reportOf(twins, { target: 'ice40', ...options });
    assert.equal(
      hierarchy.map(({ name, entity, parent, own }) => [name, entity, parent, own]),
      [
        ['top', 'top', undefined, { SB_LUT4: 1 }],
        ['both', 'pair', 0, {}],
        ['wide', 'stage', 1, { SB_DFF: 8, SB_LUT4: 8 }],
        ['narrow', 'stage', 1, { SB_DFF: narrow, SB_LUT4: narrow }],
      ],
    );
    assert.equal(hierarchy[0].total, cells);
  });

test('a report changes nothing in the netlist', () =>
  inFolder({}, async cwd => {
    const netlist = async (report?: string): Promise<string> =>
      (await synthesize(twins, { target: 'ice40', cwd, report })).write('.gwir');
    assert.is(await netlist('report.json'), await netlist());
  }));

test('a netlist source and a run that stops early are reported on as they are', async () => {
  const checkpoint = (await synthesize(twins)).write('.gwir');
  assert.equal(
    (await reportOf(checkpoint, { target: 'ice40' })).hierarchy.map(({ name }) => name),
    ['top', 'both', 'wide', 'narrow'],
  );
  assert.ok((await reportOf(twins, { stopAfter: 'elaborate' })).cells.edge);
});

test('a report of another format, or of no netlist, is refused', async () => {
  for (const options of [{ report: 'report.txt' }, { report: 'report.json', stopAfter: 'analyse' }])
    assert.equal(
      (await diagnose(twins, options)).map(({ code }) => code),
      ['bad-output'],
    );
});

test.run();
