// The product imports only the types. docs/report.schema.json is made from the schema, and a test holds the two together.
import * as v from 'valibot';

const about = <S extends v.GenericSchema>(schema: S, text: string) => v.pipe(schema, v.description(text));

const whole = v.pipe(v.number(), v.integer(), v.minValue(0));
const texts = v.record(v.string(), v.string());
const counts = about(v.record(v.string(), whole), 'How many cells there are of each type');
const nets = about(v.array(whole), 'Least significant first. Nets 0, 1 and 2 are the constants 0, 1 and undefined');
const span = about(
  v.object({ file: v.string(), line: whole, column: whole, length: whole }),
  'Lines and columns count from 1; the length is in characters and may run past the line',
);
const scope = about(whole, "An index into the module's `scopes`");

const cell = v.object({
  kind: about(v.string(), 'A kind of cell of the text IR'),
  type: about(v.string(), 'The library cell or black box of a `primitive`, and otherwise the kind'),
  name: v.optional(v.string()),
  scope,
  at: v.optional(about(v.tuple([whole, whole, whole, whole]), 'An index into `sources`, line, column and length')),
  count: about(whole, 'What it adds to the counts of its type'),
  inputs: v.record(v.string(), nets),
  outputs: v.record(v.string(), nets),
  parameters: v.optional(about(texts, 'Long values, such as the contents of memories, are left out')),
});

const signal = v.object({
  name: about(v.string(), 'Within its scope. Each field of a record is a signal of its own'),
  scope,
  nets,
  port: v.optional(v.picklist(['in', 'out', 'inout'])),
  range: v.optional(about(v.tuple([v.number(), v.number()]), 'The left and right index of a vector')),
  enumeration: v.optional(about(whole, 'An index into `enumerations`')),
});

const netlist = v.object({ cells: v.array(cell), signals: v.array(signal) });

const module = v.object({
  name: v.string(),
  scopes: about(v.array(v.string()), 'The paths of the instances that were flattened into it, after "" for itself'),
  rtl: about(netlist, 'After inference, before any optimisation'),
  mapped: about(netlist, 'As it is written'),
});

const instance = v.object({
  name: v.string(),
  entity: v.string(),
  parent: v.optional(about(whole, 'An index into `hierarchy`')),
  module: about(whole, 'An index into `modules`'),
  scope,
  span: v.optional(span),
  declared: v.optional(span),
  own: counts,
  total: counts,
});

const cellType = v.object({
  resource: v.picklist(['lut', 'gate', 'carry', 'mux', 'flip-flop', 'latch', 'memory', 'multiplier', 'io', 'other']),
  clocks: v.optional(about(v.array(v.string()), 'Its clock pins')),
  table: v.optional(about(v.string(), "The parameter that holds a LUT's truth table")),
  gate: v.optional(about(v.string(), "A gate's truth table, with the row where every input is 1 first")),
});

const diagnostic = v.object({
  severity: v.picklist(['error', 'warning', 'note']),
  code: v.string(),
  message: v.string(),
  span: v.optional(span),
  related: v.optional(v.array(v.object({ span: v.optional(span), message: v.string() }))),
  help: v.optional(v.string()),
});

const inferred = v.object({
  kind: v.picklist(['flip-flop', 'latch', 'three-state', 'state-machine', 'memory']),
  module: v.string(),
  name: v.string(),
  width: whole,
  span: v.optional(span),
  details: texts,
});

const step = v.object({
  name: v.optional(v.string()),
  cell: about(v.string(), 'Its type'),
  time: about(v.number(), 'When the signal is there, in nanoseconds'),
  span: v.optional(span),
  mapped: v.optional(about(v.tuple([whole, whole]), "Indices into `modules` and into that one's mapped cells")),
});

const clock = v.object({
  clock: v.string(),
  period: about(v.number(), 'The shortest that the path allows, in nanoseconds'),
  constraint: v.optional(v.number()),
  path: v.array(step),
});

const stateMachine = v.object({
  name: about(v.string(), 'The state register, within its module'),
  module: about(whole, 'An index into `modules`'),
  span: v.optional(span),
  states: v.array(v.object({ name: v.string(), code: about(v.string(), 'Its bits before any re-encoding') })),
  start: v.optional(about(whole, 'The state after a reset, or else at power-up')),
  reset: v.optional(about(v.string(), 'The condition that leads to `start` from every state')),
  transitions: v.array(v.object({ from: whole, to: whole, when: about(v.string(), 'Empty for always') })),
});

export const definitions = { whole, texts, counts, nets, span, scope, netlist };

export const reportSchema = v.object({
  version: about(v.literal(1), 'Changes when a key is removed or changes its meaning, not when one is added'),
  top: v.string(),
  target: v.string(),
  cells: counts,
  depth: about(whole, 'The most LUTs or gates on one path within a module'),
  device: v.optional(
    v.object({
      name: v.string(),
      resources: v.array(v.object({ name: v.string(), used: v.number(), capacity: whole })),
    }),
  ),
  hierarchy: about(v.array(instance), 'Every instance, kept or flattened, each before those within it'),
  inferred: v.array(inferred),
  timing: v.array(clock),
  diagnostics: v.array(diagnostic),
  stateMachines: v.array(stateMachine),
  passes: v.array(v.object({ name: v.string(), milliseconds: whole, cells: counts })),
  cellTypes: v.record(v.string(), cellType),
  enumerations: about(v.array(texts), "Each type's literals by their bits"),
  modules: v.array(module),
  sources: about(v.array(v.object({ path: v.string(), text: v.string() })), 'The files that the report points into'),
});

type Frozen<T> = T extends object ? { readonly [Key in keyof T]: Frozen<T[Key]> } : T;

export type Report = Frozen<v.InferOutput<typeof reportSchema>>;
export type ReportModule = Report['modules'][number];
export type Netlist = ReportModule['rtl'];
export type ReportCell = Netlist['cells'][number];
export type Signal = Netlist['signals'][number];
export type Instance = Report['hierarchy'][number];
export type CellType = Report['cellTypes'][string];
export type StateMachine = Report['stateMachines'][number];
export type Counts = Report['cells'];
export type Place = NonNullable<Instance['span']>;
