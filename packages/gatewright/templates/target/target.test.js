import { targetSuite } from 'gatewright/testing';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

// Each case maps a small design onto this target, and with GHDL installed compares the netlist with its source.
const target = fileURLToPath(new URL('.', import.meta.url));
for (const { name, run } of await targetSuite({ target })) test(name, run);
