#!/usr/bin/env node
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const filename = join(__dirname, '../bundle/lib/command/main.js');
let source;
try {
  source = readFileSync(filename, 'utf8');
} catch {
  console.error('gatewright: the command is not built; run `npm run prepare` at the root of its repository');
  process.exit(70);
}
const command = { exports: {} };
const launcher = { url: pathToFileURL(filename).href, importModule: url => import(url) };
new Script(source, { filename }).runInThisContext()(command, require, launcher);
command.exports.launch(__filename);
