import type { Expression, ObjectDeclaration } from '@gatewright/vhdl-analysis';
import { TargetWalk, mentionsObject } from './walking.ts';

/** One place that writes to an object. */
export interface Write {
  /** For each index that directly follows the object's name, whether it may be known only at run time. */
  readonly runTimeIndexes: readonly boolean[];
  /** By an assignment, as opposed to a port or a parameter. */
  readonly assigned: boolean;
}

const varies = (object: ObjectDeclaration): boolean => object.class !== 'constant' || object.role === 'parameter';

function rootOf(
  target: Expression,
  indexes: boolean[] = [],
): { object: ObjectDeclaration; indexes: boolean[] } | undefined {
  if (target.kind === 'index')
    return rootOf(target.prefix, [...target.indexes.map(index => mentionsObject(index, varies)), ...indexes]);
  if (target.kind === 'slice' || target.kind === 'field') return rootOf(target.prefix);
  if (target.kind !== 'object') return undefined;
  const { object } = target;
  return object.role === 'alias' && object.value ? rootOf(object.value, indexes) : { object, indexes };
}

/** Who writes to the objects of a declarative part. The statements are searched when the first object is asked for. */
export class Writes {
  private found: Map<ObjectDeclaration, Write[]> | undefined;

  constructor(private readonly search: (walk: TargetWalk) => void) {}

  to(object: ObjectDeclaration): readonly Write[] {
    if (!this.found) {
      const found = (this.found = new Map<ObjectDeclaration, Write[]>());
      this.search(
        new TargetWalk((target, assigned) => {
          const root = rootOf(target);
          if (!root) return;
          if (!found.has(root.object)) found.set(root.object, []);
          found.get(root.object)?.push({ runTimeIndexes: root.indexes, assigned });
        }),
      );
    }
    return this.found.get(object) ?? [];
  }
}
