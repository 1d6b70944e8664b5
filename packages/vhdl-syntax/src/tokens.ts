import type { Span } from '@gatewright/kernel';
import type { Token as ParsecToken, TokenPosition } from 'typescript-parsec';

export type Standard = '87' | '93' | '08';

const since87 = `abs access after alias all and architecture array assert attribute begin block body buffer bus case
  component configuration constant disconnect downto else elsif end entity exit file for function generate generic
  guarded if in inout is label library linkage loop map mod nand new next nor not null of on open or others out package
  port procedure process range record register rem report return select severity signal subtype then to transport type
  units until use variable wait when while with xor`;
const since93 = 'group impure inertial literal postponed pure reject rol ror shared sla sll sra srl unaffected xnor';
const since08 = `assume assume_guarantee context cover default force parameter property protected release restrict
  restrict_guarantee sequence vmode vprop vunit`;

/** Each reserved word, with the edition that reserved it. */
export const reservedWords: ReadonlyMap<string, Standard> = new Map([
  ...since87.split(/\s+/).map(word => [word, '87'] as const),
  ...since93.split(/\s+/).map(word => [word, '93'] as const),
  ...since08.split(/\s+/).map(word => [word, '08'] as const),
]);

export function includesEdition(standard: Standard, edition: Standard): boolean {
  return standard === '08' || edition === '87' || standard === edition;
}

/** A token is its own typescript-parsec position, so that there is one object for each. */
export class Token implements ParsecToken<string>, TokenPosition {
  // `declare` spares each of a million tokens the defining of its fields before they are assigned.
  /**
   * A reserved word in lower case, a delimiter, or one of `identifier`, `number`, `character`, `string`,
   * `bit-string`, `error` and `end-of-file`.
   */
  declare readonly kind: string;
  declare readonly text: string;
  /** What an identifier is compared by. For an `error` token, what is wrong. */
  declare readonly key: string;
  /** The offset of its first character. */
  declare readonly index: number;
  declare readonly line: number;
  declare readonly column: number;
  /** The parser links the list that it is given, since a filter may have dropped tokens. */
  declare next: Token;
  declare previous: Token;

  constructor(kind: string, text: string, key: string, index: number, line: number, column: number) {
    this.kind = kind;
    this.text = text;
    this.key = key;
    this.index = index;
    this.line = line;
    this.column = column;
    this.next = this.previous = this;
  }

  get pos(): Token {
    return this;
  }
  get rowBegin(): number {
    return this.line;
  }
  get rowEnd(): number {
    return this.line;
  }
  get columnBegin(): number {
    return this.column;
  }
  get columnEnd(): number {
    return this.column + this.text.length;
  }
}

export interface Comment {
  /** Without the `--`, or the marks around a delimited comment. */
  readonly text: string;
  readonly span: Span;
  readonly offset: number;
  /** The position in `tokens` of the token that follows it. */
  readonly before: number;
}

export interface ScannedFile {
  readonly file: string;
  readonly standard: Standard;
  /** The last is `end-of-file`. */
  readonly tokens: readonly Token[];
  readonly comments: readonly Comment[];
}
