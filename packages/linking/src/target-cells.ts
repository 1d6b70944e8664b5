import type { CellDefinition, Library } from '@gatewright/cell-library';
import {
  type Builder,
  type Callee,
  type Cell,
  type Constant,
  type Reference,
  Refusal,
  X,
  constant,
  findNamed,
  pinOutputs,
  toBits,
} from '@gatewright/kernel';
import { integerOf } from './generics.ts';

/** Bits as vendors' tools write them in text: `0x1F`, `0b01`, or bare hexadecimal. */
function bitsIn(text: string): string | undefined {
  const spelled =
    /^0b[01]+$/.test(text) || /^0x[\da-f]+$/i.test(text) ? text : /^[\da-f]+$/i.test(text) ? `0x${text}` : undefined;
  return spelled && BigInt(spelled).toString(2);
}

/** A value in the type of a parameter's default; undefined where it has no such form. */
function inTypeOf(model: Constant, value: Constant): Constant | undefined {
  const integer = integerOf(value);
  if (typeof model === 'boolean') return integer === undefined ? undefined : integer !== 0n;
  if (typeof model === 'number') return integer === undefined ? undefined : Number(integer);
  if (typeof model === 'string') {
    if (typeof value !== 'object') return typeof value === 'boolean' ? String(value).toUpperCase() : String(value);
    // Yosys keeps text that passed through a Verilog expression as its bytes.
    const bytes = 'bits' in value ? value.bits.match(/[01]{8}/g)?.map(byte => parseInt(byte, 2)) : undefined;
    const text = bytes
      ?.map(code => String.fromCharCode(code))
      .join('')
      .replace(/^\0+/, '');
    return text && /^[ -~]+$/.test(text) ? text : 'real' in value ? String(value.real) : integer?.toString();
  }
  if ('real' in model) {
    const real = typeof value === 'object' && 'real' in value ? value.real : Number(integer ?? value);
    return Number.isFinite(real) ? { real } : undefined;
  }
  const { length } = model.bits;
  const whole =
    integer === undefined ? undefined : integer < 0n ? toBits(constant(integer, length)) : integer.toString(2);
  const bits =
    typeof value === 'string' ? bitsIn(value) : typeof value === 'object' && 'bits' in value ? value.bits : whole;
  return bits === undefined || bits.slice(0, -length).includes('1')
    ? undefined
    : { bits: bits.padStart(length, '0').slice(-length) };
}

/** A parameter that the library does not list is passed on, since only the vendor's tool can judge it. */
export function targetCallee(cell: CellDefinition, { span, parameters = {}, properties = {} }: Reference): Callee {
  const declared = Object.entries(cell.parameters).map(([name, model]) => ({ name, model }));
  const [given, attributes]: Record<string, Constant>[] = [{}, {}];
  for (const [name, value] of Object.entries({ ...properties, ...parameters })) {
    const known = findNamed(declared, name);
    if (!known) (Object.hasOwn(parameters, name) ? given : attributes)[name] = value;
    const typed = known && inTypeOf(known.model, value);
    if (known && typed === undefined)
      throw new Refusal({
        code: 'netlist-generic',
        message: `this value does not fit the parameter \`${known.name}\` of ${cell.name}`,
        span,
      });
    if (known && typed !== undefined) given[known.name] = typed;
  }
  return { kind: 'primitive', name: cell.name, ports: cell.pins, optionalInputs: true, parameters: given, attributes };
}

/** Whether a cell that a mapper made is one of this library's. */
export function isOfLibrary({ params }: Cell<'primitive'>, library: Library): boolean {
  const cell = library.cell(params.type);
  const has = (name: string): boolean => cell?.pins.some(pin => pin.name === name) ?? false;
  return cell?.name === params.type && params.pins.every(({ name }) => has(name));
}

/** A checkpoint was mapped as a top, with pads and clock buffers. They are taken out, to be put back on the real top. */
export function removePad(builder: Builder, cell: Cell<'primitive'>, library: Library): void {
  const role = library.rolesOf(cell.params.type).at(0);
  const { module } = builder;
  const outputs = pinOutputs(cell);
  const input = (pin: string): number => cell.inputs[pin]?.[0] ?? X;
  const replace = (pin: string, net: number): void => module.replace(outputs.get(pin)?.slice(0, 1) ?? [X], [net]);
  if (role?.kind === 'buffer') replace(role.use.pins.output, input(role.use.pins.input));
  if (role?.kind !== 'bidirectional' && (role?.kind !== 'three-state' || !role.pad)) return;
  const { pins, activeLow } = role.use;
  builder.span = cell.span;
  const enable = activeLow.length ? builder.notBit(input(pins.enable)) : input(pins.enable);
  const [driven] = builder.cell('three-state', { data: [input(pins.data)], enable: [enable] }, { name: '' }, 1);
  replace('pad' in pins ? pins.pad : pins.output, driven);
  if ('pad' in pins) replace(pins.received, input(pins.pad));
}
