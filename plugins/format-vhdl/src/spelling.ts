import type { Attributes, Bits, Constant } from '@gatewright/kernel';
import { type NameRules, Namespace, hexadecimal, realText } from '@gatewright/netlist-writing';

const RESERVED_IN_93 =
  `abs access after alias all and architecture array assert attribute begin block body buffer bus case component
  configuration constant disconnect downto else elsif end entity exit file for function generate generic group guarded
  if impure in inertial inout is label library linkage literal loop map mod nand new next nor not null of on open or
  others out package port postponed procedure process pure range record register reject rem report return rol ror
  select severity shared signal sla sll sra srl subtype then to transport type unaffected units until use variable
  wait when while with xnor xor`.split(/\s+/);

const RESERVED_LATER =
  `assume assume_guarantee context cover default fairness force inherit parameter private property protected release
  restrict restrict_guarantee sequence strong view vmode vpkg vprop vunit`.split(/\s+/);

const NAME_RULES: NameRules = {
  legalise: wanted =>
    wanted
      .replace(/[^A-Za-z\d]+/g, '_')
      .replace(/^_|_$/g, '')
      .replace(/^(?![A-Za-z])/, 'n'),
  ignoresCase: true,
};

/** Hands out basic identifiers, none of them a reserved word or one of `taken`. */
export const vhdlNames = (taken: Iterable<string>): Namespace =>
  new Namespace(NAME_RULES, [...RESERVED_IN_93, ...RESERVED_LATER, ...taken]);

/** A name that must stay as it is, such as a black box's, as an extended identifier where it is no basic one. */
export function foreignName(name: string): string {
  if (/^\p{L}(_?[\p{L}\d])*$/u.test(name) && !RESERVED_IN_93.includes(name.toLowerCase())) return name;
  const printable = name.replace(/[^ -~\xa0-\xff]/g, '_');
  return /^\\([^\\]|\\\\)+\\$/.test(printable) ? printable : `\\${printable.replaceAll('\\', '\\\\')}\\`;
}

/** The names of ports that were not declared in VHDL, which may differ only in case or hide what their types need. */
export function portNames(names: readonly string[]): Map<string, string> {
  const taken = new Set([...RESERVED_LATER, 'ieee', 'std', 'work', 'std_logic', 'std_logic_vector']);
  const key = (name: string): string => (name.startsWith('\\') ? name : name.toLowerCase());
  return new Map(
    names.map(name => {
      const printable = name.replace(/[^ -~]/g, '_');
      let written = foreignName(printable);
      for (let n = 1; taken.has(key(written)); n++)
        written = `\\${printable.replaceAll('\\', '\\\\')}${n > 1 ? `_${n}` : ''}\\`;
      taken.add(key(written));
      return [name, written];
    }),
  );
}

export function quoted(text: string): string {
  const unprintable = (character: string): string =>
    `" & std.standard.character'val(${Math.min(255, character.charCodeAt(0))}) & "`;
  return `"${text.replaceAll('"', '""').replace(/[^ -~]/g, unprintable)}"`;
}

export function bitString(bits: Bits): string {
  const known = bits.replaceAll('x', '0');
  return known && known.length % 4 === 0 ? `X"${hexadecimal(known)}"` : `"${known}"`;
}

export function constant(value: Constant): string {
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object') return String(value);
  return 'bits' in value ? bitString(value.bits) : realText(value.real);
}

export function constantType(value: Constant): string {
  if (typeof value === 'object') return 'bits' in value ? 'ieee.std_logic_1164.std_logic_vector' : 'std.standard.real';
  return `std.standard.${typeof value === 'number' ? 'integer' : typeof value}`;
}

export const indented = (lines: readonly string[]): string =>
  lines.map(line => `  ${line.includes('\n') ? line.replaceAll('\n', '\n  ') : line}\n`).join('');

/** `keyword (...);` with an element a line, or nothing when there are none. */
export const interfaceList = (keyword: string, elements: readonly string[]): string[] =>
  elements.length ? [`${keyword} (\n  ${elements.join(';\n  ')}\n);`] : [];

/** The attribute declarations and specifications of one declarative region. */
export class AttributeList {
  readonly lines: string[] = [];
  private readonly declared = new Map<string, string>();

  constructor(private readonly names: Namespace) {}

  add(attributes: Attributes | undefined, item: string, itemClass: 'entity' | 'signal' | 'label'): void {
    for (const [wanted, value] of Object.entries(attributes ?? {})) {
      // One attribute has one type, so a second type takes a second name.
      const key = `${wanted.toLowerCase()} ${constantType(value)}`;
      const name = this.declared.get(key) ?? this.names.claim(wanted);
      if (!this.declared.has(key)) this.lines.push(`attribute ${name} : ${constantType(value)};`);
      this.declared.set(key, name);
      const literal = typeof value === 'boolean' ? `std.standard.${value}` : constant(value);
      this.lines.push(`attribute ${name} of ${item} : ${itemClass} is ${literal};`);
    }
  }
}
