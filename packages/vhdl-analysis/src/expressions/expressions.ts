import type { Span } from '@gatewright/kernel';
import type { Syntax } from '@gatewright/vhdl-syntax';
import { fail } from '../faults.ts';
import type { Expression, Subtype, Type } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { areCloselyRelated, charactersOf, describeType, isCharacterType, isVector } from '../types/classes.ts';
import { aggregate } from './aggregates.ts';
import { externalName } from './external-names.ts';
import { denote, meaningOf, valueOf } from './names.ts';
import {
  buildAlone,
  buildAs,
  cheapest,
  costAs,
  describeOperand,
  IMPOSSIBLE,
  type Operand,
  pliant,
  settled,
  TIE_BREAK,
} from './operands.ts';
import { applyOperator, operation } from './operators.ts';
import { subtypeIndication, typeMark } from './subtypes.ts';
import { read } from './reads.ts';

/** What a simulator, which reads bytes, makes of a tab or of a character outside Latin-1 in a UTF-8 file. */
function bytesOf(character: string): number[] {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x100) return [code];
  const count = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  const following = Array.from({ length: count }, (_, i) => 0x80 | ((code >> (6 * (count - 1 - i))) & 0x3f));
  return [((0xff80 >> count) & 0xff) | (code >> (6 * count)), ...following];
}

/** A string as the last dimension of an array type. */
export function buildString(text: string, type: Type, span: Span): Expression {
  const element = type.kind === 'array' ? type.element.type : type;
  if (!isCharacterType(element))
    return fail('type-mismatch', span, `a string cannot give elements of type ${describeType(element)}`);
  const table = charactersOf(element);
  const elements: number[] = [];
  for (const character of text) {
    const position = table.get(character);
    if (position !== undefined) elements.push(position);
    else if (element.key === 'character' && element.home === 'std.standard') elements.push(...bytesOf(character));
    else {
      const help = table.has(character.toUpperCase())
        ? `these values are case-sensitive: write '${character.toUpperCase()}'`
        : undefined;
      fail('type-mismatch', span, `'${character}' is not a value of ${describeType(element)}`, { help });
    }
  }
  return { kind: 'string', elements, type, span };
}

function stringLiteral({ value, bitString, span }: Syntax.ExpressionOf<'string'>): Operand {
  let characters: string[] | undefined;
  return pliant(span, {
    description: 'a string',
    cost(type) {
      if (!isVector(type) || !isCharacterType(type.element.type)) return IMPOSSIBLE;
      const table = charactersOf(type.element.type);
      if (!(characters ??= [...new Set(value)]).every(character => table.has(character))) return 4 * TIE_BREAK;
      // In VHDL-87 a bit string was a `bit_vector`, and `to_stdlogicvector(x"F")` relies on that.
      return bitString && type.key !== 'bit_vector' ? TIE_BREAK / 4 : 0;
    },
    build: type => buildString(value, type, span),
  });
}

function physicalLiteral({ value, unit, span }: Syntax.ExpressionOf<'physical'>, scope: Scope): Operand {
  const meaning = meaningOf(unit, scope);
  if (meaning.kind !== 'unit')
    return fail('wrong-kind', unit.span, `\`${meaning.name}\` is not a unit such as \`ns\``, {
      help: 'an operator may be missing before it',
    });
  return settled({ kind: 'number', value: Math.round(value * meaning.scale), type: meaning.type, span });
}

function allocator({ operand, span }: Syntax.ExpressionOf<'allocator'>, scope: Scope): Operand {
  const qualified = operand.kind === 'qualified';
  const subtype = qualified ? typeMark(operand.prefix, scope) : subtypeIndication(operand, scope);
  const value = qualified ? resolve(operand, scope, subtype) : undefined;
  return pliant(span, {
    description: `a new ${describeType(subtype)}`,
    cost: type => (type.kind === 'access' && type.designated.type === subtype.type ? 0 : IMPOSSIBLE),
    build: type => ({ kind: 'allocator', subtype, value, type, span }),
  });
}

export function conversion(subtype: Subtype, operand: Operand, span: Span, scope: Scope): Operand {
  const { type } = subtype;
  const related = cheapest(operand.readings, reading =>
    areCloselyRelated(reading.type, type) ? reading.cost : IMPOSSIBLE,
  );
  if ((operand.pliant || related.length > 1) && costAs(operand, type) !== IMPOSSIBLE) {
    const mark = describeType(subtype).slice(1, -1);
    scope.run.faults.tolerate(
      span,
      `the operand of a conversion should have a type of its own; it is read as \`${mark}\``,
      `write \`${mark}'(...)\``,
    );
    return settled({ kind: 'conversion', subtype, operand: buildAs(operand, type), type, span }, subtype);
  }
  if (related.length === 0) {
    const numeric = type.kind === 'integer' ? 'use `to_integer`' : 'use `to_unsigned` or `to_signed`';
    const help = [type, ...operand.readings.map(reading => reading.type)].some(({ kind }) => kind === 'integer')
      ? numeric
      : undefined;
    fail(
      'type-mismatch',
      span,
      `${describeOperand(operand)} cannot be converted to ${describeType(subtype)}, since they are not closely related`,
      { help },
    );
  }
  const converted = buildAlone(operand, from => areCloselyRelated(from, type));
  return settled({ kind: 'conversion', subtype, operand: converted, type, span }, subtype);
}

/** The readings of an expression. */
export function interpret(node: Syntax.Expression, scope: Scope): Operand {
  const { span } = node;
  switch (node.kind) {
    case 'operation':
      return operation(node, scope);
    case 'number': {
      const { universalInteger, universalReal } = scope.run.standard;
      return settled({ kind: 'number', value: node.value, type: node.real ? universalReal : universalInteger, span });
    }
    case 'physical':
      return physicalLiteral(node, scope);
    case 'string':
      return stringLiteral(node);
    case 'null':
      return pliant(span, {
        description: '`null`',
        cost: type => (type.kind === 'access' ? 0 : IMPOSSIBLE),
        build: type => ({ kind: 'null', type, span }),
      });
    case 'parenthesized':
      return interpret(node.operand, scope);
    case 'aggregate':
      return aggregate(node, scope);
    case 'qualified': {
      const subtype = typeMark(node.prefix, scope);
      return settled(
        { kind: 'qualified', subtype, operand: resolve(node.operand, scope, subtype), type: subtype.type, span },
        subtype,
      );
    }
    case 'allocator':
      return allocator(node, scope);
    case 'external':
      return externalName(node, scope);
    case 'identifier':
    case 'selected':
    case 'apply':
    case 'attribute':
    case 'signed':
      return valueOf(denote(node, scope), node);
    case 'range':
    case 'subtype':
      return fail('wrong-kind', span, 'expected a value, but this is a range');
    case 'open':
    case 'others':
    case 'box':
    case 'default':
      return fail('wrong-kind', span, `expected a value, but found \`${node.kind === 'box' ? '<>' : node.kind}\``);
  }
}

export function resolve(node: Syntax.Expression, scope: Scope, wanted: Type | Subtype): Expression {
  return read(buildAs(interpret(node, scope), wanted), scope);
}

export function resolveStandard(
  node: Syntax.Expression | undefined,
  scope: Scope,
  type: string,
): Expression | undefined {
  return node && resolve(node, scope, scope.run.standard.get(type));
}

/** A boolean, through `??` if need be. */
export function condition(node: Syntax.Expression, scope: Scope): Expression {
  const boolean = scope.run.standard.get('boolean');
  const operand = interpret(node, scope);
  if (costAs(operand, boolean) === IMPOSSIBLE && scope.is2008) {
    const converted = applyOperator('"??"', [operand], node.span, scope);
    if (converted.readings.length) return buildAs(converted, boolean);
  }
  return read(buildAs(operand, boolean), scope);
}
