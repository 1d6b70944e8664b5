import { type Part, code } from './code.ts';
import type { Random } from './random.ts';
import { type Interval, type Type, indexesOf } from './types.ts';

export interface Named {
  readonly name: string;
  readonly type: Type;
  readonly isConstant?: boolean;
}

export interface Target extends Named {
  readonly operator: ':=' | '<=';
}

export interface Subprogram {
  readonly name: string;
  readonly parameters: readonly Type[];
  /** A function's result, or the subtype of a procedure's last, `inout` parameter. */
  readonly result: Type;
}

/** What an expression can refer to, and how it may be written. */
export interface Scope {
  readonly random: Random;
  /** `std_logic_arith` comes with `std_logic_unsigned`. */
  readonly arithmetic: 'numeric_std' | 'std_logic_arith';
  readonly std: '93' | '08';
  /** Whether registers have initial values, or get their first values from a reset. */
  readonly powerUp: 'declared' | 'reset';
  readonly types: readonly Type[];
  readonly readable: readonly Named[];
  readonly functions: readonly Subprogram[];
  readonly procedures: readonly Subprogram[];
  /** Goes down with each operator; at zero only names and literals are left. */
  readonly depth: number;
}

export const deeper = (scope: Scope): Scope => ({ ...scope, depth: scope.depth - 1 });

/** An object or a part of one. `write` gets the function that makes an index. */
export interface Path {
  readonly type: Type;
  write(index: (within: Interval) => Part): Part;
}

export function pathsOf({ name, type }: Named): Path[] {
  const paths: Path[] = [{ type, write: () => name }];
  for (const { type: outer, write } of paths) {
    if (outer.kind === 'record')
      paths.push(
        ...outer.fields.map((field, i): Path => ({ type: field, write: index => code`${write(index)}.f${i}` })),
      );
    if (outer.kind === 'array' || outer.kind === 'vector')
      paths.push({
        type: outer.kind === 'array' ? outer.element : { kind: 'std_logic' },
        write: index => code`${write(index)}(${index(indexesOf(outer))})`,
      });
  }
  return paths;
}
