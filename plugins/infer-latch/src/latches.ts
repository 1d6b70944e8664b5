import { type Builder, type Cell, type Net, ONE, type Run, X, ZERO, bitAt, toBits } from '@gatewright/kernel';
import {
  Conditions,
  type HeldBit,
  Holding,
  type LevelControls,
  Names,
  dropDeadVariables,
  groupBy,
} from '@gatewright/storage-analysis';

interface Context {
  readonly run: Run;
  readonly builder: Builder;
  readonly conditions: Conditions;
  readonly holding: Holding;
  readonly names: Names;
  /** Applied at the end, so that every question is asked of the logic as it was written. */
  readonly replacements: Map<Net, Net>;
}

export function inferLatches(run: Run, builder: Builder): void {
  const { module } = builder;
  if (!module.cells.some(cell => cell.kind === 'driver')) return;
  dropDeadVariables(module, run.schemas);
  const conditions = new Conditions(builder, run.schemas);
  const holding = new Holding(builder, run.schemas, conditions);
  const replacements = new Map<Net, Net>();
  const context = { run, builder, conditions, holding, names: new Names(module), replacements };
  for (const driver of module.cellsOf('driver')) inferDriver(context, driver);
  for (const [net, replacement] of replacements) module.replace([net], [replacement]);
  for (const { output, inputs } of module.cellsOf('hold')) module.replace(output, inputs.of);
  // Assignments that only copy each other in a ring leave a driver that nothing replaces.
  for (const { output } of module.cellsOf('driver'))
    for (const net of output) if (module.resolve(net) === net) module.replace([net], [X]);
}

function powerUp({ params, output }: Cell<'driver'>, own: Net): Net {
  const declared = bitAt(params.init, own - output[0]);
  return declared === X ? bitAt(params.implicitInit, own - output[0]) : declared;
}

function inferDriver(context: Context, driver: Cell<'driver'>): void {
  const { builder, conditions, holding, replacements } = context;
  builder.span = driver.span;
  const latched: HeldBit[] = [];
  const plain: HeldBit[] = [];
  let early = false;
  for (const [i, own] of driver.output.entries()) {
    const bit = holding.analyse(driver.inputs.value[i], own);
    const assigned = bit.paths.size ? holding.assigned(bit) : ONE;
    if (!conditions.possible(conditions.not(assigned))) {
      if (bit.paths.size) plain.push(bit);
      else replacements.set(own, bit.value);
      early ||= bit.value !== X;
    } else if (conditions.possible(assigned)) latched.push(bit);
    else replacements.set(own, powerUp(driver, own));
  }
  for (const [i, net] of holding.data(plain).entries()) replacements.set(plain[i].own, net);
  if (early && driver.params.variable) warnOfEarlyRead(context, driver);
  if (!latched.length) return;

  const controls = holding.controls(latched, holding.promise(driver));
  const bits: (HeldBit & LevelControls)[] = [];
  for (const [i, bit] of latched.entries()) {
    const only = onlyValue(controls[i], powerUp(driver, bit.own));
    if (only === undefined) bits.push({ ...bit, ...controls[i] });
    else replacements.set(bit.own, only);
  }
  for (const group of groupBy(bits, ({ load, exclusive }) => `${load} ${exclusive}`)) addLatch(context, driver, group);
  if (bits.length) warnOfLatch(context, driver, bits);
}

/** The constant that a bit always is, as when a register is reset and never otherwise assigned. */
function onlyValue({ clear, set, load }: LevelControls, init: Net): Net | undefined {
  const values = new Set([init, clear === ZERO ? X : ZERO, set === ZERO ? X : ONE].filter(net => net !== X));
  return load === ZERO && values.size <= 1 ? ([...values][0] ?? X) : undefined;
}

function addLatch(context: Context, driver: Cell<'driver'>, bits: readonly (HeldBit & LevelControls)[]): void {
  const { run, builder, names, replacements } = context;
  const { name, variable } = driver.params;
  const [{ load, exclusive }] = bits;
  const inputs = {
    enable: [load],
    data: bits.map(bit => bit.data),
    clear: bits.map(bit => bit.clear),
    set: bits.map(bit => bit.set),
  };
  const init = toBits(bits.map(bit => powerUp(driver, bit.own)));
  const latch = builder.module.add('latch', inputs, { name, init, exclusive }, bits.length, driver.span);
  latch.attributes = driver.attributes;
  for (const [i, { own, value }] of bits.entries()) {
    replacements.set(own, latch.output[i]);
    // What reads the variable after its last assignment needs no multiplexer around the latch.
    if (variable && !replacements.has(value)) replacements.set(value, latch.output[i]);
  }
  const details: Record<string, string> = {};
  for (const [key, nets] of Object.entries({ enable: inputs.enable, reset: inputs.clear, set: inputs.set })) {
    const texts = [...new Set(nets)].filter(net => net !== ZERO).map(net => names.describe(net));
    if (texts.length) details[key] = [...new Set(texts)].join(', ');
  }
  run.inferred.push({
    kind: 'latch',
    module: builder.module.name,
    name,
    width: bits.length,
    span: driver.span,
    details,
  });
}

function warnOfLatch(context: Context, driver: Cell<'driver'>, bits: readonly HeldBit[]): void {
  const { run, builder, conditions, holding, names } = context;
  const { name } = driver.params;
  const example = names.example(conditions.not(holding.assigned(bits[0])), run.schemas);
  const subject = bits.length < driver.output.length ? `part of \`${name}\`` : `\`${name}\``;
  run.warn({
    code: 'latch',
    message: `${subject} keeps its value ${example ? `when ${example}` : 'on some path'}, so it needs a latch`,
    span: builder.module.driverOf(bits[0].value)?.span ?? driver.span,
    help: `if that is not meant, assign \`${name}\` before the first condition, or in every branch`,
  });
}

function warnOfEarlyRead({ run }: Context, { params: { name }, span }: Cell<'driver'>): void {
  run.warn({
    code: 'variable-read-early',
    message: `\`${name}\` is read before it is assigned and no clock stores it, so the netlist sees its new value where simulation sees the old`,
    span,
    help: `assign \`${name}\` before reading it, or assign it at a clock edge`,
  });
}
