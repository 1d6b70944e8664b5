import { importFaults } from './import-rules.ts';
import { readPackages } from './packages.ts';

const packages = readPackages('.');
const faults = importFaults(packages);
console.log([...faults, `${packages.length} packages, ${faults.length} imports against the rules`].join('\n'));
process.exitCode = faults.length ? 1 : 0;
