- cell: SB_MAC16
  needsDevice: true
  delay: 9
  pins: { a: A, b: B, product: O }
  parameters: { TOPOUTPUT_SELECT: 2'b11, BOTOUTPUT_SELECT: 2'b11, A_SIGNED: 1'b1, B_SIGNED: 1'b1 }
  unsignedA: { parameters: { A_SIGNED: 1'b0 } }
  unsignedB: { parameters: { B_SIGNED: 1'b0 } }
