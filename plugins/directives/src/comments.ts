export interface DirectiveComment {
  /** In lower case. */
  readonly name: string;
  readonly argument: string;
}

const DIRECTIVE = /^\s*(?:pragma|synopsys)(?:\s+|$)(\w*)\s*(.*?)\s*$/i;
/** Other vendors' words count only before the directives that hide text, since prose can start with them too. */
const HIDING =
  /^\s*(?:(?:pragma|synopsys|synthesis|synplify|exemplar|altera|xilinx)\s+(translate|synthesis)[_\s]+|(?:pragma\s+)?rtl_(synthesis)\s+)(on|off)\b/i;

export function directiveIn(comment: string): DirectiveComment | undefined {
  const hiding = HIDING.exec(comment);
  if (hiding) return { name: `${hiding[1] ?? hiding[2]}_${hiding[3]}`.toLowerCase(), argument: '' };
  const found = DIRECTIVE.exec(comment);
  return found ? { name: found[1].toLowerCase(), argument: found[2] } : undefined;
}
