# Every pipeline register is bypassed, and OPMODE sends the bare product through the adder.
- cell: DSP48E1
  delay: 3.8
  pins: { a: A.<0..24>, b: B, product: P.<0..42> }
  parameters:
    { AREG: 0, ACASCREG: 0, BREG: 0, BCASCREG: 0, CREG: 0, DREG: 0, ADREG: 0, MREG: 0, PREG: 0, ALUMODEREG: 0,
      CARRYINREG: 0, CARRYINSELREG: 0, INMODEREG: 0, OPMODEREG: 0 }
  ties: { OPMODE: 5, ALUMODE: 0, INMODE: 0, CARRYINSEL: 0, CARRYIN: 0, C: 0, D: 0 }
