import type { Declaration, Type } from '@gatewright/vhdl-analysis';
import type { Signal } from '../storage/signals.ts';
import type { StoredArray } from '../storage/stored-arrays.ts';
import type { Step } from '../values/steps.ts';
import type { RuntimeSubtype } from '../values/subtypes.ts';
import type { Slot } from '../values/values.ts';

/** A part of an object: a target, an alias, or the actual of a signal parameter. */
export interface Reference {
  readonly kind: 'reference';
  readonly root: Slot | Signal | StoredArray;
  readonly steps: readonly Step[];
  readonly subtype: RuntimeSubtype;
}

export type ObjectBinding = Slot | Signal | StoredArray | Reference;

/** An object has its storage, a type or subtype its bounds, and a subprogram the frame that declares it. */
export type Binding = ObjectBinding | RuntimeSubtype | Frame;

/** What the declarations of one region stand for, in one elaboration of it. */
export class Frame {
  readonly kind = 'frame';
  readonly bindings = new Map<Declaration | Type, Binding>();

  constructor(readonly parent: Frame | undefined) {}

  find(declaration: Declaration | Type): Binding | undefined {
    let binding = this.bindings.get(declaration);
    for (let frame = this.parent; frame && !binding; frame = frame.parent) binding = frame.bindings.get(declaration);
    return binding;
  }

  /** The innermost object with a name, for attributes that list signals in a string. */
  findNamed(key: string): Binding | undefined {
    for (const [declaration, binding] of this.bindings)
      if (declaration.kind === 'object' && declaration.key === key) return binding;
    return this.parent?.findNamed(key);
  }
}
