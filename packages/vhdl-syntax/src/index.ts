export { syntaxDiagnostics } from './catalogue.ts';
export { inBestEdition, parse, parseExpression } from './parser.ts';
export { scan } from './scanner.ts';
export type { Comment, ScannedFile, Standard, Token } from './tokens.ts';
export type * as Syntax from './tree/index.ts';
export type { ParsedFile } from './tree/index.ts';
export { DEFAULT_NESTING } from './grammar/session.ts';
