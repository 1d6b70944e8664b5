resources:
  LUTs: { LUT<1..4>: 1, ALU: 1, RAM16SDP4: 6 }
  flip-flops:
    { DFF: 1, DFFE: 1, DFFR: 1, DFFRE: 1, DFFS: 1, DFFSE: 1, DFFC: 1, DFFCE: 1, DFFP: 1, DFFPE: 1, DFFN: 1, DFFNE: 1,
      DFFNR: 1, DFFNRE: 1, DFFNS: 1, DFFNSE: 1, DFFNC: 1, DFFNCE: 1, DFFNP: 1, DFFNPE: 1, DL: 1, DLC: 1, DLP: 1 }
  LUT RAMs: { RAM16SDP4: 1 }
  block RAMs: { SP: 1, SPX9: 1, SDPB: 1, SDPX9B: 1, DPB: 1, DPX9B: 1, pROM: 1 }
  multipliers: { MULT18X18: 1, MULT9X9: 0.5, MULT36X36: 4 }

parts:
  gw1n-1: { LUTs: 1152, flip-flops: 864, block RAMs: 4 }
  gw1n-4: { LUTs: 4608, flip-flops: 3456, block RAMs: 10, multipliers: 16 }
  gw1n-9: { LUTs: 8640, flip-flops: 6480, LUT RAMs: 270, block RAMs: 26, multipliers: 20 }
  gw2a-18: { LUTs: 20736, flip-flops: 15552, LUT RAMs: 648, block RAMs: 46, multipliers: 48 }
