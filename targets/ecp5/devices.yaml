resources:
  LUTs: { LUT4: 1, CCU2C: 2, TRELLIS_DPR16X4: 6 }
  flip-flops: { TRELLIS_FF: 1 }
  block RAMs: { DP16KD: 1 }
  multipliers: { MULT18X18D: 1 }

parts:
  lfe5u-12f: { LUTs: 12096, flip-flops: 12096, block RAMs: 32, multipliers: 28 }
  lfe5u-25f: { LUTs: 24288, flip-flops: 24288, block RAMs: 56, multipliers: 28 }
  lfe5u-45f: { LUTs: 43848, flip-flops: 43848, block RAMs: 108, multipliers: 72 }
  lfe5u-85f: { LUTs: 83640, flip-flops: 83640, block RAMs: 208, multipliers: 156 }
