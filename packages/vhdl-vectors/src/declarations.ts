import type { BuiltIn, BuiltInCall, Scalar, Value } from '@gatewright/vhdl-elaboration';

/** A line of a built-in package: VHDL text, with its body if it declares a subprogram. */
export type Entry = string | readonly [string, BuiltIn];

export const declareFunction = (name: string, parameters: string, result: string, body: BuiltIn): Entry => [
  `function ${name} (${parameters}) return ${result};`,
  body,
];

/** An operator, whose operands are named `l` and `r`. */
export const declareOperator = (symbol: string, operands: readonly string[], result: string, body: BuiltIn): Entry =>
  declareFunction(`"${symbol}"`, operands.map((type, i) => `${'lr'[i]} : ${type}`).join('; '), result, body);

export const declareAliases = (aliases: readonly string[], name: string, signature: string): Entry[] =>
  aliases.map(alias => `alias ${alias} is ${name} [${signature}];`);

/** An argument, such as a size, that hardware cannot take from a signal. */
export function staticArgument(args: readonly Value[], index: number, call: BuiltInCall): number {
  const value = args[index];
  if (typeof value === 'number') return value;
  const { name, parameters } = call.subprogram;
  return call.refuse({
    code: 'argument-not-static',
    message: `the \`${parameters[index].name}\` of \`${name}\` depends on a signal, but must be known before synthesis`,
    help: "give a constant, a generic or an attribute such as `'length`",
  });
}

export function asScalar(value: Value): Scalar {
  if (typeof value === 'number' || value.kind === 'wires') return value;
  throw new Error(`a ${value.kind} stands where a scalar is wanted`);
}
