import { diagnose } from '@gatewright/testing';
import * as assert from 'uvu/assert';

const CONTEXT =
  'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use ieee.math_real.all; use std.textio.all;';

/** An entity `top` with its architecture. The first line of `body`, its declarations, is line 3. */
export const design = (ports, body, generics = '') =>
  `${CONTEXT}\nentity top is ${generics && `generic (${generics});`} port (${ports}); end; architecture rtl of top is\n${body}\nend;\n`;

export const withContext = text => `${CONTEXT}\n${text}\n`;

/** Asserts that a design gets just this diagnostic, on a line that holds `text`. */
export async function assertReports(source, severity, code, text, options = {}) {
  const found = await diagnose(source, { stopAfter: 'elaborate', ...options });
  assert.equal(
    found.map(each => `${each.severity} ${each.code}`),
    [`${severity} ${code}`],
    found.map(each => each.message).join('\n'),
  );
  assert.match(source.split('\n')[found[0].span.line - 1], text);
  return found[0];
}
