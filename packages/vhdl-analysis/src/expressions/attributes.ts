import { didYouMean, type Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { fail, failQuietly } from '../faults.ts';
import type {
  BoundAttribute,
  Expression,
  Named,
  Prefix,
  ScalarAttribute,
  SignalAttribute,
  Subtype,
  Type,
} from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { baseOf, classOf, describeType, isScalar, rootObject } from '../types/classes.ts';
import { staticNumber } from '../types/static-values.ts';
import { buildString, interpret, resolve, resolveStandard } from './expressions.ts';
import { asValue, type Denotation, denote, subtypeIn, valueOf } from './names.ts';
import { buildAlone, settled, withReadings } from './operands.ts';
import { dereferenced } from './parts.ts';
import { entityFor } from '../units/entities.ts';

/** One use of an attribute. */
interface Use {
  readonly key: string;
  readonly prefix: Denotation;
  readonly node: Syntax.ExpressionOf<'attribute'>;
  readonly argument: Syntax.Expression | undefined;
  readonly span: Span;
  readonly scope: Scope;
}

const value = (expression: Expression) => asValue(settled(expression));

function failPrefix({ key, span }: Use, wanted: string, type?: Type): never {
  return fail(
    'attribute-prefix',
    span,
    `\`'${key}\` applies to ${wanted}${type ? `, not to ${describeType(type)}` : ''}`,
  );
}

function prefixValue({ prefix, node }: Use): Expression {
  const operand = valueOf(prefix, node.prefix);
  return buildAlone(operand.pliant ? operand : withReadings(operand.span, operand.readings.map(dereferenced)));
}

const prefixSubtype = (use: Use): Subtype => subtypeIn(use.prefix) ?? subtypeOfValue(prefixValue(use));
const subtypeOfValue = (prefix: Expression): Subtype => ({ kind: 'of', prefix, type: prefix.type });

const anyInteger = (node: Syntax.Expression, scope: Scope) =>
  buildAlone(interpret(node, scope), type => type.kind === 'integer', 'an integer');

/** What a bound or a range is asked of, and the type of that bound. */
function bounded(use: Use): { prefix: Prefix; dimension: number; type: Type } {
  const subtype = prefixSubtype(use);
  const { type } = subtype;
  if (isScalar(type) && !use.argument) return { prefix: { kind: 'subtype', subtype }, dimension: 0, type };
  if (type.kind !== 'array') return failPrefix(use, 'an array or a scalar type', type);
  const number = use.argument ? staticNumber(anyInteger(use.argument, use.scope)) : 1;
  if (number === undefined || !type.indexes[number - 1]) {
    return fail('attribute-prefix', use.span, `the dimension must be a constant from 1 to ${type.indexes.length}`);
  }
  const prefix: Prefix =
    subtype.kind === 'of' ? { kind: 'value', value: subtype.prefix } : { kind: 'subtype', subtype };
  return { prefix, dimension: number - 1, type: type.indexes[number - 1].type };
}

function bound(use: Use): Denotation {
  const { key, span, scope } = use;
  const { prefix, dimension, type: index } = bounded(use);
  const { standard } = scope.run;
  const type = key === 'length' ? standard.universalInteger : key === 'ascending' ? standard.get('boolean') : index;
  return value({ kind: 'bound', attribute: key as BoundAttribute, prefix, dimension, type, span });
}

function range(use: Use): Denotation {
  const { prefix, dimension, type } = bounded(use);
  const [reverse, { span }] = [use.key === 'reverse_range', use];
  if (prefix.kind === 'subtype' && isScalar(prefix.subtype.type) && !reverse) {
    return { kind: 'range', range: { kind: 'subtype', subtype: prefix.subtype, type, span } };
  }
  return { kind: 'range', range: { kind: 'of', prefix, dimension, reverse, type, span } };
}

function scalarFunction(use: Use): Denotation {
  const { key, span, scope } = use;
  const subtype = prefixSubtype(use);
  const { standard } = scope.run;
  if (!isScalar(subtype.type)) failPrefix(use, 'a scalar type', subtype.type);
  if (!use.argument)
    return fail(
      'attribute-prefix',
      span,
      `\`'${key}\` is a function, as in \`${describeType(subtype).slice(1, -1)}'${key}(value)\``,
    );
  const argument =
    key === 'val'
      ? anyInteger(use.argument, scope)
      : resolve(use.argument, scope, key === 'value' ? standard.get('string') : subtype);
  const type = key === 'pos' ? standard.universalInteger : key === 'image' ? standard.get('string') : subtype.type;
  return value({ kind: 'scalar-attribute', attribute: key as ScalarAttribute, subtype, argument, type, span });
}

/** An attribute of a signal, whose type is a standard one or else the signal's. */
const ofSignal =
  (result?: string) =>
  (use: Use): Denotation => {
    const { key, span, scope } = use;
    const signal = prefixValue(use);
    if (classOf(signal) !== 'signal') failPrefix(use, 'a signal');
    const type = result ? scope.run.standard.get(result) : signal.type;
    const argument = resolveStandard(use.argument, scope, 'time');
    return value({ kind: 'signal-attribute', attribute: key as SignalAttribute, signal, argument, type, span });
  };

function element(use: Use): Denotation {
  const parent = prefixSubtype(use);
  if (parent.type.kind !== 'array') return failPrefix(use, 'an array', parent.type);
  return { kind: 'subtype', subtype: { kind: 'element', parent, type: parent.type.element.type } };
}

function namedBy(use: Use): readonly Named[] {
  const { prefix } = use;
  if (prefix.kind === 'overloads') return prefix.overloads;
  if (prefix.kind !== 'meaning') return failPrefix(use, 'something that is declared');
  const { meaning } = prefix;
  if (meaning.kind === 'design-unit' && meaning.unit.syntax.kind === 'entity') {
    return [entityFor(meaning.unit, [], use.span, use.scope).entity];
  }
  if (meaning.kind === 'subtype') return [meaning, meaning.subtype.type];
  const aliased =
    meaning.kind === 'object' && meaning.role === 'alias' && meaning.value ? rootObject(meaning.value) : undefined;
  return aliased ? [meaning, aliased] : [meaning];
}

/** The path is that of the declarations around the name, since one analysis serves every instance. */
function nameAsString(use: Use): Denotation {
  const path = [namedBy(use)[0].key];
  for (let at: Scope | undefined = use.scope; at && use.key !== 'simple_name'; at = at.parent) {
    if (at.owner && !at.continues && at.owner.key !== path[0]) path.unshift(at.owner.key);
  }
  const text = use.key === 'simple_name' ? path[0] : `:${path.join(':')}`;
  return value(buildString(text, use.scope.run.standard.get('string'), use.span));
}

const withArgument: Record<string, (use: Use) => Denotation> = {
  'left right low high length ascending': bound,
  'range reverse_range': range,
  'pos val succ pred leftof rightof image value': scalarFunction,
  'stable quiet': ofSignal('boolean'),
  delayed: ofSignal(),
};

const withoutArgument: typeof withArgument = {
  'event active driving': ofSignal('boolean'),
  'last_event last_active': ofSignal('time'),
  'last_value driving_value': ofSignal(),
  transaction: ofSignal('bit'),
  base: use => ({ kind: 'subtype', subtype: baseOf(prefixSubtype(use).type) }),
  subtype: use => ({ kind: 'subtype', subtype: prefixSubtype(use) }),
  element,
  'simple_name path_name instance_name': nameAsString,
};

const byKey = (table: typeof withArgument) =>
  Object.entries(table).flatMap(([keys, read]) => keys.split(' ').map(key => [key, read] as const));
const applicable = new Set(byKey(withArgument).map(([key]) => key));
const predefined = new Map([...byKey(withArgument), ...byKey(withoutArgument)]);

export const takesArgument = (key: string) => applicable.has(key);

function userDefined(use: Use): Denotation {
  const { key, node, span, scope } = use;
  const [declaration] = scope.lookup(key);
  if (declaration?.kind === 'faulty') failQuietly();
  const targets = use.prefix.kind === 'meaning' || use.prefix.kind === 'overloads' ? namedBy(use) : [];
  const specification = targets.flatMap(({ attributes }) => attributes).find(attribute => attribute.key === key);
  if (specification) return value({ ...specification.value, span });
  const { name } = node.attribute;
  if (declaration?.kind === 'attribute')
    return fail('attribute-prefix', span, `no specification gives this the attribute \`${name}\``);
  return fail('undeclared', node.attribute.span, `there is no attribute \`${name}\``, {
    help: didYouMean(name, predefined.keys()),
  });
}

export function attributeName(
  node: Syntax.ExpressionOf<'attribute'>,
  argument: Syntax.Expression | undefined,
  span: Span,
  scope: Scope,
): Denotation {
  const { key } = node.attribute;
  return (predefined.get(key) ?? userDefined)({ key, prefix: denote(node.prefix, scope), node, argument, span, scope });
}
