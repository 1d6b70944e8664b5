import type { Syntax } from '@gatewright/vhdl-syntax';
import { makeObject } from '../declarations/objects.ts';
import { fail } from '../faults.ts';
import type { Expression, ExternalPath } from '../model/index.ts';
import type { Scope } from '../scopes/scope.ts';
import { interpret } from './expressions.ts';
import { denote, valueOf } from './names.ts';
import { type Operand, buildAlone, buildAs, settled } from './operands.ts';
import { subtypeIndication } from './subtypes.ts';

type Label = ExternalPath['labels'][number];

function labelsOf(path: Syntax.Expression, scope: Scope): Label[] {
  if (path.kind === 'identifier') return [{ name: path.name, index: undefined }];
  if (path.kind === 'selected') return [...labelsOf(path.prefix, scope), { name: path.suffix.name, index: undefined }];
  if (path.kind !== 'apply' || path.elements.length !== 1)
    return fail('syntax', path.span, 'a path is a list of labels, of which a generate may have one index');
  const labels = labelsOf(path.prefix, scope);
  const index = buildAlone(interpret(path.elements[0].value, scope));
  return labels.with(-1, { name: labels[labels.length - 1].name, index });
}

/** An external name is an object of its own, which elaboration ties to what the path leads to. */
export function externalName(node: Extract<Syntax.Expression, { kind: 'external' }>, scope: Scope): Operand {
  const { start, path, span } = node;
  const subtype = subtypeIndication(node.subtype, scope);
  if (start === 'library') return settled(buildAs(valueOf(denote(path, scope), path), subtype), subtype);
  const last = path.kind === 'selected' ? path.suffix : path;
  if (last.kind !== 'identifier') return fail('syntax', path.span, 'a path ends with the name of an object');
  const object = makeObject({ ...last, span }, { class: node.class, role: 'declared', subtype });
  object.external = { up: start, labels: path.kind === 'selected' ? labelsOf(path.prefix, scope) : [] };
  const expression: Expression = { kind: 'object', object, type: subtype.type, span };
  return settled(expression, subtype);
}
