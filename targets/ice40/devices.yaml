resources:
  LUTs: { SB_LUT4: 1 }
  flip-flops:
    { SB_DFF: 1, SB_DFFE: 1, SB_DFFSR: 1, SB_DFFSS: 1, SB_DFFR: 1, SB_DFFS: 1, SB_DFFESR: 1, SB_DFFESS: 1,
      SB_DFFER: 1, SB_DFFES: 1, SB_DFFN: 1, SB_DFFNE: 1, SB_DFFNSR: 1, SB_DFFNSS: 1, SB_DFFNR: 1, SB_DFFNS: 1,
      SB_DFFNESR: 1, SB_DFFNESS: 1, SB_DFFNER: 1, SB_DFFNES: 1 }
  block RAMs: { SB_RAM40_4K: 1, SB_RAM40_4KNR: 1, SB_RAM40_4KNW: 1, SB_RAM40_4KNRNW: 1 }
  single-port RAMs: { SB_SPRAM256KA: 1 }
  multipliers: { SB_MAC16: 1 }

parts:
  lp384: { LUTs: 384, flip-flops: 384 }
  lp1k: { LUTs: 1280, flip-flops: 1280, block RAMs: 16 }
  hx1k: { LUTs: 1280, flip-flops: 1280, block RAMs: 16 }
  lp4k: { LUTs: 3520, flip-flops: 3520, block RAMs: 20 }
  hx4k: { LUTs: 3520, flip-flops: 3520, block RAMs: 20 }
  lp8k: { LUTs: 7680, flip-flops: 7680, block RAMs: 32 }
  hx8k: { LUTs: 7680, flip-flops: 7680, block RAMs: 32 }
  up3k: { LUTs: 2800, flip-flops: 2800, block RAMs: 20, single-port RAMs: 4, multipliers: 4 }
  up5k: { LUTs: 5280, flip-flops: 5280, block RAMs: 30, single-port RAMs: 4, multipliers: 8 }
