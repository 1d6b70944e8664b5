import { type Comment, includesEdition, reservedWords, type ScannedFile, type Standard, Token } from './tokens.ts';

const [SPACE, LINE_FEED, RETURN, QUOTE, TICK, STAR, MINUS, SLASH, BACKSLASH] = [32, 10, 13, 34, 39, 42, 45, 47, 92];
const [NO_BREAK_SPACE, BYTE_ORDER_MARK] = [0xa0, 0xfeff];

const isDigit = (code: number) => code >= 48 && code <= 57;
const isLetter = (code: number) =>
  ((code | 32) >= 97 && (code | 32) <= 122) || (code >= 0xc0 && code <= 0xff && code !== 0xd7 && code !== 0xf7);
const isWordPart = (code: number) => isLetter(code) || isDigit(code) || code === 95;

/** By first character, longest first. The braces, `->`, `@` and `!` belong to PSL, and `^` to external names. */
const delimiters: string[][] = [];
for (const text of '?/= ?<= ?>= ** := /= >= <= <> => ?? ?= ?< ?> << >> -> & ( ) * + , - . / : ; < = > | [ ] ? @ ^ { } !'.split(
  ' ',
)) {
  (delimiters[text.charCodeAt(0)] ??= []).push(text);
}

const NUMBER = /\d[\d_]*(?:#[\da-z_.]*#|\.\d[\d_]*)?(?:e[+-]?\d[\d_]*)?/iy;
const BIT_STRING = /\d*(?:[us]?[box]|d)"[^"\r\n]*"/iy;
const STRING = /"[^"\r\n]*(?:""[^"\r\n]*)*"/y;
/** Before VHDL-2008, keyboards without `"`, `#` and `|` could use `%`, `:` and `!`. */
const PERCENT_STRING = /%[^%"\r\n]*(?:%%[^%"\r\n]*)*%/y;
const PERCENT_BIT_STRING = /[box]%\w*%/iy;
const COLON_NUMBER = /\d+:[\da-f_.]+:(?:e[+-]?\d+)?/iy;
const EXTENDED_IDENTIFIER = /(?:\\[^\\\r\n]*\\)+/y;
const REST_OF_LINE = /[^\r\n]*/y;
const TYPOGRAPHIC = /[‘’“”„´′″](?:[^‘’“”´′″'"\r\n;]*[‘’“”´′″'"])?/y;

/** After these a `'` starts an attribute or a qualified expression, and not a character literal. */
const endsName = new Set(['identifier', ')', ']', 'all', 'string', 'character', '>>']);

function match(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

/** Text that is no token, and what is wrong with it. */
function junk(text: string, at: number): [text: string, problem: string] {
  const character = String.fromCodePoint(text.codePointAt(at) ?? 0);
  const quoted = match(TYPOGRAPHIC, text, at);
  if (quoted) return [quoted, `${character} is a typographic quote; VHDL needs the plain ' or "`];
  const line = ('"\\`'.includes(character) && match(REST_OF_LINE, text, at)) || character;
  if (character === '"') return [line, 'this string has no closing `"` on its line'];
  if (character === '\\') return [line, 'this extended identifier has no closing `\\` on its line'];
  if (character === '`') return [line, 'tool directives, such as those of encrypted source, are not supported'];
  if ('–—−'.includes(character)) return [character, `${character} is a typographic dash; VHDL needs the plain -`];
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  const shown = character > ' ' && character < '\x7f' ? `\`${character}\`` : `U+${code}`;
  return [character, `the character ${shown} can stand only in a comment or a string`];
}

function wordToken(word: string, standard: Standard): { kind: string; text: string; key: string } {
  const key = word.toLowerCase();
  const edition = reservedWords.get(key);
  if (edition && includesEdition(standard, edition)) return { kind: key, text: word, key };
  if (word[0] === '_' || word.endsWith('_') || word.includes('__')) {
    return { kind: 'error', text: word, key: `an underscore in a name must stand between two letters or digits` };
  }
  return { kind: 'identifier', text: word, key };
}

/** Splits a file into tokens and comments. It never fails: junk becomes `error` tokens, which a filter may yet drop. */
export function scan(file: string, text: string, standard: Standard = '08'): ScannedFile {
  const tokens: Token[] = [];
  const comments: Comment[] = [];
  // Each spelling is classified once, and its tokens share their strings.
  const words = new Map<string, ReturnType<typeof wordToken>>();
  let at = text.charCodeAt(0) === BYTE_ORDER_MARK ? 1 : 0;
  const isOld = standard !== '08';
  let line = 1;
  let lineStart = at;

  function add(kind: string, spelling: string, key: string): void {
    tokens.push(new Token(kind, spelling, key, at, line, at - lineStart + 1));
    at += spelling.length;
  }

  function addComment(content: string, length: number): void {
    const span = { file, line, column: at - lineStart + 1, length };
    comments.push({ text: content, span, offset: at, before: tokens.length });
  }

  function addMatch(kind: string, pattern: RegExp): boolean {
    const found = match(pattern, text, at);
    if (found) add(kind, found, found);
    return found !== undefined;
  }

  function delimitedComment(): void {
    const close = text.indexOf('*/', at + 2);
    if (close < 0) return add('error', '/*', 'this comment has no closing `*/`');
    addComment(text.slice(at + 2, close), close + 2 - at);
    if (isOld) add('error', '/*', '`/* */` comments need VHDL-2008 (`--std 08`)');
    for (; at < close + 2; at++) {
      if (text.charCodeAt(at) === LINE_FEED) [line, lineStart] = [line + 1, at + 1];
    }
  }

  function punctuation(code: number): void {
    if (isOld && text[at] === '!' && text[at + 1] !== '=') return add('|', '!', '!');
    if (isOld && text[at] === '%' && addMatch('string', PERCENT_STRING)) return;
    const candidates = code < delimiters.length ? delimiters[code] : undefined;
    if (candidates) {
      for (let i = 0; i < candidates.length; i++) {
        const delimiter = candidates[i];
        if (delimiter.length === 1 || text.startsWith(delimiter, at)) return add(delimiter, delimiter, delimiter);
      }
    }
    if (code === QUOTE && addMatch('string', STRING)) return;
    if (code === BACKSLASH && addMatch('identifier', EXTENDED_IDENTIFIER)) return;
    add('error', ...junk(text, at));
  }

  while (at < text.length) {
    const code = text.charCodeAt(at);
    if (code === SPACE) at++;
    else if (isLetter(code) || code === 95) {
      let end = at + 1;
      while (end < text.length && isWordPart(text.charCodeAt(end))) end++;
      if (end - at <= 2 && text.charCodeAt(end) === QUOTE && addMatch('bit-string', BIT_STRING)) continue;
      if (isOld && text[end] === '%' && addMatch('bit-string', PERCENT_BIT_STRING)) continue;
      const spelling = text.slice(at, end);
      let word = words.get(spelling);
      if (!word) words.set(spelling, (word = wordToken(spelling, standard)));
      add(word.kind, word.text, word.key);
    } else if (code === LINE_FEED || (code === RETURN && text.charCodeAt(at + 1) !== LINE_FEED)) {
      line++;
      lineStart = ++at;
    } else if ((code >= 9 && code <= RETURN) || code === NO_BREAK_SPACE || code === 0x1a) at++;
    else if (isDigit(code)) {
      if (!addMatch('bit-string', BIT_STRING) && !(isOld && addMatch('number', COLON_NUMBER)))
        addMatch('number', NUMBER);
    } else if (code === MINUS && text.charCodeAt(at + 1) === MINUS) {
      const content = match(REST_OF_LINE, text, at + 2) ?? '';
      addComment(content, content.length + 2);
      at += content.length + 2;
    } else if (code === SLASH && text.charCodeAt(at + 1) === STAR) delimitedComment();
    else if (code === TICK) {
      const afterName = tokens.length > 0 && endsName.has(tokens[tokens.length - 1].kind);
      // `t'('a')` is qualified, but in `x '1'` an operator is missing, which the parser should get to say.
      const quoted = text.charCodeAt(at + 2) === TICK && !(afterName && text.charCodeAt(at - 1) !== SPACE);
      const literal = quoted && !(afterName && text[at + 1] === '(') ? text.slice(at, at + 3) : undefined;
      if (literal) add('character', literal, literal);
      else add("'", "'", "'");
    } else punctuation(code);
  }
  add('end-of-file', '', '');
  return { file, standard, tokens, comments };
}
