/** VHDL text as a tree, which remembers what each part may be replaced by. */
export interface Code {
  readonly parts: readonly Part[];
  /** A part may give way to one within it of the same sort, such as `statement` or `unsigned(3 downto 0)`. */
  readonly sort?: string;
  /** The plainest text of that sort. */
  readonly plain?: string;
}

export type Part = string | number | Code | readonly Part[];

export const code = (texts: TemplateStringsArray, ...values: Part[]): Code => ({
  parts: texts.flatMap((text, i) => (i < values.length ? [text, values[i]] : [text])),
});

export const sorted = (sort: string, plain: string, part: Part): Code => ({ parts: [part], sort, plain });

/** A line or several that may be left out. */
export const optional = (sort: string, part: Part): Code => sorted(sort, '', [part, '\n']);

export const joined = (parts: readonly Part[], separator: string): Part =>
  parts.map((part, i) => [i ? separator : '', part]);

export type Replacements = ReadonlyMap<Code, Part>;

const childrenOf = (part: Part, replacements: Replacements): readonly Part[] =>
  typeof part !== 'object'
    ? []
    : 'parts' in part
      ? replacements.has(part)
        ? [replacements.get(part) ?? '']
        : part.parts
      : part;

function flattened(part: Part, replacements: Replacements): string {
  return typeof part === 'object'
    ? childrenOf(part, replacements)
        .map(child => flattened(child, replacements))
        .join('')
    : `${part}`;
}

export function print(part: Part, replacements: Replacements = new Map()): string {
  let depth = 0;
  const lines = flattened(part, replacements).split('\n').filter(Boolean);
  const indented = lines.map(line => {
    if (/^(end|else|elsif|begin)\b/.test(line)) depth--;
    const text = '  '.repeat(Math.max(0, depth)) + line;
    if (/\b(is|then|else|begin|generate)$|(?<!end )\bloop$|^process\b/.test(line)) depth++;
    return text;
  });
  return `${indented.join('\n')}\n`;
}

/** The outermost parts within `part` that pass a test. */
function outermost(part: Part, replacements: Replacements, passes: (each: Code) => boolean): Code[] {
  return childrenOf(part, replacements).flatMap(child =>
    typeof child === 'object' && 'parts' in child && passes(child) ? [child] : outermost(child, replacements, passes),
  );
}

/** The shortest text found that `stillFails`, trying parts from the outside in until none can be simplified. */
export async function shrink(root: Code, stillFails: (text: string) => Promise<boolean>): Promise<string> {
  let replacements: Replacements = new Map();
  let best = print(root);
  const tried = new Set<string>();
  const simplify = async (part: Code): Promise<void> => {
    for (const candidate of [part.plain ?? '', ...outermost(part, replacements, each => each.sort === part.sort)]) {
      const next = new Map(replacements).set(part, candidate);
      const text = print(root, next);
      if (text.length >= best.length || tried.has(text)) continue;
      tried.add(text);
      if (!(await stillFails(text))) continue;
      [replacements, best] = [next, text];
      return;
    }
  };
  for (let before = ''; before !== best;) {
    before = best;
    // Later parts go first, since they may be all that uses earlier ones.
    const queue: Code[] = [root];
    for (const part of queue) {
      if (part.sort) await simplify(part);
      queue.push(...outermost(part, replacements, each => each.sort !== undefined).reverse());
    }
  }
  return best;
}
