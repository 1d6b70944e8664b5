import type { Attributes, Constant } from '@gatewright/kernel';

/** What is asked of a port or a signal, in nanoseconds. It is kept in attributes, so it survives in text IR. */
export interface Constraint {
  /** It is a clock. */
  readonly period?: number | undefined;
  /** An input changes this long after the edge of `clock`; an output is needed this long before it. */
  readonly inputDelay?: number | undefined;
  readonly outputDelay?: number | undefined;
  /** The port or signal that is that clock. */
  readonly clock?: string | undefined;
}

const KEYS = { period: 'clock_period', inputDelay: 'input_delay', outputDelay: 'output_delay' } as const;

const amount = (value: Constant | undefined): number | undefined =>
  typeof value === 'number' ? value : typeof value === 'object' && 'real' in value ? value.real : undefined;

export function constraintIn(attributes: Attributes | undefined): Constraint {
  const clock = attributes?.delay_clock;
  return {
    period: amount(attributes?.[KEYS.period]),
    inputDelay: amount(attributes?.[KEYS.inputDelay]),
    outputDelay: amount(attributes?.[KEYS.outputDelay]),
    clock: typeof clock === 'string' ? clock : undefined,
  };
}

export function withConstraint(attributes: Attributes | undefined, constraint: Constraint): Attributes {
  const result: Record<string, Constant> = { ...attributes };
  for (const field of ['period', 'inputDelay', 'outputDelay'] as const)
    if (constraint[field] !== undefined) result[KEYS[field]] = { real: constraint[field] };
  if (constraint.clock !== undefined) result.delay_clock = constraint.clock;
  return result;
}
