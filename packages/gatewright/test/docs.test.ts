import { inFolder } from '@gatewright/testing';
import { cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { gatewright } from './running.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));

/**
 * A block with a `title` is a file. In a `console` block, each `$ gatewright` line is run beside those files and the
 * examples, and must print the lines that follow it. It must succeed unless they show an error.
 */
async function runExamples(text: string): Promise<void> {
  const blocks = [...text.matchAll(/^```(\w+)(?: title="(.*)")?\n([^]*?)^```/gm)];
  const files = Object.fromEntries(blocks.filter(([, , title]) => title).map(([, , title, body]) => [title, body]));
  const calls = blocks.flatMap(([, language, , body]) =>
    language === 'console' ? body.split('$ gatewright ').slice(1) : [],
  );
  await inFolder(files, async cwd => {
    cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
    for (const call of calls) {
      const [line, ...shown] = call.trim().split('\n');
      const { status, out, err } = await gatewright(cwd, line);
      assert.is(status !== 0, call.includes('error['), `${line}\n${err}`);
      for (const expected of shown) assert.ok((out + err).includes(expected), `${line}\n${out}${err}`);
    }
  });
}

for (const page of readdirSync(join(root, 'docs')).filter(name => name.endsWith('.md'))) {
  const text = readFileSync(join(root, 'docs', page), 'utf8');
  if (text.includes('```console\n$ gatewright ')) test(`the examples in ${page} work`, () => runExamples(text));
  test(`the links in ${page} lead somewhere`, () => {
    const links = [...text.replace(/```[^]*?```|`.*?`/g, '').matchAll(/\]\((?!https?:)([^)#]+)/g)].map(
      ([, link]) => link,
    );
    assert.equal(
      links.filter(link => !existsSync(join(root, 'docs', link))),
      [],
    );
  });
}

test.run();
