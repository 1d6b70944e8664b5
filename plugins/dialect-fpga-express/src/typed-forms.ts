// The restrictions that need to know what names mean.
import type { Span } from '@gatewright/kernel';
import type { Association, Call, ObjectDeclaration, Subprogram, Subtype, Type } from '@gatewright/vhdl-analysis';
import { type ModelNode, partsOf, type Refuse } from './traversal.ts';

const isBuiltIn = ({ span }: { span: Span }) => span.file.startsWith('<');

const isSignal = (node: ModelNode) => node.kind === 'object' && 'object' in node && node.object.class === 'signal';

const elementsOf = (type: Type) =>
  type.kind === 'array' ? [type.element] : type.kind === 'record' ? type.fields.map(({ subtype }) => subtype) : [];

/** A type and those of its elements, at any depth. */
const typesWithin = (type: Type): Type[] => [
  type,
  ...new Set(elementsOf(type).flatMap(part => typesWithin(part.type))),
];

const valuesWithoutHardware: Partial<Record<Type['kind'], string>> = {
  real: 'a floating-point value',
  physical: 'a physical value outside a delay',
  access: 'an access value',
  file: 'a file',
};

/** Constants of these types may serve attributes and delays, so only their uses are refused. */
const isSpared = (node: ModelNode): node is ObjectDeclaration =>
  node.kind === 'object' &&
  'role' in node &&
  (node.role === 'alias' || (node.class === 'constant' && ['real', 'physical'].includes(node.subtype.type.kind)));

/** The resolution function that a subtype names itself, or else those of what it narrows or is made of. */
function resolutionFunctions(subtype: Subtype): Subprogram[] {
  if (subtype.kind === 'constrained')
    return subtype.resolution?.kind === 'function'
      ? [subtype.resolution.subprogram]
      : resolutionFunctions(subtype.parent);
  if (subtype.kind === 'named' && subtype.declaration.kind === 'subtype')
    return resolutionFunctions(subtype.declaration.subtype);
  return elementsOf(subtype.type).flatMap(resolutionFunctions);
}

function checkObject(object: ObjectDeclaration, refuse: Refuse): void {
  if (isBuiltIn(object)) return;
  for (const resolution of object.class === 'signal' ? resolutionFunctions(object.subtype) : []) {
    if (
      isBuiltIn(resolution) ||
      resolution.comments().some(({ text }) => /^\s*(pragma|synopsys)\s+resolution_method\b/i.test(text))
    )
      continue;
    const help = 'write `-- pragma resolution_method` and `wired_and`, `wired_or` or `three_state` after its `is`';
    refuse(resolution.span, 'a resolution function without a method', help);
  }
  for (const type of typesWithin(object.subtype.type)) {
    const unsupported = valuesWithoutHardware[type.kind];
    if (unsupported) refuse(object.span, unsupported);
    if (type.kind === 'record' && object.class === 'constant' && object.role !== 'parameter') {
      refuse(object.span, 'a constant of a record type', 'declare a constant for each field');
    }
    if (type.kind === 'array' && type.indexes.some(index => index.type.kind !== 'integer')) {
      refuse(type.span, 'an array whose index is not an integer');
    }
  }
}

function checkDeclaration(object: ObjectDeclaration, refuse: Refuse): void {
  const parts = object.role === 'loop' ? [] : partsOf(object.subtype);
  const askedForBounds = new Set(parts.flatMap(node => ('prefix' in node && 'dimension' in node ? partsOf(node) : [])));
  if (parts.some(node => isSignal(node) && !askedForBounds.has(node)))
    refuse(object.span, 'a subtype that depends on a signal');
  checkObject(object, refuse);
}

function isUnconstrained(subtype: Subtype): boolean {
  if (subtype.kind === 'constrained') return !subtype.constraint && isUnconstrained(subtype.parent);
  if (subtype.kind !== 'named' || subtype.type.kind !== 'array') return false;
  return subtype.declaration.kind === 'type'
    ? !subtype.declaration.constrained
    : isUnconstrained(subtype.declaration.subtype);
}

function checkCall({ callee, associations }: Call, span: Span, refuse: Refuse): void {
  if (isBuiltIn(callee) && (callee.key === 'rising_edge' || callee.key === 'falling_edge')) {
    return refuse(
      span,
      `\`${callee.key}\``,
      `write \`clock'event and clock = '${callee.key === 'rising_edge' ? 1 : 0}'\``,
    );
  }
  if (isBuiltIn(callee) && callee.key === 'now') return refuse(span, 'the function `now`');
  for (const { formal, target } of isBuiltIn(callee) ? [] : associations) {
    if (formal.mode !== 'out' || !target || target.kind === 'object' || !isUnconstrained(formal.subtype)) continue;
    const body = callee.body();
    const parameter = body?.parameters[callee.parameters.indexOf(formal)];
    const takesPart = (node: ModelNode) =>
      (node.kind === 'index' || node.kind === 'slice') &&
      node.prefix.kind === 'object' &&
      node.prefix.object === parameter;
    if (body && partsOf(body).some(takesPart)) {
      refuse(
        target.span,
        `anything but a simple name for \`${formal.name}\`, an unconstrained \`out\` parameter that is assigned in parts,`,
      );
    }
  }
}

function checkPort({ actual, span }: Association, refuse: Refuse): void {
  if (actual?.kind === 'call' && partsOf(actual).some(isSignal)) {
    refuse(span, 'a function on an input port', 'assign its result to a signal, and connect that');
  }
}

function checkNode(node: ModelNode, refuse: Refuse): void {
  switch (node.kind) {
    case undefined:
      if (node.output)
        refuse(node.span, 'a conversion on a formal', 'connect an object of the same type, and convert that');
      return;
    case 'object':
      if (!('object' in node)) return checkDeclaration(node, refuse);
      if (node.object.role === 'alias')
        refuse(node.span, 'the use of an alias', 'FPGA Express ignores alias declarations, so write the name in full');
      else if (!isSpared(node.object)) checkObject(node.object, refuse);
      break;
    case 'call':
      checkCall(node, node.span, refuse);
      break;
    case 'instance':
      return node.ports.forEach(port => checkPort(port, refuse));
    case 'string':
      if (node.elements.length === 0) refuse(node.span, 'an empty string');
      return;
    case 'array-aggregate':
      for (const choice of node.elements.flatMap(({ choices }) => choices)) {
        const named =
          choice.kind === 'range' && choice.range.kind === 'subtype' && choice.range.subtype.kind === 'named';
        if (named) refuse(choice.range.span, 'a type as a choice of an aggregate', 'write its bounds');
      }
      return;
    case 'loop':
      if (node.scheme.kind === 'for' && node.scheme.range.type.kind !== 'integer')
        refuse(node.scheme.range.span, 'a `for` loop over anything but integers');
      return;
    case 'type':
    case 'subtype':
      return;
  }
  const unsupported = 'type' in node && 'span' in node && valuesWithoutHardware[node.type.kind];
  if (unsupported) refuse(node.span, unsupported);
}

/** Checks an entity, an architecture or the body of a subprogram. */
export function checkTypedForms(root: object, refuse: Refuse): void {
  const parts = partsOf(root);
  const ignored = (node: ModelNode) =>
    isSpared(node) || ((node.kind === 'type' || node.kind === 'subtype') && 'key' in node);
  const spared = new Set(parts.filter(ignored).flatMap(partsOf));
  for (const node of parts) if (!spared.has(node)) checkNode(node, refuse);
}
