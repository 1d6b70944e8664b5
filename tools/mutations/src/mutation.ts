type Bit = number | string;

interface Cell {
  type: string;
  parameters: Record<string, string>;
  port_directions: Record<string, string>;
  connections: Record<string, Bit[]>;
}

/** A module of a Yosys JSON netlist for iCE40. */
export interface Module {
  cells: Record<string, Cell>;
}

export interface Mutant {
  readonly module: Module;
  readonly change: string;
}

type Pick = <T>(items: readonly T[]) => T;

/** Changes the cell and says how, unless it is not a cell that this can be done to. */
type Mutation = (cell: Cell, cells: readonly Cell[], pick: Pick) => string | undefined;

const isFlipFlop = ({ type }: Cell): boolean => type.startsWith('SB_DFF');
const isLogic = ({ type }: Cell): boolean => type === 'SB_LUT4' || type === 'SB_CARRY';

/** Clock pins are left alone: data that changes with its clock is a race, which simulators decide differently. */
const dataPins = (cell: Cell): string[] =>
  Object.keys(cell.connections).filter(pin => cell.port_directions[pin] === 'input' && pin !== 'C');

const netsOf = (cell: Cell): Bit[] => dataPins(cell).map(pin => cell.connections[pin][0]);

/** What the cell reads, and what the logic before it reads. None of these can close a loop. */
function netsBefore(cell: Cell, cells: readonly Cell[]): Bit[] {
  const own = netsOf(cell);
  const drives = (other: Cell): boolean => own.includes((other.connections.O ?? other.connections.CO)[0]);
  return [...own, ...cells.filter(other => isLogic(other) && drives(other)).flatMap(netsOf)];
}

function reconnect(cell: Cell, pin: string, net: Bit): string | undefined {
  if (cell.connections[pin][0] === net) return undefined;
  cell.connections[pin] = [net];
  return `${pin} is connected to ${typeof net === 'string' ? `'${net}'` : `net ${net}`}`;
}

function retype(cell: Cell, type: string): string | undefined {
  if (!isFlipFlop(cell) || type === cell.type) return undefined;
  const [old, now] = [cell.type, type].map(name => name.at(-1)!);
  for (const pins of old === now ? [] : [cell.connections, cell.port_directions]) {
    Object.assign(pins, { [now]: pins[old] });
    delete pins[old];
  }
  cell.type = type;
  return `it becomes ${type}`;
}

const OTHER_LEVEL: Readonly<Record<string, string>> = { R: 'S', S: 'R' };

const MUTATIONS: readonly Mutation[] = [
  ({ parameters }, _, pick) => {
    if (!parameters.LUT_INIT) return undefined;
    const table = [...parameters.LUT_INIT];
    const at = pick([...table.keys()]);
    parameters.LUT_INIT = table.with(at, table[at] === '1' ? '0' : '1').join('');
    return `row ${table.length - 1 - at} of its table is inverted`;
  },
  (cell, _, pick) => reconnect(cell, pick(dataPins(cell)), pick(['0', '1'])),
  (cell, cells, pick) => reconnect(cell, pick(dataPins(cell)), pick(netsBefore(cell, cells))),
  (cell, _, pick) => {
    const { connections } = cell;
    const [a, b] = [pick(dataPins(cell)), pick(dataPins(cell))];
    if (connections[a][0] === connections[b][0]) return undefined;
    [connections[a], connections[b]] = [connections[b], connections[a]];
    return `${a} and ${b} are exchanged`;
  },
  cell =>
    retype(
      cell,
      cell.type.replace(/DFFN?/, stem => (stem === 'DFF' ? 'DFFN' : 'DFF')),
    ),
  cell =>
    retype(
      cell,
      cell.type.replace(/[RS]$/, level => OTHER_LEVEL[level]),
    ),
  // Between a synchronous and an asynchronous set or reset.
  cell =>
    retype(
      cell,
      cell.type.replace(/(S?)([RS])$/, (_, sync, level) => (sync ? level : `S${level}`)),
    ),
];

const isMutable = (cell: Cell): boolean => isLogic(cell) || isFlipFlop(cell);

const asynchronousControl = ({ type, connections }: Cell): Bit | undefined =>
  /^SB_DFFN?E?[RS]$/.test(type) ? connections[type.at(-1)!][0] : undefined;

/** Whether the change has logic reset a register asynchronously, which can close a loop. */
function resetsFromLogic(old: Cell, cell: Cell, cells: readonly Cell[]): boolean {
  const net = asynchronousControl(cell);
  const drives = ({ connections, port_directions }: Cell): boolean =>
    Object.keys(connections).some(pin => port_directions[pin] === 'output' && connections[pin].includes(net!));
  return net !== undefined && net !== asynchronousControl(old) && cells.some(drives);
}

export const canMutate = ({ cells }: Module): boolean => Object.values(cells).some(isMutable);

/** A copy of the module with one LUT, carry or flip-flop changed. */
export function mutate(original: Module, random: () => number): Mutant {
  const pick: Pick = items => items[(random() >>> 4) % items.length];
  const entries = Object.entries(original.cells).filter(([, cell]) => isMutable(cell));
  const cells = Object.values(original.cells);
  for (;;) {
    const [name, old] = pick(entries);
    const cell = structuredClone(old);
    const change = pick(MUTATIONS)(cell, cells, pick);
    if (change && !resetsFromLogic(old, cell, cells))
      return {
        module: { ...original, cells: { ...original.cells, [name]: cell } },
        change: `${old.type} ${name}: ${change}`,
      };
  }
}
