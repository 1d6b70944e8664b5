import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { gtechUnits } from './units.ts';

/** Provides library `gtech`: the package `gtech_components`, and an entity behind each of its components. */
export default definePlugin({
  name: 'gtech',
  apply(api) {
    vhdlHooks(api).register.tap('gtech', registry => gtechUnits().forEach(unit => registry.addPackage(unit)));
  },
});
