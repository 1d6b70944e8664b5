import type { Association, Expression, ObjectDeclaration } from '@gatewright/vhdl-analysis';
import type { Machine } from '../machine.ts';
import { Frame } from '../scope/frames.ts';
import { rangeOf, subtypeOfExpression } from '../scope/subtypes.ts';
import { frozen } from '../values/steps.ts';
import { type RuntimeSubtype, constrainedLike, defaultValue, isConstrained } from '../values/subtypes.ts';
import { updated } from '../values/updating.ts';
import { type Slot, type Value, highOf, lowOf } from '../values/values.ts';
import { conform } from './conforming.ts';
import { evaluate, staticNumber } from './evaluation.ts';
import { referenceTo } from './names.ts';

/** A step of a formal's part: a field, an index or a slice. */
type PartStep = { readonly field: number } | { readonly low: number; readonly high: number; readonly slice: boolean };

function stepsOf(m: Machine, part: Expression | undefined): PartStep[] {
  if (part?.kind === 'field') return [...stepsOf(m, part.prefix), { field: part.field }];
  if (part?.kind === 'index')
    return [
      ...stepsOf(m, part.prefix),
      ...part.indexes
        .map(index => staticNumber(m, index, "a formal's index"))
        .map(at => ({ low: at, high: at, slice: false })),
    ];
  if (part?.kind !== 'slice') return [];
  const bounds = rangeOf(m, part.range);
  return [...stepsOf(m, part.prefix), { low: lowOf(bounds), high: highOf(bounds), slice: true }];
}

interface Piece {
  readonly steps: readonly PartStep[];
  readonly actual: RuntimeSubtype;
}

function constrainedByPieces(subtype: RuntimeSubtype, pieces: readonly Piece[]): RuntimeSubtype {
  if (isConstrained(subtype) || !pieces.length) return subtype;
  if (!pieces[0].steps.length) return constrainedLike(subtype, pieces[0].actual);
  const inner = ({ steps, actual }: Piece): Piece => ({ steps: steps.slice(1), actual });
  if (subtype.kind === 'record') {
    const ofField = (field: number): Piece[] =>
      pieces.filter(({ steps: [step] }) => 'field' in step && step.field === field).map(inner);
    return { ...subtype, fields: subtype.fields.map((field, i) => constrainedByPieces(field, ofField(i))) };
  }
  if (subtype.kind !== 'array') return subtype;
  const heads = pieces.map(({ steps: [step] }) => step).filter(step => 'low' in step);
  const [low, high] = [Math.min(...heads.map(step => step.low)), Math.max(...heads.map(step => step.high))];
  const { ascending } = subtype.index;
  const elements = pieces.map((piece, i) =>
    heads[i].slice && piece.actual.kind === 'array' ? { steps: [], actual: piece.actual.element } : inner(piece),
  );
  const bounds =
    subtype.bounds ?? (ascending ? { left: low, right: high, ascending } : { left: high, right: low, ascending });
  return { ...subtype, bounds, element: constrainedByPieces(subtype.element, elements) };
}

/** A formal's subtype, with the bounds that it leaves open taken from the actuals. */
export function formalSubtype(
  m: Machine,
  declared: RuntimeSubtype,
  associations: readonly Association[],
): RuntimeSubtype {
  if (isConstrained(declared)) return declared;
  const pieces = associations.flatMap(({ part, actual, target, output }): Piece[] => {
    const other = actual ?? (output?.kind === 'call' ? undefined : target);
    return other ? [{ steps: stepsOf(m, part), actual: subtypeOfExpression(m, other) }] : [];
  });
  return constrainedByPieces(declared, pieces);
}

function withFormal<T>(m: Machine, formal: ObjectDeclaration, slot: Slot, body: () => T): T {
  const frame = new Frame(m.frame);
  frame.bindings.set(formal, slot);
  return m.within(frame, body);
}

/** The value that goes into a formal. Parts with no actual are those of `rest`. */
export function valueIn(
  m: Machine,
  declared: RuntimeSubtype,
  associations: readonly Association[],
  rest?: Value,
): Value {
  const [{ part, actual }] = associations;
  if (!part && actual) return conform(m, evaluate(m, actual, declared), declared, actual);
  const subtype = formalSubtype(m, declared, associations);
  const slot = m.slot(rest ?? defaultValue(subtype), subtype);
  for (const each of associations) {
    const name = each.part;
    if (!name || !each.actual) continue;
    const { steps, subtype: wanted } = withFormal(m, each.formal, slot, () => referenceTo(m, name));
    slot.value = updated(
      m,
      slot.value,
      slot,
      subtype.type,
      steps,
      conform(m, evaluate(m, each.actual, wanted), wanted, each.actual),
    );
  }
  return frozen(slot.value);
}

/** Hands the value that comes out of a formal to each name that receives some of it. */
export function valueOut(
  m: Machine,
  slot: Slot,
  associations: readonly Association[],
  assign: (target: Expression, value: Value, association: Association) => void,
): void {
  for (const association of associations) {
    const { formal, part, output, target } = association;
    const source = output ?? part;
    if (target)
      assign(target, source ? withFormal(m, formal, slot, () => evaluate(m, source)) : frozen(slot.value), association);
  }
}

/** The associations of each formal, in the formals' order. */
export function byFormal(formals: readonly object[], associations: readonly Association[]): Association[][] {
  if (formals.length === associations.length && associations.every((each, i) => each.formal === formals[i]))
    return associations.map(each => [each]);
  const grouped = new Map<object, Association[]>(formals.map(formal => [formal, []]));
  for (const association of associations) grouped.get(association.formal)?.push(association);
  return [...grouped.values()];
}
