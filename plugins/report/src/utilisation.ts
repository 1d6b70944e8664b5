import { type Library, functionValue } from '@gatewright/cell-library';
import type { Module, Span } from '@gatewright/kernel';
import type { CellType, Counts, Instance, Report, ReportModule } from './schema.ts';
import type { Scope, Scopes } from './scopes.ts';

type Resource = CellType['resource'];

const KINDS: Readonly<Record<string, Resource | undefined>> = {
  lut: 'lut',
  not: 'gate',
  and: 'gate',
  or: 'gate',
  xor: 'gate',
  mux: 'gate',
  'flip-flop': 'flip-flop',
  latch: 'latch',
  memory: 'memory',
  multiply: 'multiplier',
  'three-state': 'io',
};

export function cellTypeOf(type: string, library: Library): CellType {
  const role = library.rolesOf(type).at(0);
  switch (role?.kind) {
    case 'lut':
      return { resource: 'lut', table: role.use.table };
    case 'gate': {
      const { inputs, function: text } = role.use;
      const rows = Array.from({ length: 2 ** inputs.length }, (_, row) => functionValue(text, inputs, row));
      return { resource: 'gate', gate: rows.reverse().join('') };
    }
    case 'flip-flop':
      return { resource: 'flip-flop', clocks: [role.use.pins.clock] };
    case 'shift-register':
      return { resource: 'memory', clocks: [role.use.pins.clock] };
    case 'carry':
    case 'mux':
    case 'latch':
      return { resource: role.kind };
    case 'buffer':
    case 'three-state':
    case 'bidirectional':
      return { resource: 'io' };
    case undefined:
  }
  if (type === 'lut') return { resource: 'lut', table: 'table' };
  if (Object.hasOwn(KINDS, type))
    return { resource: KINDS[type] ?? 'other', clocks: type === 'flip-flop' ? ['clock'] : undefined };
  const isMemory = library
    .memories()
    .some(({ cell, allFalling, ports }) => [cell, allFalling, ...ports.map(port => port.falling?.cell)].includes(type));
  if (isMemory) return { resource: 'memory', clocks: library.cell(type)?.controls.filter(pin => /cl?k/i.test(pin)) };
  return { resource: library.multipliers().some(({ cell }) => cell === type) ? 'multiplier' : 'other' };
}

export function deviceUse(library: Library, counts: Counts): Report['device'] {
  const device = library.device();
  const resources = device?.resources.map(({ name, capacity, cells }) => ({
    name,
    used: Object.entries(cells).reduce((sum, [type, share]) => sum + share * (counts[type] ?? 0), 0),
    capacity,
  }));
  return device && resources && { name: device.name, resources };
}

function addTo(sum: Map<string, number>, type: string, count: number): void {
  if (count) sum.set(type, (sum.get(type) ?? 0) + count);
}

const sorted = (counts: ReadonlyMap<string, number>): Counts =>
  Object.fromEntries([...counts].sort(([a], [b]) => (a < b ? -1 : 1)));

export interface Described {
  readonly module: Module;
  readonly scopes: Scopes;
  readonly data: ReportModule;
}

/** Every instance from the top, which is the first of `modules`, with what it costs. */
export function hierarchyOf(modules: readonly Described[]): Instance[] {
  type Child = { name: string; module: number; scope: Scope; span: Span | undefined };
  const indices = new Map(modules.map(({ module }, i) => [module.name, i]));
  const contents = modules.map(({ module, scopes, data }, index) => {
    const each = scopes.list.map(() => ({ own: new Map<string, number>(), children: [] as Child[] }));
    for (const { scope, type, count } of data.mapped.cells) addTo(each[scope].own, type, count);
    for (const scope of scopes.list) {
      const { parent, instance } = scope;
      if (parent && instance)
        each[parent.index].children.push({ name: instance.params.name, module: index, scope, span: instance.span });
    }
    for (const { params, span } of module.cellsOf('instance')) {
      const [parent, kept] = [scopes.ofName(params.name), indices.get(params.module)];
      const name = parent.path ? params.name.slice(parent.path.length + 1) : params.name;
      if (kept !== undefined)
        each[parent.index].children.push({ name, module: kept, scope: modules[kept].scopes.list[0], span });
    }
    for (const { children } of each) children.sort((a, b) => (a.span?.line ?? 0) - (b.span?.line ?? 0));
    return each;
  });

  const instances: Instance[] = [];
  const visit = ({ name, module, scope, span }: Child, parent?: number): Map<string, number> => {
    const { own, children } = contents[module][scope.index];
    const [index, total] = [instances.length++, new Map(own)];
    for (const child of children) for (const [type, count] of visit(child, index)) addTo(total, type, count);
    const entity = scope.module.origin?.name ?? scope.module.name;
    instances[index] = {
      name,
      entity,
      parent,
      module,
      scope: scope.index,
      span,
      declared: scope.module.span,
      own: sorted(own),
      total: sorted(total),
    };
    return total;
  };
  const [{ module, scopes }] = modules;
  visit({ name: module.name, module: 0, scope: scopes.list[0], span: module.span });
  return instances;
}
