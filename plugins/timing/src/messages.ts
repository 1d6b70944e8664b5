import type { ClockTiming, Problem } from '@gatewright/kernel';

const MOST_PLACES = 12;

/** The path by the lines that it goes through, each once. */
export function missedConstraint({ clock, period, constraint, path }: ClockTiming): Problem {
  const [first, last] = [path[0], path[path.length - 1]];
  const lines = path
    .slice(0, -1)
    .filter(
      ({ span }, i) =>
        span && (i === 0 || span.line !== path[i + 1].span?.line || span.file !== path[i + 1].span?.file),
    );
  const stride = Math.ceil(lines.length / MOST_PLACES);
  const quoted = ({ name, cell }: typeof first): string => (name ? `\`${name}\`` : `a ${cell}`);
  return {
    code: 'timing',
    message: `\`${clock}\` has ${constraint} ns, but the path from ${quoted(first)} to ${quoted(last)} needs about ${period} ns, through ${path.length - 2} cells`,
    span: last.span,
    related: lines
      .filter((_, i) => i % stride === 0)
      .map(step => ({ span: step.span, message: `${step.time} ns: ${quoted(step)}` })),
    help: 'put a register on the path, or try `--optimize speed`; placement decides the real figure',
  };
}
