import {
  type CST,
  Composer,
  type Document,
  Lexer,
  LineCounter,
  Parser,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
} from 'yaml';
import { Refusal, type Span } from '../diagnostics.ts';

export interface YamlLimits {
  /** The most aliases, counting one within an anchor again for each use of the anchor. */
  readonly aliases?: number | undefined;
  /** The most lists and mappings inside one another. */
  readonly depth?: number | undefined;
}

interface YamlDocument {
  readonly value: unknown;
  /** Where a path of keys and indices leads, or its nearest ancestor that is written out. */
  locate(path: readonly (string | number)[], part: 'key' | 'value'): { span: Span; text: string };
}

const [MOST_ALIASES, MOST_DEPTH] = [10_000, 64];
const COLLECTIONS = new Set(['block-map', 'block-seq', 'flow-collection']);

type Range = readonly number[];

/** One reading of a text, which refuses it at its first fault. */
class Reading {
  readonly document: Document;
  private readonly lines = new LineCounter();
  /** The aliases within each anchor. Undefined while its value is still being read. */
  private readonly anchors = new Map<string, number | undefined>();
  private aliases = 0;

  constructor(
    readonly text: string,
    private readonly file: string,
    private readonly limits: YamlLimits,
    private readonly code: string,
  ) {
    const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: 'error' });
    const [document, second] = composer.compose(this.tokens(), true, text.length);
    this.document = document;
    // A closing `---` begins a document too, with nothing in it.
    if (second && !(isScalar(second.contents) && second.contents.value === null))
      this.refuse('a second document begins here, and only one is read', second.range);
  }

  spanOf([start, end]: Range): Span {
    const { line, col } = this.lines.linePos(start);
    return { file: this.file, line, column: col, length: Math.max(1, end - start) };
  }

  value(): unknown {
    // Pasted quotes often cause a syntax error further on, so they are looked for first.
    this.check(this.document.contents);
    for (const { message, pos, code } of this.document.errors)
      this.refuse(
        `this is not valid YAML: ${message}`,
        pos,
        code === 'TAB_AS_INDENT' ? 'indent with spaces' : undefined,
      );
    try {
      return this.document.toJS({ maxAliasCount: -1 });
    } catch (thrown) {
      return this.refuse(`this is not valid YAML: ${Object(thrown).message}`, [0, 1]);
    }
  }

  private refuse(message: string, range: Range, help?: string, code = this.code): never {
    throw new Refusal({ code, message, span: this.spanOf(range), help }, 'usage');
  }

  /** Depth is checked as the text is read, because the later stages recurse. */
  private *tokens(): Generator<CST.Token> {
    const { depth = MOST_DEPTH } = this.limits;
    const parser = new Parser(this.lines.addNewLine);
    this.lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(this.text)) {
      for (const token of parser.next(lexeme)) {
        yield token;
        // Only the first fault is reported, and each one costs a stack trace.
        if (token.type === 'error') return;
      }
      if (parser.stack.length <= depth) continue;
      const excess = parser.stack.filter(({ type }) => COLLECTIONS.has(type)).at(depth);
      const message = `lists and mappings nest deeper than the limit of ${depth}`;
      if (excess) this.refuse(message, [excess.offset, excess.offset], '`--yaml-depth` raises it', 'yaml-limit');
    }
    yield* parser.end();
  }

  private check(node: unknown): void {
    if (isPair(node)) return [node.key, node.value].forEach(part => this.check(part));
    if (!isNode(node)) return;
    const range = node.range ?? [0, 1];
    if (isAlias(node)) return this.countAlias(node.source, range);
    const before = this.aliases;
    if (node.anchor) this.anchors.set(node.anchor, undefined);
    if (isMap(node)) this.checkKeys(node.items);
    if (isCollection(node)) for (const item of node.items) this.check(item);
    else if (node.type === 'PLAIN' && /^[‘’“”„]/.test(this.text[range[0]] ?? ''))
      this.refuse(`${this.text[range[0]]} is a typographic quote; YAML needs the plain ' or "`, range);
    if (node.anchor) this.anchors.set(node.anchor, this.aliases - before);
  }

  /** The library's own check takes quadratic time. */
  private checkKeys(pairs: readonly { readonly key: unknown }[]): void {
    const seen = new Set<string>();
    for (const { key } of pairs) {
      if (!isScalar(key) || key.source === '<<') continue;
      const name = String(key.value);
      if (seen.has(name))
        this.refuse(`this is not valid YAML: the key \`${name}\` is given twice`, key.range ?? [0, 1]);
      seen.add(name);
    }
  }

  private countAlias(name: string, range: Range): void {
    if (!this.anchors.has(name)) {
      const help = 'put quotes round a value that starts with `*`, such as a glob';
      this.refuse(`this is not valid YAML: \`*${name}\` is an alias, and has no anchor before it`, range, help);
    }
    this.aliases += 1 + (this.anchors.get(name) ?? this.refuse(`the alias \`*${name}\` is inside its anchor`, range));
    const { aliases = MOST_ALIASES } = this.limits;
    if (this.aliases > aliases)
      this.refuse(
        `aliases expand more than the limit of ${aliases} times`,
        range,
        '`--yaml-aliases` raises it',
        'yaml-limit',
      );
  }
}

/** YAML forbids indenting with tabs. It is taken all the same where the meaning does not depend on their width. */
function readAsSaved(saved: string, read: (text: string) => Reading): [Reading, unknown] {
  const text = saved
    .replace(/^\f+/gm, '')
    .replaceAll('\f', ' ')
    .replace(/(?<=^|[\s:,-])\u00a0+/gm, spaces => ' '.repeat(spaces.length));
  if (/^ *\t/m.test(text))
    try {
      const [narrow, wide] = [1, 8].map(width =>
        read(text.replace(/^[ \t]+/gm, indent => indent.replaceAll('\t', ' '.repeat(width)))),
      );
      const value = narrow.value();
      if (JSON.stringify(value) === JSON.stringify(wide.value())) return [narrow, value];
    } catch {
      // The text as it stands has the fault to report.
    }
  const reading = read(text);
  return [reading, reading.value()];
}

/** `code` is that of the refusal for a syntax error. */
export function parseYaml(text: string, file: string, limits: YamlLimits = {}, code = 'flow-syntax'): YamlDocument {
  const [reading, value] = readAsSaved(text, form => new Reading(form, file, limits, code));
  const locate: YamlDocument['locate'] = (path, part) => {
    let node: unknown = reading.document.contents;
    let range: Range = reading.document.contents?.range ?? [0, 1];
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const empty = isScalar(node) && node.value === null;
      const shown = pair && (empty || part === 'key') ? pair.key : node;
      if (isNode(shown) && shown.range) range = shown.range;
    }
    return { span: reading.spanOf(range), text: reading.text.slice(range[0], range[1]) };
  };
  return { value, locate };
}
