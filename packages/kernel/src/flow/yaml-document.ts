import { LineCounter, isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';
import { Refusal, type Span } from '../diagnostics.ts';

interface YamlDocument {
  readonly value: unknown;
  /** Where a path of keys and indices leads, or its nearest ancestor that is written out. */
  locate(path: readonly (string | number)[], part: 'key' | 'value'): { span: Span; text: string };
}

export function parseYaml(text: string, file: string): YamlDocument {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, logLevel: 'error' });
  const spanOf = ([start, end]: readonly number[]): Span => {
    const { line, col } = lineCounter.linePos(start);
    return { file, line, column: col, length: end - start };
  };
  const refuse = (message: string, range: readonly number[]): never => {
    throw new Refusal(
      { code: 'flow-syntax', message: `this is not valid YAML: ${message}`, span: spanOf(range) },
      'usage',
    );
  };
  for (const { message, pos } of document.errors) refuse(message, pos);

  let value: unknown;
  try {
    value = document.toJS();
  } catch (thrown) {
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    const alias = `*${message.split(': ').at(-1)}`;
    const start = Math.max(0, text.indexOf(alias));
    refuse(message, [start, start + alias.length]);
  }

  const locate: YamlDocument['locate'] = (path, part) => {
    let node: unknown = document.contents;
    let range: readonly number[] = document.contents?.range ?? [0, 1];
    for (const [depth, step] of path.entries()) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const empty = isScalar(node) && node.value === null;
      const shown = pair && (empty || (part === 'key' && depth === path.length - 1)) ? pair.key : node;
      if (isNode(shown) && shown.range) range = shown.range;
    }
    return { span: spanOf(range), text: text.slice(range[0], range[1]) };
  };
  return { value, locate };
}
