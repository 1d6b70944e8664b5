resources:
  LUTs:
    { LUT<1..6>: 1, LUT6_2: 1, SRL16E: 1, SRLC32E: 1, RAM32M: 4, RAM64M: 4, RAM32X1D: 2, RAM64X1D: 2, RAM128X1D: 4,
      RAM256X1S: 4 }
  flip-flops: { FDRE: 1, FDSE: 1, FDCE: 1, FDPE: 1, LDCE: 1, LDPE: 1 }
  block RAMs: { RAMB36E1: 1, RAMB18E1: 0.5, FIFO36E1: 1, FIFO18E1: 0.5 }
  multipliers: { DSP48E1: 1 }

parts:
  xc7a15t: { LUTs: 10400, flip-flops: 20800, block RAMs: 25, multipliers: 45 }
  xc7a35t: { LUTs: 20800, flip-flops: 41600, block RAMs: 50, multipliers: 90 }
  xc7a50t: { LUTs: 32600, flip-flops: 65200, block RAMs: 75, multipliers: 120 }
  xc7a100t: { LUTs: 63400, flip-flops: 126800, block RAMs: 135, multipliers: 240 }
  xc7a200t: { LUTs: 134600, flip-flops: 269200, block RAMs: 365, multipliers: 740 }
  xc7s25: { LUTs: 14600, flip-flops: 29200, block RAMs: 45, multipliers: 80 }
  xc7s50: { LUTs: 32600, flip-flops: 65200, block RAMs: 75, multipliers: 120 }
  xc7k325t: { LUTs: 203800, flip-flops: 407600, block RAMs: 445, multipliers: 840 }
  xc7z010: { LUTs: 17600, flip-flops: 35200, block RAMs: 60, multipliers: 80 }
  xc7z020: { LUTs: 53200, flip-flops: 106400, block RAMs: 140, multipliers: 220 }
