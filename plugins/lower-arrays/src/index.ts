import { definePlugin } from '@gatewright/kernel';
import { arrayUses, lowerArray } from '@gatewright/storage-analysis';
import { joinWrites } from './joined-writes.ts';

/** Spreads the arrays that did not become memories into bits, with multiplexers for their reads and writes. */
export default definePlugin({
  name: 'lower-arrays',
  apply({ hooks, builder }) {
    hooks.passes.tap('lower-arrays', passes =>
      passes.add({
        name: 'lower-arrays',
        summary: 'Turns the remaining arrays into bits and multiplexers',
        removes: ['array', 'array-read', 'array-write'],
        run({ design, schemas }) {
          for (const module of design.bottomUp()) {
            const uses = arrayUses(module);
            joinWrites(builder(module), schemas, uses);
            for (const use of uses) lowerArray(builder(module), use);
          }
        },
      }),
    );
  },
});
