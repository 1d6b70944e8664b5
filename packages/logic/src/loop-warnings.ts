import { type Module, type Net, type Run, forEachInputNet } from '@gatewright/kernel';

const MOST_WARNINGS = 20;
const MOST_NAMES = 6;

/** The nets of a shortest way from `start` back to itself through logic. */
function cycleThrough(module: Module, start: Net, run: Run): Net[] {
  const readers = new Map<Net, Net>();
  const queue = [start];
  for (let i = 0; i < queue.length && !readers.has(start); i++) {
    const net = queue[i];
    const cell = module.driverOf(net);
    if (!cell || !(run.schemas.isCombinational(cell) || (cell.kind === 'primitive' && cell.params.removable))) continue;
    forEachInputNet(cell, source => {
      if (readers.has(source)) return;
      readers.set(source, net);
      queue.push(source);
    });
  }
  const cycle = [start];
  for (let net = readers.get(start); net !== undefined && net !== start; net = readers.get(net)) cycle.push(net);
  return cycle;
}

const warnedModules = new WeakSet<Module>();

/** Warns about the loops through `nets`, once for a module however many passes meet them. */
export function warnOfLoops(run: Run, module: Module, nets: readonly Net[]): void {
  if (nets.length === 0 || warnedModules.has(module)) return;
  warnedModules.add(module);
  const namesOfNets = new Map<Net, string>();
  for (const label of module.labels)
    for (const net of label.nets) if (!namesOfNets.has(net)) namesOfNets.set(net, label.name);
  const said = new Set<string>();
  for (const net of nets.slice(0, MOST_WARNINGS)) {
    const cycle = cycleThrough(module, net, run);
    const names = [...new Set(cycle.flatMap(each => namesOfNets.get(each) ?? []))].sort().map(name => `\`${name}\``);
    const others = names.slice(1, MOST_NAMES).join(', ') + (names.length > MOST_NAMES ? ' and more' : '');
    const subject = names[0] ?? `a signal of \`${module.name}\``;
    const message = `${subject} depends on itself${others && ` through ${others}`}, with no register in between`;
    if (said.has(message)) continue;
    said.add(message);
    run.warn({
      code: 'combinational-loop',
      message,
      span: cycle.map(each => module.driverOf(each)?.span).find(span => span) ?? module.span,
      help: 'assign one signal of the loop in a clocked process, or remove the feedback',
    });
  }
}
