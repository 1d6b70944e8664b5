#!/usr/bin/env node
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const filename = join(__dirname, 'command.js');
const script = new Script(readFileSync(filename, 'utf8'), { filename });
const command = { exports: {} };
script.runInThisContext()(command, require, { url: pathToFileURL(filename).href, importModule: url => import(url) });
command.exports.main(process.argv.slice(2)).then(status => process.exit(status));
