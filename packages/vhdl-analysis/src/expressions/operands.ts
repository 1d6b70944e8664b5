// Overload resolution takes two passes over an expression, each linear. Going up, every node lists its readings: the
// types that it could have, given its operands. Going down, the context picks a reading, which builds the model.
import type { Span } from '@gatewright/kernel';
import { fail } from '../faults.ts';
import type { Expression, Subtype, Type } from '../model/index.ts';
import { type Overload, parametersOf } from '../scopes/symbols.ts';
import { describeType, isFormal, isUniversal } from '../types/classes.ts';
import { conversionAdvice } from './advice.ts';

export interface Reading {
  readonly type: Type;
  readonly subtype: Subtype | undefined;
  /** The implicit conversions that it needs. The cheapest reading wins, and a tie is ambiguous. */
  readonly cost: number;
  readonly overload: Overload | undefined;
  build(): Expression;
}

/** A string, an aggregate, `null` or an allocator, which takes its type from its context. */
export interface Pliant {
  readonly description: string;
  cost(type: Type): number;
  build(type: Type): Expression;
}

export interface Operand {
  readonly span: Span;
  readonly readings: readonly Reading[];
  readonly pliant: Pliant | undefined;
}

export const IMPOSSIBLE = Infinity;
/** Less than any conversion, so it only settles what the standard calls ambiguous. */
export const TIE_BREAK = 2 ** -20;

class Settled implements Reading {
  readonly type: Type;
  readonly cost = 0;
  readonly overload = undefined;

  constructor(
    private readonly expression: Expression,
    readonly subtype: Subtype | undefined,
  ) {
    this.type = expression.type;
  }

  build(): Expression {
    return this.expression;
  }
}

export const withReadings = (span: Span, readings: readonly Reading[]): Operand => ({
  span,
  readings,
  pliant: undefined,
});
export const settled = (expression: Expression, subtype?: Subtype) =>
  withReadings(expression.span, [new Settled(expression, subtype)]);
export const pliant = (span: Span, form: Pliant): Operand => ({ span, readings: [], pliant: form });

function readingCost(reading: Reading, type: Type): number {
  if (reading.type === type) return reading.cost;
  if (reading.type.kind !== type.kind || !isUniversal(reading.type)) return IMPOSSIBLE;
  // The standard converts only literals and attributes, so a user's operator on them beats the universal one.
  return reading.cost + (reading.overload ? 8 : 1);
}

export function costAs(operand: Operand, type: Type): number {
  const { readings } = operand;
  let least = operand.pliant ? operand.pliant.cost(type) : IMPOSSIBLE;
  for (let i = 0; i < readings.length; i++) least = Math.min(least, readingCost(readings[i], type));
  return least;
}

/** As `costAs`, but what was declared with a generic type prefers a parameter that was, and the other way round. */
export function costAsParameter(operand: Operand, parameter: Subtype): number {
  const cost = costAs(operand, parameter.type);
  if (cost === IMPOSSIBLE) return cost;
  return cost + Number(isFormal(parameter) !== isFormal(operand.readings[0]?.subtype));
}

export function describeOperand({ readings, pliant: form }: Operand): string {
  if (form) return form.description;
  const names = [...new Set(readings.map(({ subtype, type }) => describeType(subtype ?? type)))];
  return names.length > 3 ? `${names.slice(0, 3).join(', ')} or another type` : names.join(' or ');
}

export function describeOverload(overload: Overload): string {
  if (overload.kind === 'literal') return `\`${overload.name}\` of \`${overload.type.name}\``;
  const plain = (subtype: Subtype) => describeType(subtype).slice(1, -1);
  const parameters = parametersOf(overload).map(({ subtype }) => plain(subtype));
  return `\`${overload.name}(${parameters.join(', ')})${overload.result ? ` return ${plain(overload.result)}` : ''}\``;
}

export function failAmbiguous(span: Span, overloads: readonly (Overload | undefined)[]): never {
  const rivals = overloads.filter(overload => overload !== undefined);
  return fail(
    'ambiguous',
    span,
    `${rivals.length ? `\`${rivals[0].name}\`` : 'this'} has ${overloads.length} possible meanings here`,
    {
      related: rivals
        .slice(0, 4)
        .map(overload => ({ span: overload.span, message: `it could be ${describeOverload(overload)}` })),
      help: "say which type is meant with a qualified expression, such as `unsigned'(...)`, or remove a use clause that is not needed",
    },
  );
}

/** Those of least cost. */
export function cheapest<T>(options: readonly T[], costOf: (option: T) => number): T[] {
  let least = IMPOSSIBLE;
  let best: T[] = [];
  for (const option of options) {
    const cost = costOf(option);
    if (cost > least || cost === IMPOSSIBLE) continue;
    if (cost < least) best = [];
    best.push(option);
    least = cost;
  }
  return best;
}

export function failMismatch(operand: Operand, wanted: Type | Subtype): never {
  const help = conversionAdvice(operand, 'type' in wanted ? wanted.type : wanted);
  const [expected, found] = [describeType(wanted), describeOperand(operand)];
  const which = expected === found ? `another type that is also called ${found}` : found;
  return fail('type-mismatch', operand.span, `expected ${expected}, but this is ${which}`, { help });
}

/** The reading that has a type. Undefined when the operand is pliant. */
export function readingAs(operand: Operand, wanted: Type | Subtype): Reading | undefined {
  const type = 'type' in wanted ? wanted.type : wanted;
  const { readings } = operand;
  if (readings.length === 1 && readingCost(readings[0], type) !== IMPOSSIBLE) return readings[0];
  const best = cheapest(readings, reading => readingCost(reading, type));
  if (best.length > 1)
    failAmbiguous(
      operand.span,
      best.map(({ overload }) => overload),
    );
  if (best.length === 0 && (operand.pliant?.cost(type) ?? IMPOSSIBLE) === IMPOSSIBLE) failMismatch(operand, wanted);
  return best[0];
}

export function buildAs(operand: Operand, wanted: Type | Subtype): Expression {
  return (
    readingAs(operand, wanted)?.build() ?? (operand.pliant as Pliant).build('type' in wanted ? wanted.type : wanted)
  );
}

/** Builds an operand whose context gives it no type, but at most a class of types, described by `wanted`. */
export function buildAlone(
  operand: Operand,
  suits: (type: Type) => boolean = () => true,
  wanted = 'a value',
): Expression {
  if (operand.pliant) {
    const help = "qualify it with its type, as in `std_logic_vector'(...)`";
    fail('ambiguous', operand.span, `nothing here tells the type of ${operand.pliant.description}`, { help });
  }
  const { readings } = operand;
  if (readings.length === 1 && suits(readings[0].type)) return readings[0].build();
  const best = cheapest(readings, ({ type, cost }) => (suits(type) ? cost : IMPOSSIBLE));
  if (best.length === 0)
    fail('type-mismatch', operand.span, `expected ${wanted}, but this is ${describeOperand(operand)}`);
  return best.length === 1
    ? best[0].build()
    : failAmbiguous(
        operand.span,
        best.map(({ overload }) => overload),
      );
}
