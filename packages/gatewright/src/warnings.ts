import { type Catalogue, type Diagnostic, type Field, didYouMean } from '@gatewright/kernel';

const LEVELS = ['off', 'warn', 'error'] as const;

export type WarningLevel = (typeof LEVELS)[number];

/** A diagnostic as the user wants it, or undefined when it is silenced. */
export type WarningPolicy = (diagnostic: Diagnostic) => Diagnostic | undefined;

/** Each mapping gives levels by code, and overrides those before it. `all` stands for every other warning. */
export function warningPolicy(mappings: readonly Field[], catalogue: Catalogue): WarningPolicy {
  const levels = new Map<string, WarningLevel>();
  for (const [code, field] of mappings.flatMap(mapping => mapping.entries())) {
    if (code !== 'all' && !Object.hasOwn(catalogue, code)) {
      const help = didYouMean(code, ['all', ...Object.keys(catalogue)]) ?? '`gatewright explain` lists them all';
      field.fail('unknown-key', `no diagnostic has the code \`${code}\``, help, 'key');
    }
    levels.set(code, field.oneOf(LEVELS) ?? field.expected('`off`, `warn` or `error`'));
  }
  return diagnostic => {
    const { severity, code } = diagnostic;
    if (severity === 'error') return diagnostic;
    const level = levels.get(code) ?? (severity === 'warning' ? levels.get('all') : undefined);
    if (level === undefined) return diagnostic;
    return level === 'off' ? undefined : { ...diagnostic, severity: level === 'warn' ? 'warning' : 'error' };
  };
}
