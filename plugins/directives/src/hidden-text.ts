import { type Span, nearestName } from '@gatewright/kernel';
import type { TokenStream, vhdlRegistry } from '@gatewright/vhdl-elaboration';
import { directiveIn } from './comments.ts';

type Registry = ReturnType<typeof vhdlRegistry>;

const HIDING = ['translate_off', 'translate_on', 'synthesis_off', 'synthesis_on'];

function reportUnknown(stream: TokenStream, registry: Registry, name: string, span: Span): void {
  const near = nearestName(name, [...HIDING, ...registry.directives.keys()]);
  stream.diagnostics.push({
    severity: registry.semantics.unknownDirectives,
    code: 'unknown-directive',
    message: name ? `\`${name}\` is not a known directive` : 'this directive has no name',
    span,
    help: near ? `did you mean \`${near}\`?` : 'if this is plain prose, start the comment with another word',
  });
}

/** Drops the tokens between an `off` directive and its `on`, and reports the directives that nobody knows. */
export function hideText(stream: TokenStream, registry: Registry, checkHiddenText: boolean): void {
  const { tokens, comments } = stream.scanned;
  /** Where each of the two kinds was turned off, while it is. */
  const off = new Map<string, Span>();
  const hidden = new Uint8Array(tokens.length);
  const [SKIPPED, CHECKED] = [1, 2];
  let from = 0;
  const advance = (to: number): void => {
    if (off.size) hidden.fill(checkHiddenText || !off.has('translate') ? CHECKED : SKIPPED, from, to);
    from = to;
  };
  for (const { text, span, before } of comments) {
    const name = directiveIn(text)?.name;
    if (name === undefined) continue;
    if (HIDING.includes(name)) {
      advance(before);
      const [kind, state] = name.split('_');
      if (state === 'off') off.set(kind, span);
      // Real files open with one spelling and close with the other.
      else if (!off.delete(kind)) off.clear();
    } else if (!off.size && !registry.directives.has(name)) reportUnknown(stream, registry, name, span);
  }
  advance(tokens.length - 1);
  for (const [kind, span] of off)
    stream.diagnostics.push({
      severity: 'warning',
      code: 'directive',
      message: `no \`${kind}_on\` follows, so the rest of the file is hidden`,
      span,
    });
  if (!hidden.some(Boolean)) return;
  stream.tokens = tokens.filter((_, i) => !hidden[i]);
  if (hidden.includes(CHECKED)) stream.checked = tokens.filter((_, i) => hidden[i] !== SKIPPED);
}
