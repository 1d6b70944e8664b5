import type { Attributes, Bus, Constant, ControlHint } from '@gatewright/kernel';
import type { AttributeSpecification, Expression, Named, ObjectDeclaration, Type } from '@gatewright/vhdl-analysis';
import { evaluate, staticText } from '../expressions/evaluation.ts';
import type { Hint, Machine } from '../machine.ts';
import type { Binding } from '../scope/frames.ts';
import { subtypeOfValue } from '../scope/subtypes.ts';
import { toText } from '../standard/images.ts';
import type { RuntimeSubtype } from '../values/subtypes.ts';
import { type Value, isComposite, isStatic } from '../values/values.ts';

const HINTS: Readonly<Record<string, ControlHint['kind']>> = {
  async_set_reset: 'async-set-reset',
  sync_set_reset: 'sync-set-reset',
  one_hot: 'one-hot',
  one_cold: 'one-cold',
};

/** Attributes that say something to the front end alone. */
const OWN = /^(enum_encoding|one_hot|one_cold|a?sync_set_reset(_local(_all)?)?)$/;

export function hasUserEncoding(m: Machine, subtype: RuntimeSubtype): boolean {
  if (subtype.kind === 'array') return hasUserEncoding(m, subtype.element);
  if (subtype.kind === 'record') return subtype.fields.some(field => hasUserEncoding(m, field));
  return subtype.type.kind === 'enumeration' && m.encodings.of(subtype.type).style === 'user';
}

/** A static value in the terms of a netlist. */
export function constantOf(m: Machine, value: Value, type: Type): Constant | undefined {
  if (!isStatic(value)) return undefined;
  const element = type.kind === 'array' && type.indexes.length === 1 ? type.element.type : undefined;
  if (typeof value === 'number') {
    if (type.kind === 'integer') return value;
    if (type.kind === 'real') return { real: value };
    if (type.key === 'boolean') return value === 1;
    if (!m.encodings.isLogic(type)) return toText(value, type);
  } else if (element?.key === 'character') return toText(value, type);
  else if (!element || element.kind !== 'enumeration') return undefined;
  return { bits: m.codec.spell(value, subtypeOfValue(m, value, type)) };
}

const valueOf = (m: Machine, value: Expression): Constant | undefined => constantOf(m, evaluate(m, value), value.type);

export const isTrue = (value: Constant | undefined): boolean =>
  value === true || value === 1 || (typeof value === 'string' && /^(true|yes)$/i.test(value));

/** The vendor attributes of a label or an entity. */
export function attributesOf(m: Machine, { attributes }: Named): Attributes | undefined {
  const entries = attributes
    .filter(({ key }) => !OWN.test(key))
    .flatMap(({ key, value }) => {
      const constant = valueOf(m, value);
      return constant === undefined ? [] : [[key, constant] as const];
    });
  return entries.length ? Object.fromEntries(entries) : undefined;
}

const netsOf = (binding: Binding | undefined): Bus => (binding?.kind === 'signal' ? binding.nets : []);

/** Takes note of what an attribute specification says about objects and types. */
export function applyAttribute(m: Machine, { key, value, targets }: AttributeSpecification): void {
  for (const target of targets)
    if (key === 'enum_encoding' && 'literals' in target) m.encodings.of(target as Type & { kind: 'enumeration' });
  const bindings = targets
    .map(target => m.frame.find(target as ObjectDeclaration))
    .filter(binding => binding !== undefined);
  const constant = bindings.length ? valueOf(m, value) : undefined;
  if (constant === undefined) return;
  const nets = bindings.flatMap(netsOf);
  if (Object.hasOwn(HINTS, key) && isTrue(constant) && nets.length) m.hints.push({ kind: HINTS[key], nets });
  if (OWN.test(key)) return;
  for (const binding of bindings) {
    if (binding.kind === 'slot' && isComposite(binding.value))
      m.elaboration.tableAttributes.set(binding.value.elements, {
        ...m.elaboration.tableAttributes.get(binding.value.elements),
        [key]: constant,
      });
    const holder =
      binding.kind === 'slot'
        ? m.registers.get(binding)?.driver
        : binding.kind === 'signal' || binding.kind === 'stored'
          ? binding
          : undefined;
    if (holder) holder.attributes = { ...holder.attributes, [key]: constant };
  }
}

/** The `_local` and `_local_all` hints on the label of a process or a block. */
export function hintsOfLabel(m: Machine, { attributes }: Named): Hint[] {
  return attributes.flatMap(({ key, value, span }): Hint[] => {
    const [, base, all] = /^(a?sync_set_reset)_local(_all)?$/.exec(key) ?? [];
    if (!base) return [];
    if (all) return isTrue(valueOf(m, value)) ? [{ kind: HINTS[base], nets: [] }] : [];
    const names = staticText(m, value, 'this attribute')
      .split(/[\s,]+/)
      .filter(Boolean);
    const nets = names.flatMap(name => {
      const binding = m.frame.findNamed(name.toLowerCase());
      return binding?.kind === 'signal'
        ? binding.nets
        : m.refuse({ code: 'attribute', message: `\`${key}\` names \`${name}\`, which is not a signal here`, span });
    });
    return nets.length ? [{ kind: HINTS[base], nets }] : [];
  });
}
