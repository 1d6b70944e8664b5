import {
  type Attributes,
  type Constant,
  type Module,
  type Reference,
  Refusal,
  type Run,
  findNamed,
} from '@gatewright/kernel';

const named = (values: Readonly<Record<string, Constant>> | undefined): { name: string; value: Constant }[] =>
  Object.entries(values ?? {}).map(([name, value]) => ({ name, value }));

/** The integer that a value stands for, if any. Verilog's integers come as 32 bits. */
export function integerOf(value: Constant): bigint | undefined {
  if (typeof value === 'string')
    return /^(true|false)$/i.test(value)
      ? BigInt(/t/i.test(value))
      : /^-?\d{1,99}$/.test(value)
        ? BigInt(value)
        : undefined;
  if (typeof value !== 'object') return Number.isInteger(Number(value)) ? BigInt(value) : undefined;
  if ('real' in value) return integerOf(value.real);
  if (value.bits.includes('x')) return undefined;
  return value.bits.length === 32 ? BigInt.asIntN(32, BigInt(`0b${value.bits}`)) : BigInt(`0b0${value.bits}`);
}

function shown(value: Constant): string {
  if (typeof value !== 'object') return typeof value === 'string' ? JSON.stringify(value) : String(value);
  return 'real' in value
    ? String(value.real)
    : value.bits.length === 32
      ? String(integerOf(value) ?? value.bits)
      : `"${value.bits}"`;
}

function isSame(a: Constant, b: Constant, exactly: boolean): boolean {
  if (JSON.stringify(a) === JSON.stringify(b)) return true;
  if (typeof a === typeof b && (exactly || typeof a === 'string')) return false;
  return shown(a) === shown(b) || (integerOf(a) !== undefined && integerOf(a) === integerOf(b));
}

/** A netlist is right for one value of each generic. Gives the properties that are not generics. */
export function checkGenerics(
  run: Run,
  module: Module,
  path: string,
  { name, span, parameters, properties }: Reference,
): Attributes {
  const { language, generics, overrides } = module.origin ?? {};
  const [built, isVhdl] = [named(generics), language === 'vhdl'];
  const refuse = (message: string, help: string): never => {
    throw new Refusal({ code: 'netlist-generic', message, span, help });
  };
  const matching = named(properties).filter(each => findNamed(built, each.name));
  const given = [...matching, ...named(parameters)];
  for (const { name: generic, value } of given) {
    const own = findNamed(built, generic);
    const subject = `\`${generic}\` is ${shown(value)} here, but \`${name}\` in ${path}`;
    if (own && !isSame(own.value, value, isVhdl))
      refuse(
        `${subject} was made with ${shown(own.value)}`,
        isVhdl ? `make it again with \`-g ${own.name}=...\`` : 'make the netlist again with this value',
      );
    if (!own && isVhdl) refuse(`${subject} has no such generic`, 'make it again from the present source');
    if (!own)
      run.warn({ code: 'netlist-generic', message: `${subject} has no such generic, so it has no effect`, span });
  }
  for (const { name: generic, value } of named(overrides))
    if (!findNamed(given, generic))
      refuse(
        `\`${name}\` in ${path} was made with \`-g ${generic}=${value}\`, and this instance leaves \`${generic}\` at its default`,
        'give the generic here, or make the checkpoint without `-g`',
      );
  return Object.fromEntries(
    Object.entries(properties ?? {}).filter(([key]) => !matching.some(each => each.name === key)),
  );
}

/** `-g` cannot change a netlist, so it may only repeat what the netlist was made with. */
export function checkTopGenerics({ design: { top }, settings }: Run): void {
  const bare = (text: string): string => text.replace(/^(["'])(.*)\1$/, '$2');
  for (const [name, text] of Object.entries(settings.generics)) {
    const [own, override] = [top.origin?.generics, top.origin?.overrides].map(
      values => findNamed(named(values), name)?.value,
    );
    const spellings = [
      ...(own === undefined ? [] : [shown(own)]),
      ...(override === undefined ? [] : [String(override)]),
    ];
    const fold = (each: string): string =>
      typeof own === 'string' && override !== own ? bare(each) : bare(each).toLowerCase();
    if (spellings.some(each => fold(each) === fold(text))) continue;
    const reason = spellings.length ? `was made with \`${name}\` = ${spellings.at(-1)}` : `has no generic \`${name}\``;
    const message = `\`-g ${name}=${text}\` cannot change the netlist \`${top.name}\`, which ${reason}`;
    throw new Refusal({ code: 'netlist-generic', message }, 'usage');
  }
}
