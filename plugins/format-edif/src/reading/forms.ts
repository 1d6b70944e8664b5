import type { Attributes, Constant, Span } from '@gatewright/kernel';
import { type SourceText, damaged, readSizedNumber, unsupported } from '@gatewright/netlist-reading';

/** A string keeps its quotes. */
export type Item = Form | string;

/** How a thing is called within the file, where letter case does not count, and by its designer. */
export interface Name {
  readonly key: string;
  readonly name: string;
  /** An array's length. */
  readonly length?: number;
}

/** These say nothing about the circuit, wherever they stand. */
const REMARKS = new Set(['comment', 'userdata', 'property', 'status']);

const keyOf = (identifier: string): string => identifier.replace(/^&/, '').toLowerCase();

const unquoted = (text: string): string =>
  text
    .slice(1, -1)
    .replaceAll('\n', '')
    .replace(/%([\d\s]*)%/g, (_, codes: string) =>
      (codes.match(/\d+/g) ?? []).map(code => String.fromCharCode(Number(code))).join(''),
    );

/** `(keyword item ...)`. */
export class Form {
  readonly items: Item[] = [];
  /** In lower case. */
  readonly keyword: string;

  constructor(
    private readonly spelled: string,
    private readonly source: SourceText,
    private readonly offset: number,
  ) {
    this.keyword = spelled.toLowerCase();
  }

  get span(): Span {
    return this.source.span(this.offset, this.spelled.length + 1);
  }

  all(keyword: string): Form[] {
    return this.items.filter((item): item is Form => typeof item !== 'string' && item.keyword === keyword);
  }

  find(keyword: string): Form | undefined {
    return this.all(keyword).at(0);
  }

  need(keyword: string): Form {
    return this.find(keyword.toLowerCase()) ?? damaged(this.span, `this \`${this.spelled}\` needs a \`${keyword}\``);
  }

  /** Refuses any form after the first `skipped` items that is not among `keywords`, since it might change the circuit. */
  only(skipped: number, keywords: string): this {
    const allowed = keywords.toLowerCase().split(' ');
    for (const item of this.items.slice(skipped)) {
      if (typeof item === 'string')
        damaged(this.span, `\`${item.slice(0, 40)}\` does not belong in this \`${this.spelled}\``);
      if (!allowed.includes(item.keyword) && !REMARKS.has(item.keyword))
        unsupported(item.span, `\`${item.spelled}\` cannot be read within \`${this.spelled}\``);
    }
    return this;
  }

  integer(index: number): number {
    const item = this.items[index];
    return typeof item === 'string' && /^[-+]?\d{1,15}$/.test(item)
      ? Number(item)
      : damaged(this.span, `this \`${this.spelled}\` needs an integer`);
  }

  /** What its first item defines or refers to. */
  get name(): Name {
    const [first] = this.items;
    if (typeof first !== 'object' || first.keyword !== 'array') return this.simpleName;
    if (first.items.length > 2) unsupported(first.span, 'an array with several dimensions cannot be read');
    return { ...first.simpleName, length: first.integer(1) };
  }

  get properties(): Attributes | undefined {
    const entries = this.all('property').flatMap(property => {
      const [, typed] = property.items;
      const value = typeof typed === 'object' ? typed.value : damaged(property.span, 'this property has no value');
      return value === undefined ? [] : [[property.simpleName.name, value] as const];
    });
    return entries.length ? Object.fromEntries(entries) : undefined;
  }

  private get simpleName(): Name {
    const inner = (item: Item | undefined, keyword: string): Item | undefined =>
      typeof item === 'object' && item.keyword === keyword ? item.items[0] : item;
    const [first] = this.items;
    const [own, given] = typeof first === 'object' && first.keyword === 'rename' ? first.items : [first];
    const [identifier, original] = [inner(own, 'name'), inner(given, 'stringdisplay')];
    if (
      typeof identifier !== 'string' ||
      identifier.startsWith('"') ||
      (given && (typeof original !== 'string' || !original.startsWith('"')))
    )
      return damaged(this.span, `this \`${this.spelled}\` needs a name`);
    return {
      key: keyOf(identifier),
      name: (typeof original === 'string' && unquoted(original)) || identifier.replace(/^&/, ''),
    };
  }

  /** What a typed value such as `(integer 3)` holds. */
  get value(): Constant | undefined {
    const [first] = this.items;
    const shown = typeof first === 'object' && first.keyword.endsWith('display') ? first : this;
    const [item] = shown.items;
    if (this.keyword === 'boolean') return typeof item === 'object' && item.keyword === 'true';
    if (this.keyword === 'string') {
      const text = typeof item === 'string' && item.startsWith('"') ? unquoted(item) : '';
      const bits = readSizedNumber(text)?.bits.replaceAll('z', 'x');
      return bits === undefined ? text : { bits };
    }
    if (this.keyword !== 'integer' && this.keyword !== 'number') return undefined;
    if (typeof item === 'object') return { real: Number(`${item.integer(0)}e${Math.min(item.integer(1), 200)}`) };
    return /^\d{16,999}$/.test(item) ? { bits: BigInt(item).toString(2) } : shown.integer(0);
  }
}

/** The file's one form. It is read without recursion, however deep it nests. */
export function readForms(source: SourceText): Form {
  const open: Form[] = [];
  let whole: Form | undefined;
  for (const { 0: token, 1: keyword, index } of source.text.matchAll(/\(\s*([^\s()"]*)|\)|"[^"]*"?|[^\s()"]+/g)) {
    const fail = (message: string): never => damaged(source.span(index, 1), message);
    if (!open.length && (whole || keyword?.toLowerCase() !== 'edif'))
      fail(whole ? 'the `edif` form has ended before this' : 'expected `(edif`');
    if (keyword === '') fail('expected a keyword after `(`');
    if (token.startsWith('"') && (token.length < 2 || !token.endsWith('"'))) fail('this string is not closed');
    const item = keyword === undefined ? token : new Form(keyword, source, index);
    if (token === ')') whole = open.pop();
    else open.at(-1)?.items.push(item);
    if (typeof item !== 'string') open.push(item);
  }
  const unclosed = open.at(-1);
  if (unclosed) damaged(unclosed.span, 'this is not closed: the file is cut short, or lacks a `)`');
  return whole ?? damaged(source.end, 'expected `(edif`');
}
