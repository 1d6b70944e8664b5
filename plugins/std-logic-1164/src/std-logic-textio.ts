import type { BuiltInPackage } from '@gatewright/vhdl-elaboration';
import { type Entry, STD_ULOGIC, plainNotation, scalarTextProcedures, textProcedures } from '@gatewright/vhdl-vectors';

/** VHDL-2008 moved the procedures to `std_logic_1164`, and left their names here. */
function* aliases(): Iterable<Entry> {
  const types = { std_ulogic: [''], std_ulogic_vector: ['', 'o', 'h'] };
  const profiles = [
    ['read', ''],
    ['read', ', boolean'],
    ['write', ', side, width'],
  ];
  for (const [type, prefixes] of Object.entries(types))
    for (const prefix of prefixes)
      for (const [verb, rest] of profiles)
        yield `alias ${prefix}${verb} is ieee.std_logic_1164.${prefix}${verb} [line, ${type}${rest}];`;
}

export const stdLogicTextio: BuiltInPackage = {
  library: 'ieee',
  name: 'std_logic_textio',
  context: 'use std.textio.all; library ieee; use ieee.std_logic_1164.all;',
  *declarations(edition) {
    if (edition === '08') return yield* aliases();
    yield* scalarTextProcedures(STD_ULOGIC);
    for (const type of ['std_ulogic_vector', 'std_logic_vector'])
      yield* textProcedures(plainNotation({ type, logic: STD_ULOGIC, signed: false }));
  },
};
