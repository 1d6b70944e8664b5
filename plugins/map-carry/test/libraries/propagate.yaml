version: 1
lut: { size: 6 }
carry:
  cell: PROPAGATE
  bits: 3
  carryOutWidth: 3
  pins: { propagate: P, generate: G, sum: S, carryIn: CI, carryStart: START, carryOut: CO }
