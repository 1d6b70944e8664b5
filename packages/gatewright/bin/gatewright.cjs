#!/usr/bin/env node
const { readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const filename = join(__dirname, '../bundle/lib/command/main.js');
// Compiling takes a third of a small design's time, so V8's bytecode is kept beside the script that it came from.
const cacheFile = `${filename}.v8-${process.versions.v8}-${process.arch}`;

function read(path) {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function saveCache(script) {
  const draft = `${cacheFile}.${process.pid}`;
  try {
    // The empty file finds out that an installation is read-only before the work of serializing.
    writeFileSync(draft, '');
    try {
      writeFileSync(draft, script.createCachedData());
      renameSync(draft, cacheFile);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // The command is only slower without it.
  }
}

const source = read(filename);
if (!source) {
  console.error('gatewright: the command is not built; run `npm run prepare` at the root of its repository');
  process.exit(70);
}
const cachedData = read(cacheFile);
const script = new Script(source.toString('latin1'), { filename, cachedData });
// The cache holds the functions that have run, so it is worth making only after a whole synthesis.
if (!cachedData && process.argv[2] === 'synth') process.on('exit', status => status || saveCache(script));

const command = { exports: {} };
const launcher = { url: pathToFileURL(filename).href, importModule: url => import(url) };
script.runInThisContext()(command, require, launcher);
command.exports.launch(__filename);
