import type { Construct } from '@gatewright/vhdl-elaboration';
import type { Refuse } from './traversal.ts';

const isPowerOfTwo = (value: unknown) =>
  typeof value === 'number' && value > 0 && 2 ** Math.round(Math.log2(value)) === value;

/** The restrictions on values, which hold for each pass of an unrolled loop and each set of generics. */
export function checkComputable(construct: Construct, refuse: Refuse): void {
  const { span } = construct;
  if (construct.kind === 'operator') {
    const { operator, left, right } = construct;
    if (['/', 'mod', 'rem'].includes(operator) && !isPowerOfTwo(right))
      refuse(span, `\`${operator}\` by anything but a constant power of two`);
    if (operator === '**' && left !== 2) refuse(span, '`**` of anything but 2, when an operand is not constant,');
  } else if (construct.runTime) refuse(span, `a ${construct.kind} whose bounds depend on signals`);
  else if (construct.length === 0)
    refuse(span, construct.kind === 'slice' ? 'a null slice' : 'a null range', 'check its direction: `to` or `downto`');
}
