import type { Memory } from '@gatewright/cell-library';
import type { Attributes } from '@gatewright/kernel';

export type Style = Memory['style'] | 'logic';

const HINT_ATTRIBUTE = /^(syn_)?r[ao]m_?style$/i;

const SPELLINGS: Readonly<Record<Style, RegExp>> = {
  block: /^(block(_r[ao]m)?|ebr|m\d+k)$/,
  distributed: /^(distributed(_r[ao]m)?|select_r[ao]m|lut|mlab)$/,
  huge: /^(huge|ultra)$/,
  logic: /^(registers?|logic|ff)$/,
};

export interface Hint {
  /** The attribute and its value, as the designer wrote them. */
  readonly text: string;
  readonly style: Style | undefined;
  readonly unknown: boolean;
  /** The designer does not care what a read gives while the same word is written. */
  readonly waivesCollisions: boolean;
}

export function hintIn(attributes: Attributes | undefined): Hint {
  const given = Object.entries(attributes ?? {}).filter(
    ([name, value]) => HINT_ATTRIBUTE.test(name) && typeof value === 'string',
  );
  const words = given.flatMap(([, value]) => (value as string).toLowerCase().split(/[\s,]+/));
  const asked = words.filter(word => !['', 'auto', 'no_rw_check', 'rw_check'].includes(word));
  const styles = Object.keys(SPELLINGS) as Style[];
  const style = asked.flatMap(word => styles.filter(each => SPELLINGS[each].test(word))).at(0);
  return {
    text: given.map(([name, value]) => `${name} "${value as string}"`).join(', '),
    style,
    unknown: asked.length > 0 && !style,
    waivesCollisions: words.includes('no_rw_check'),
  };
}
