import type { Token } from '../tokens.ts';
import type { Identifier, Labelled } from '../tree/index.ts';
import { primitive, restOf, resultOf, type Rule, success } from './combinators.ts';
import { identifierOf } from './expressions.ts';
import { checkClosing, type Closing } from './recovery.ts';
import { spanOf } from './session.ts';

/** A statement as its own rule reads it: without its label, and with its `end` still to be checked against that. */
export type Unlabelled<T> = T & { end?: Closing };

export const hasLabel = (first: Token) => first.kind === 'identifier' && first.next.kind === ':';

export function labelled<T extends object>(
  statement: Rule<Unlabelled<T> | undefined>,
  check: (read: T, label: Identifier | undefined, first: Token) => void,
): Rule<(T & Labelled) | undefined> {
  return primitive<(T & Labelled) | undefined>(first => {
    const label = hasLabel(first) ? identifierOf(first) : undefined;
    const output = statement.parse(label ? first.next.next : first);
    if (!output.successful) return output;
    const read = resultOf(output) as
      (Unlabelled<T> & { label: Identifier | undefined; span: Labelled['span'] }) | undefined;
    if (read) {
      if (read.end) {
        checkClosing(read.end, label ?? first);
        // The tree must not keep the file's tokens alive.
        read.end = undefined;
      }
      check(read, label, first);
      read.label = label;
      read.span = spanOf(first, restOf(output));
    }
    return success(first, restOf(output), read);
  });
}
