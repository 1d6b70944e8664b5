function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The candidate that `name` is most likely a misspelling of, if any is within `limit` edits. */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  limit: number = Math.max(1, Math.floor(name.length / 3)),
): string | undefined {
  let nearest: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > limit) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance <= limit) [nearest, limit] = [candidate, distance - 1];
  }
  return nearest;
}

/** The help line for an unknown name: the nearest valid one, or else all of them when they are few. */
export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const valid = [...new Set(candidates)];
  const nearest = nearestName(name, valid, Math.max(2, Math.floor(name.length / 3)));
  if (nearest !== undefined) return `did you mean \`${nearest}\`?`;
  return valid.length && valid.length <= 16 ? `choose from ${valid.map(each => `\`${each}\``).join(', ')}` : undefined;
}
