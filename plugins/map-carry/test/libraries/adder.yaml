version: 1
lut: { size: 4 }
carry:
  cell: ADDER
  bits: 2
  pins: { a: [A0, A1], b: [B0, B1], sum: [S0, S1], carryIn: CI, carryOut: CO }
  ties: { MINUS: 0 }
  subtract: { ties: { MINUS: 1 } }
