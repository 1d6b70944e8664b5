RAM16X1D:
  inputs: { D: 1, WCLK: 1, WE: 1, A<0..3>: 1, DPRA<0..3>: 1 }
  outputs: { DPO: 1, SPO: 1 }
  parameters: { INIT: 16'h0 }

RAM32X1S:
  inputs: { A<0..4>: 1, D: 1, WCLK: 1, WE: 1 }
  outputs: { O: 1 }
  parameters: { INIT: 32'h0 }
