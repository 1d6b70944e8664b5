import { Refusal } from '@gatewright/kernel';

/** The value of a pass's option that must be one of a few words. */
export function chosenOption<const Word extends string>(
  pass: string,
  option: string,
  value: string,
  allowed: readonly Word[],
): Word {
  const word = allowed.find(each => each === value);
  if (word) return word;
  const message = `option \`${option}\` of \`${pass}\` cannot be \`${value}\``;
  throw new Refusal({ code: 'logic-option', message, help: `use one of ${allowed.join(', ')}` }, 'usage');
}
