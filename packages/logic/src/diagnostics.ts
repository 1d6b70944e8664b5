import type { Catalogue } from '@gatewright/kernel';

export const logicDiagnostics: Catalogue = {
  'combinational-loop': {
    summary: 'A signal depends on itself with no register or latch on the way',
    explanation:
      'The gates of such a loop may oscillate or remember a value, depending on delays that synthesis does not ' +
      'control, and timing analysis cannot follow it. The loop is kept in the netlist. If the signal should take a ' +
      'new value at each clock edge, assign it in a clocked process; if it should hold a value, describe a latch.',
    example: `entity ring is
  port (enable : in bit; pulse : out bit);
end;
architecture rtl of ring is
  signal turn : bit;
begin
  turn <= enable and not turn;
  pulse <= turn;
end;
`,
  },
  'logic-option': {
    summary: 'An option of a logic pass has a value that the pass does not know',
    explanation: 'The flow file sets an option of `opt-logic` or `map-lut` to a value outside its range.',
  },
};
