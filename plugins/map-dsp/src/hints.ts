import type { Attributes, Cell, Module } from '@gatewright/kernel';

const HINT_ATTRIBUTE = /^(use_dsp(48)?|(syn_)?(mult|dsp)style)$/i;

/** Whether the designer asks for a multiplier cell or against one; undefined when they leave it open. */
type Wish = boolean | undefined;

function wishIn(attributes: Attributes | undefined): Wish {
  const value = Object.entries(attributes ?? {}).find(([name]) => HINT_ATTRIBUTE.test(name))?.[1];
  if (typeof value !== 'string') return typeof value === 'boolean' ? value : undefined;
  if (/^(no|false|logic)$/i.test(value)) return false;
  return /^(yes|true|dsp|block_mult)$/i.test(value) ? true : undefined;
}

/** The wish for each product: from the signal or register that takes it, or else from the entity. */
export function wishesIn(module: Module): (product: Cell<'multiply'>) => Wish {
  const wishes = new Map<Cell | undefined, boolean>();
  for (const { nets, attributes } of module.labels) {
    const wish = wishIn(attributes);
    if (wish === undefined) continue;
    for (const net of nets) {
      const driver = module.driverOf(net);
      wishes.set(
        driver?.kind === 'flip-flop' ? module.driverOf(driver.inputs.data[net - driver.output[0]]) : driver,
        wish,
      );
    }
  }
  return product => wishIn(product.attributes) ?? wishes.get(product) ?? wishIn(module.attributes);
}
