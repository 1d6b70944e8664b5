// Part of the key of cached tests, so that a run that skipped is not replayed once its oracle is installed.
const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');

const folders = process.env.PATH.split(delimiter);
const oracles = ['ghdl', 'yosys', 'nextpnr-ice40', 'icepack', 'chromium', 'make', 'iverilog'];
console.log(process.version, ...oracles.filter(name => folders.some(folder => existsSync(join(folder, name)))));
