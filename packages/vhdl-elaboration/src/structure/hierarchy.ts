import type { Cell, Module } from '@gatewright/kernel';
import type { Machine } from '../machine.ts';
import type { Frame } from '../scope/frames.ts';

/** An architecture, a block or one copy of a generate. */
export interface Region {
  readonly unit: Unit;
  readonly frame: Frame;
  /** `Machine.prefix` within it, folded. */
  readonly prefix: string;
  /** Undefined for an architecture. */
  readonly outer: Region | undefined;
}

/** One elaboration of an architecture, which several instances may share. */
export interface Unit {
  readonly machine: Machine;
  /** Its first instance; undefined for the top. */
  readonly instance: PlacedInstance | undefined;
  /** By `Machine.prefix`, and by instance name, both folded. */
  readonly regions: Map<string, Region>;
  readonly instances: Map<string, PlacedInstance>;
  /** Something in it names what is outside it, so no other instance can share it. */
  looksOut: boolean;
}

export interface PlacedInstance {
  readonly region: Region;
  unit: Unit | undefined;
  cell: Cell<'instance'> | undefined;
}

/** Letter case matters only in extended identifiers and character literals. */
export const folded = (path: string): string =>
  path.replace(/\\[^\\]*\\|'.'|[^\\']+/g, part => (/^[\\']/.test(part) ? part : part.toLowerCase()));

/** The regions and instances of a design, for external names to find their way through. */
export class Hierarchy {
  /** Each comes before the units within it. */
  readonly units = new Map<Module, Unit>();
  private entering: PlacedInstance | undefined;

  /** The region whose text holds what is being evaluated; undefined in a package. */
  regionAround(m: Machine): Region | undefined {
    const regions = [...(this.units.get(m.module)?.regions.values() ?? [])];
    for (let frame: Frame | undefined = m.frame; frame; frame = frame.parent) {
      const region = regions.findLast(each => each.frame === frame);
      if (region) return region;
    }
    return undefined;
  }

  addUnit(machine: Machine): Unit {
    const instance = this.entering;
    const unit: Unit = { machine, instance, regions: new Map(), instances: new Map(), looksOut: false };
    unit.regions.set('', { unit, frame: machine.frame, prefix: '', outer: undefined });
    if (instance) instance.unit = unit;
    this.units.set(machine.module, unit);
    return unit;
  }

  /** Call it before `m.prefix` becomes `prefix`. */
  addRegion(m: Machine, prefix: string, frame: Frame): void {
    const outer = this.regionOf(m);
    outer?.unit.regions.set(folded(prefix), { unit: outer.unit, frame, prefix: folded(prefix), outer });
  }

  /** The instance can be named already while `elaborate` builds its module. */
  addInstance(m: Machine, name: string, elaborate: () => Cell<'instance'>): Cell<'instance'> {
    const region = this.regionOf(m);
    if (!region) return elaborate();
    const instance: PlacedInstance = { region, unit: undefined, cell: undefined };
    const { instances } = region.unit;
    instances.set(instances.has(folded(name)) ? `${instances.size}` : folded(name), instance);
    this.entering = instance;
    instance.cell = elaborate();
    const module = m.elaboration.run.design.modules.get(instance.cell.params.module);
    instance.unit = module && this.units.get(module);
    return instance.cell;
  }

  private regionOf(m: Machine): Region | undefined {
    return this.units.get(m.module)?.regions.get(folded(m.prefix));
  }
}
