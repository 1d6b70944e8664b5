import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type Diagnostic, type Span, renderDiagnostic } from '../src/index.ts';

const at = (line: number, column: number, length: number): Span => ({ file: 'alu.vhd', line, column, length });

const render = (lines: string[], diagnostic: Partial<Diagnostic>): string =>
  renderDiagnostic(
    { severity: 'warning', code: 'latch', message: 'what and why', ...diagnostic },
    { lineOf: (_, line) => lines[line - 1] },
  );

test('a diagnostic shows its line, its related places and what to do', () => {
  const related = [{ span: at(1, 8, 5), message: 'declared here' }];
  assert.fixture(
    render(['signal carry : bit;', '\tcase op is'], { span: at(2, 2, 200), related, help: 'assign it' }),
    `alu.vhd:2:2: warning[latch]: what and why
    2 |     case op is
      |     ^^^^^^^^^^
alu.vhd:1:8: note: declared here
    1 | signal carry : bit;
      |        ^^^^^
help: assign it
`,
  );
});

test('without a place, or without its text, there is just the first line', () => {
  assert.is(render([], {}), 'gatewright: warning[latch]: what and why\n');
  assert.is(render([], { span: at(3, 1, 1) }), 'alu.vhd:3:1: warning[latch]: what and why\n');
});

test('a long line is cut around the place, and control characters are not passed on', () => {
  const line = `${'a'.repeat(5000)}\u001bHERE${'b'.repeat(5000)}`;
  const [, source, carets] = render([line], { span: at(1, 5002, 4) }).split('\n');
  assert.ok(source.length < 200);
  assert.not.match(source, '\u001b');
  assert.is(source.indexOf('HERE'), carets.indexOf('^^^^'));
});

test.run();
