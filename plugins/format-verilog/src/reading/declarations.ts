import { type Attributes, ONE, ZERO, repeat, toBits } from '@gatewright/kernel';
import { MOST_MEMORY_BITS, damaged, designAttributes, unsupported } from '@gatewright/netlist-reading';
import type { Evaluator } from './evaluator.ts';
import { checkWidth } from './operands.ts';
import { THROUGH_YOSYS } from './scanner.ts';
import type { Vector } from './scope.ts';
import type { Declaration, Expression, ModuleSyntax, Settings } from './syntax.ts';

export const isParameter = ({ type }: Declaration): boolean => type === 'parameter' || type === 'localparam';

/** An attribute with no value is 1, and a parameter with none is left out. */
export const settingsOf = (evaluator: Evaluator, settings: Settings, otherwise?: number): Attributes =>
  Object.fromEntries(
    settings.flatMap(({ name, value }) =>
      value ? [[name, evaluator.constantOf(value)]] : otherwise ? [[name, otherwise]] : [],
    ),
  );

export const attributesOf = (evaluator: Evaluator, settings: Settings): Attributes | undefined =>
  designAttributes(settingsOf(evaluator, settings, 1));

function vectorOf(evaluator: Evaluator, { range, signed, span }: Declaration): Vector {
  const [left, right] = range?.map(bound => evaluator.integer(bound)) ?? [0, 0];
  return { left, right, signed, width: checkWidth(Math.abs(left - right) + 1, span) };
}

function declareParameter(evaluator: Evaluator, declaration: Declaration): void {
  const { name, span, range, value = damaged(span, `the parameter \`${name}\` needs a value`) } = declaration;
  const given = evaluator.constantOf(value);
  const isReal = typeof given === 'object' && 'real' in given;
  const { width, signed } = isReal ? { width: 1, signed: false } : evaluator.sizeOf(value);
  const vector = range
    ? vectorOf(evaluator, declaration)
    : { left: width - 1, right: 0, width, signed: signed || declaration.signed };
  const nets = isReal ? undefined : evaluator.assigned(value, vector.width);
  if (evaluator.scope.has(name)) damaged(span, `\`${name}\` is declared twice`);
  evaluator.scope.set(name, {
    kind: 'parameter',
    ...vector,
    nets,
    constant: range && nets ? { bits: toBits(nets) } : given,
  });
}

/** A port may be declared once for its direction and once for its type. */
function merged(evaluator: Evaluator, a: Declaration, b: Declaration): Declaration {
  const [x, y] = [a, b].map(each => vectorOf(evaluator, each));
  if ((a.direction && b.direction) || (a.type && b.type)) damaged(b.span, `\`${b.name}\` is declared twice`);
  if (a.range && b.range && (x.left !== y.left || x.right !== y.right))
    damaged(b.span, `\`${b.name}\` is declared with two ranges`);
  const attributes = [...a.attributes, ...b.attributes];
  const [direction, type, range, words, value] = [
    a.direction ?? b.direction,
    a.type ?? b.type,
    a.range ?? b.range,
    a.words ?? b.words,
    a.value ?? b.value,
  ];
  return { ...a, direction, type, range, words, value, signed: a.signed || b.signed, attributes };
}

function declareSignal(evaluator: Evaluator, declaration: Declaration): void {
  const { wiring, scope } = evaluator;
  const { name, span, type = 'wire', words, direction, value } = declaration;
  const vector = vectorOf(evaluator, declaration);
  const attributes = attributesOf(evaluator, declaration.attributes);
  wiring.builder.span = span;
  if (scope.has(name)) damaged(span, `\`${name}\` is declared twice`);
  if (words) {
    const [first, last] = words.map(bound => evaluator.integer(bound));
    const [depth, offset] = [Math.abs(first - last) + 1, Math.min(first, last)];
    if (type !== 'reg' || direction || value || offset < 0)
      unsupported(span, 'an array must be a memory of `reg` words, at addresses from 0 up', THROUGH_YOSYS);
    if (depth * vector.width > MOST_MEMORY_BITS) unsupported(span, `a memory has at most ${MOST_MEMORY_BITS} bits`);
    scope.set(name, {
      kind: 'memory',
      ...vector,
      name,
      span,
      depth,
      offset,
      attributes,
      reads: [],
      writes: [],
      initialWords: new Map(),
    });
    return;
  }
  const nets = wiring.wires(
    vector.width,
    name,
    span,
    type.endsWith('and') ? 'wired-and' : type.endsWith('or') ? 'wired-or' : 'three-state',
  );
  if (type.startsWith('supply')) wiring.drive(nets, repeat(type === 'supply1' ? ONE : ZERO, nets.length));
  if (!direction) wiring.label(name, nets, attributes);
  scope.set(name, { kind: type === 'reg' ? 'reg' : 'wire', ...vector, nets, attributes });
}

/** Declares the parameters, signals and ports. Gives each signal's whole declaration. */
export function declareAll(evaluator: Evaluator, syntax: ModuleSyntax): Declaration[] {
  const { wiring, scope } = evaluator;
  const signals = new Map<string, Declaration>();
  for (const declaration of syntax.declarations.filter(isParameter)) declareParameter(evaluator, declaration);
  for (const declaration of syntax.declarations.filter(each => !isParameter(each))) {
    const earlier = signals.get(declaration.name);
    signals.set(declaration.name, earlier ? merged(evaluator, earlier, declaration) : declaration);
  }
  const listed = new Set(syntax.ports.map(port => port.name));
  for (const declaration of signals.values()) {
    const { name, span, direction } = declaration;
    if (direction && !listed.has(name)) damaged(span, `\`${name}\` is not in the module's list of ports`);
    declareSignal(evaluator, declaration);
  }
  for (const port of syntax.ports) {
    const { name, span, direction, range } = signals.get(port.name) ?? {
      ...port,
      direction: undefined,
      range: undefined,
    };
    const signal = scope.get(name);
    if (!direction || (signal?.kind !== 'wire' && signal?.kind !== 'reg'))
      damaged(span, `the port \`${name}\` has no direction`);
    wiring.addPort({
      name,
      direction,
      wires: signal.nets,
      range: range && signal,
      span,
      attributes: signal.attributes,
    });
  }
  // A name that is first met on a pin or as the target of an `assign` is a wire of one bit.
  const declareImplied = (expression: Expression | undefined): void => {
    if (expression?.kind === 'join') expression.parts.forEach(declareImplied);
    if (expression?.kind !== 'name' || scope.has(expression.name)) return;
    const { name, span } = expression;
    scope.set(name, { kind: 'wire', left: 0, right: 0, width: 1, signed: false, nets: [wiring.wire(name, span)] });
  };
  for (const { target } of syntax.assignments) declareImplied(target);
  for (const { connections } of syntax.instances) for (const { value } of connections) declareImplied(value);
  return [...signals.values()];
}
