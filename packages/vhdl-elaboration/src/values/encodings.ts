import { Refusal, bitsFor } from '@gatewright/kernel';
import type { AttributeSpecification, EnumerationType, Type } from '@gatewright/vhdl-analysis';

/** How an enumeration's literals are spelled in bits. */
export interface Encoding {
  readonly width: number;
  /** For each literal, most significant first: `0`, `1`, `x` (any), `z` (floating) or `u` (never assigned). */
  readonly codes: readonly string[];
  /** The same with `x` for `z` and `u`. */
  readonly constants: readonly string[];
  /** `binary` is the position; `nine-valued` is `std_ulogic`; `user` comes from ENUM_ENCODING. */
  readonly style: 'binary' | 'nine-valued' | 'user';
  /** The first literal with each code of zeros and ones, by the code's value. */
  readonly positions: ReadonlyMap<string, number>;
}

const NINE_VALUES = "'U''X''0''1''Z''W''L''H''-'";

export const isPlainCode = (code: string): boolean => /^[01]*$/.test(code);

function encodingOf(codes: readonly string[], style: Encoding['style']): Encoding {
  const positions = new Map<string, number>();
  for (const [position, code] of codes.entries())
    if (isPlainCode(code) && !positions.has(code)) positions.set(code, position);
  return { width: codes[0].length, codes, constants: codes.map(code => code.replace(/[zu]/g, 'x')), style, positions };
}

function userCodes(type: EnumerationType, text: string, { span }: AttributeSpecification): string[] | undefined {
  const count = type.literals.length;
  const named = text.trim().toLowerCase().replace('_', '-');
  if (named === 'one-hot' || named === 'onehot')
    return type.literals.map((_, i) => '1'.padEnd(i + 1, '0').padStart(count, '0'));
  if (named === 'gray')
    return type.literals.map((_, i) => (i ^ (i >> 1)).toString(2).padStart(Math.max(1, bitsFor(count)), '0'));
  if (['sequential', 'default', 'binary', 'auto'].includes(named)) return undefined;
  const vectors = text.trim().split(/\s+/);
  const refuse = (message: string): never => {
    const help = 'give one vector of 0, 1, D, U and Z for each literal, all equally long, with spaces between them';
    throw new Refusal({ code: 'enum-encoding', message, span, help });
  };
  if (vectors.length !== count)
    refuse(`\`${type.name}\` has ${count} literals, but its ENUM_ENCODING has ${vectors.length} vectors`);
  for (const vector of vectors) {
    if (!/^[01duz]+$/i.test(vector)) refuse(`"${vector}" is not an encoding vector`);
    if (vector.length !== vectors[0].length)
      refuse(`the encoding vectors "${vectors[0]}" and "${vector}" differ in length`);
  }
  return vectors.map(vector => vector.toLowerCase().replaceAll('d', 'x'));
}

/** The encodings of one run. */
export class Encodings {
  private readonly known = new Map<EnumerationType, Encoding>();

  constructor(private readonly textOf: (attribute: AttributeSpecification) => string) {}

  of(type: EnumerationType): Encoding {
    let encoding = this.known.get(type);
    if (!encoding) this.known.set(type, (encoding = this.derive(type)));
    return encoding;
  }

  /** Whether a type is an enumeration of one bit, such as `bit`, `boolean` or `std_ulogic`. */
  isLogic(type: Type): type is EnumerationType {
    return type.kind === 'enumeration' && this.of(type).width === 1;
  }

  private derive(type: EnumerationType): Encoding {
    if (type.literals.length === 9 && type.literals.join('') === NINE_VALUES)
      return encodingOf([...'xx01zx01x'], 'nine-valued');
    const attribute = type.attributes.find(each => each.key === 'enum_encoding');
    const codes = attribute && userCodes(type, this.textOf(attribute), attribute);
    if (codes) return encodingOf(codes, 'user');
    const width = Math.max(1, bitsFor(type.literals.length));
    return encodingOf(
      type.literals.map((_, position) => position.toString(2).padStart(width, '0')),
      'binary',
    );
  }
}
