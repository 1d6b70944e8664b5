import { definePlugin } from '@gatewright/kernel';
import { vhdlHooks } from '@gatewright/vhdl-elaboration';
import { attributePackages } from './attribute-packages.ts';

/** Provides `synopsys.attributes` and its kin. They only declare attributes; other plugins give some a meaning. */
export default definePlugin({
  name: 'synopsys-attributes',
  apply(api) {
    vhdlHooks(api).register.tap('synopsys-attributes', registry =>
      attributePackages.forEach(unit => registry.addPackage(unit)),
    );
  },
});
