import { didYouMean, type Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { declaredHere, fail } from '../faults.ts';
import type { Expression, Subtype } from '../model/index.ts';
import { methodsOf } from '../declarations/type-declarations.ts';
import type { Scope } from '../scopes/scope.ts';
import { isOverload } from '../scopes/symbols.ts';
import { describeType, positionOfField } from '../types/classes.ts';
import type { Argument } from './associations.ts';
import { asValue, type Denotation, member } from './names.ts';
import { buildAs, costAs, describeOperand, IMPOSSIBLE, type Operand, type Reading, withReadings } from './operands.ts';
import { isRange, rangeIn } from './ranges.ts';

function derived(
  prefix: Reading,
  subtype: Subtype,
  extraCost: number,
  build: (prefix: Expression) => Expression,
): Reading {
  return {
    type: subtype.type,
    subtype,
    cost: prefix.cost + extraCost,
    overload: prefix.overload,
    build: () => build(prefix.build()),
  };
}

/** What an access value points to; any other reading as it is. */
export function dereferenced(reading: Reading): Reading {
  if (reading.type.kind !== 'access') return reading;
  const { designated } = reading.type;
  return derived(reading, designated, 0, prefix => ({
    kind: 'dereference',
    prefix,
    type: designated.type,
    span: prefix.span,
  }));
}

/** `record.field`, `pointer.all` or `object.method`. */
export function selectPart(
  operand: Operand,
  { suffix, span }: Syntax.ExpressionOf<'selected'>,
  scope: Scope,
): Denotation {
  const readings: Reading[] = [];
  for (const written of operand.readings) {
    const reading = dereferenced(written);
    const { type } = reading;
    if (suffix.key === 'all') {
      if (reading !== written) readings.push(reading);
    } else if (type.kind === 'protected') {
      return {
        kind: 'overloads',
        overloads: member(methodsOf(type), suffix).filter(isOverload),
        receiver: reading.build(),
        scope,
      };
    } else if (type.kind === 'record') {
      const field = positionOfField(type, suffix.key);
      if (field === undefined) continue;
      const { subtype } = type.fields[field];

      readings.push(
        derived(reading, subtype, 0, prefix => ({ kind: 'field', prefix, field, type: subtype.type, span })),
      );
    }
  }
  if (readings.length) return asValue(withReadings(span, readings));
  const record = operand.readings.map(reading => dereferenced(reading).type).find(type => type.kind === 'record');
  if (!record || suffix.key === 'all') {
    const wanted = suffix.key === 'all' ? 'an access value' : 'a record';
    return fail('wrong-kind', span, `\`.${suffix.name}\` needs ${wanted}, but this is ${describeOperand(operand)}`);
  }
  const help = didYouMean(
    suffix.name,
    record.fields.map(({ name }) => name),
  );
  return fail('undeclared', suffix.span, `${describeType(record)} has no field \`${suffix.name}\``, {
    help,
    related: declaredHere(record),
  });
}

/** The readings of an element or a slice of a prefix; there may be none. */
export function indexReadings(
  prefixes: readonly Reading[],
  given: readonly Argument[],
  span: Span,
  scope: Scope,
): Reading[] {
  const readings: Reading[] = [];
  for (const written of prefixes) {
    const reading = dereferenced(written);
    const { type } = reading;
    if (type.kind !== 'array' || type.indexes.length !== given.length || given.some(({ formal }) => formal)) continue;
    if (given.length === 1 && isRange(given[0].denotation)) {
      const range = () => rangeIn(given[0].denotation, given[0].actual, scope, type.indexes[0].type);
      readings.push(
        derived(reading, reading.subtype ?? { kind: 'base', type }, 0, prefix => ({
          kind: 'slice',
          prefix,
          range: range(),
          type,
          span,
        })),
      );
      continue;
    }
    const cost = given.reduce((sum, { operand }, i) => sum + costAs(operand, type.indexes[i].type), 0);
    if (cost === IMPOSSIBLE) continue;
    const indexes = () => given.map(({ operand }, i) => buildAs(operand, type.indexes[i].type));
    readings.push(
      derived(reading, type.element, cost, prefix => ({
        kind: 'index',
        prefix,
        indexes: indexes(),
        type: type.element.type,
        span,
      })),
    );
  }
  return readings;
}

export function failIndexing(operand: Operand, given: readonly Argument[], span: Span): never {
  const type = operand.readings.map(reading => dereferenced(reading).type).find(found => found.kind === 'array');
  if (!type) return fail('wrong-kind', span, `only an array can be indexed, but this is ${describeOperand(operand)}`);
  const count = type.indexes.length;
  if (count === given.length) given.forEach((argument, i) => buildAs(argument.operand, type.indexes[i].type));
  const help =
    count < given.length && type.element.type.kind === 'array'
      ? 'an array of arrays is indexed as `a(i)(j)`'
      : undefined;
  return fail(
    'wrong-kind',
    span,
    `${describeType(type)} takes ${count} ${count === 1 ? 'index' : 'indexes'}, by position`,
    { help },
  );
}
