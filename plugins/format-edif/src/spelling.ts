import type { Attributes, Constant } from '@gatewright/kernel';
import { type NameRules, Namespace, plainName, realText, sizedBits } from '@gatewright/netlist-writing';

/** The names that users see. They stand in strings, where Vivado takes a slash for a level of hierarchy. */
export const NAME_RULES: NameRules = { legalise: wanted => plainName(wanted).replaceAll('/', '_'), ignoresCase: false };

/** EDIF allows 255 characters, and a suffix may follow. */
const LONGEST_STEM = 240;

const IDENTIFIER_RULES: NameRules = {
  legalise: wanted =>
    wanted
      .replace(/\W/g, '_')
      .replace(/^(?![A-Za-z])/, 'n')
      .slice(0, LONGEST_STEM),
  ignoresCase: true,
};

/** The identifiers by which the file refers to things of one kind in one scope. */
export const identifiers = (): Namespace => new Namespace(IDENTIFIER_RULES);

export const quoted = (text: string): string =>
  `"${text.replace(/[^ -~]|["%]/g, character => `%${Math.min(255, character.charCodeAt(0))}%`)}"`;

export const nameDefinition = (identifier: string, name: string): string =>
  identifier === name ? name : `(rename ${identifier} ${quoted(name)})`;

function typedValue(value: Constant): string {
  if (typeof value === 'boolean') return `(boolean (${value}))`;
  if (typeof value === 'number' && value === (value | 0)) return `(integer ${value})`;
  if (typeof value !== 'object') return `(string ${quoted(String(value))})`;
  return `(string "${'bits' in value ? sizedBits(value.bits.replaceAll('x', '0')) : realText(value.real)}")`;
}

/** Starts with a space unless it is empty. */
export function properties(values: Attributes | undefined): string {
  const names = identifiers();
  return Object.entries(values ?? {})
    .map(([wanted, value]) => [NAME_RULES.legalise(wanted), value] as const)
    .map(([name, value]) => ` (property ${nameDefinition(names.claim(name), name)} ${typedValue(value)})`)
    .join('');
}
