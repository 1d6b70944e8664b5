version: 1
lut:
  size: 4
  cells:
    - { cell: TABLE, inputs: [P, Q, R, S], output: Y, table: BITS }
carry:
  cell: MAJORITY
  pins: { a: A, b: B, carryIn: CI, carryOut: CO }
  sumLut: { a: Q, b: S, carryIn: P }
