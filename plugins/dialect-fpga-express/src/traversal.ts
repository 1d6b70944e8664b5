import type { Span } from '@gatewright/kernel';
import type { Association, ConcurrentStatement, Declaration, Expression, Statement } from '@gatewright/vhdl-analysis';

/** Reports a construct as outside the dialect. `construct` is the subject of "... is not supported". */
export type Refuse = (span: Span, construct: string, help?: string) => void;

/**
 * Every object of a tree, parents first and in source order, without going into the properties in `skipped` or below
 * a node that `enters` turns down. It uses no recursion, since a chain of operators may be thousands deep.
 */
export function descendants<T>(root: object, skipped: ReadonlySet<string>, enters: (node: T) => boolean): T[] {
  const found: T[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (!Array.isArray(node)) {
      if (!enters(node as T)) continue;
      found.push(node as T);
    }
    for (const [key, child] of Object.entries(node).reverse()) {
      if (typeof child === 'object' && child !== null && !skipped.has(key)) pending.push(child);
    }
  }
  return found;
}

export type ModelNode =
  Expression | Statement | ConcurrentStatement | Declaration | (Association & { kind?: undefined });

/** What points out of a construct, to something declared elsewhere. */
const references = new Set(
  'span type object callee declaration formal loop component entity subprogram attributes label'.split(' '),
);

const withoutHardware = new Set<ModelNode['kind']>(['assert', 'attribute-specification', 'subprogram', 'component']);

/** The parts of an analysed construct that become hardware. A subprogram becomes some only where it is called. */
export const partsOf = (root: object): ModelNode[] =>
  descendants<ModelNode>(root, references, ({ kind }) => !withoutHardware.has(kind));
