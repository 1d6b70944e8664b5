import type { Bus } from '@gatewright/kernel';
import type { BuiltIn, BuiltInCall } from '@gatewright/vhdl-elaboration';

function operands(call: BuiltInCall, count: number): Bus[] {
  const { name, parameters, result } = call.subprogram;
  if (parameters.length !== count || !result)
    call.refuse({
      code: 'directive',
      message: `\`${name}\` must be a function of ${count === 1 ? 'one parameter' : 'two parameters'} to have this built-in body`,
    });
  const buses = parameters.map((_, i) => call.argumentBits(i));
  if (buses.some(bus => bus.length !== buses[0].length))
    call.refuse({
      code: 'width-mismatch',
      message: `the operands of \`${name}\` have ${buses[0].length} and ${buses[1].length} bits`,
    });
  return buses;
}

const gate =
  (kind: 'and' | 'or' | 'xor', inverted: boolean): BuiltIn =>
  (_, call) => {
    const [a, b] = operands(call, 2);
    const bits = call.builder[kind](a, b);
    return call.result(inverted ? call.builder.not(bits) : bits);
  };

const passThrough: BuiltIn = (_, call) => call.result(operands(call, 1)[0]);

/** The bodies that `built_in` can name. They work on the encoded bits of any type. */
export const logicFunctions: Readonly<Record<string, BuiltIn>> = {
  syn_and: gate('and', false),
  syn_or: gate('or', false),
  syn_xor: gate('xor', false),
  syn_nand: gate('and', true),
  syn_nor: gate('or', true),
  syn_xnor: gate('xor', true),
  syn_not: (_, call) => call.result(call.builder.not(operands(call, 1)[0])),
  syn_buf: passThrough,
  syn_feed_thru: passThrough,
};
