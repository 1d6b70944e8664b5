- cell: MULT18X18
  delay: 4.5
  pins: { a: A, b: B, product: DOUT }
  ties: { ASIGN: 1, BSIGN: 1, ASEL: 0, BSEL: 0, SIA: 0, SIB: 0, CLK: 0, CE: 0, RESET: 0 }
  unsignedA: { ties: { ASIGN: 0 } }
  unsignedB: { ties: { BSIGN: 0 } }
