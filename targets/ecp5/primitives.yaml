TRELLIS_FF:
  inputs: { CLK: 1, LSR: 1, CE: 1, DI: 1, M: 1 }
  outputs: { Q: 1 }
  parameters: { GSR: ENABLED, CEMUX: '1', CLKMUX: CLK, LSRMUX: LSR, SRMODE: LSR_OVER_CE, REGSET: RESET, LSRMODE: LSR }

TRELLIS_IO:
  inputs: { I: 1, T: 1 }
  outputs: { O: 1 }
  inouts: { B: 1 }
  parameters: { DIR: INPUT }
  pads: B
  model: models/io.vhd

TRELLIS_DPR16X4:
  inputs: { DI: 4, WAD: 4, WRE: 1, WCK: 1, RAD: 4 }
  outputs: { DO: 4 }
  parameters: { WCKMUX: WCK, WREMUX: WRE, INITVAL: 64'h0 }

DP16KD:
  inputs:
    { DIA<0..17>: 1, ADA<0..13>: 1, CEA: 1, OCEA: 1, CLKA: 1, WEA: 1, RSTA: 1, CSA<0..2>: 1, DIB<0..17>: 1,
      ADB<0..13>: 1, CEB: 1, OCEB: 1, CLKB: 1, WEB: 1, RSTB: 1, CSB<0..2>: 1 }
  outputs: { DOA<0..17>: 1, DOB<0..17>: 1 }
  parameters:
    { DATA_WIDTH_A: 18, DATA_WIDTH_B: 18, REGMODE_A: NOREG, REGMODE_B: NOREG, RESETMODE: SYNC,
      ASYNC_RESET_RELEASE: SYNC, CSDECODE_A: '0b000', CSDECODE_B: '0b000', WRITEMODE_A: NORMAL, WRITEMODE_B: NORMAL,
      CLKAMUX: CLKA, CLKBMUX: CLKB,
      GSR: ENABLED, INITVAL_<00..3F>: 320'h0, INIT_DATA: STATIC }

MULT18X18D:
  inputs:
    { A<0..17>: 1, B<0..17>: 1, C<0..17>: 1, SIGNEDA: 1, SIGNEDB: 1, SOURCEA: 1, SOURCEB: 1, CLK<0..3>: 1,
      CE<0..3>: 1, RST<0..3>: 1, SRIA<0..17>: 1, SRIB<0..17>: 1 }
  outputs: { SROA<0..17>: 1, SROB<0..17>: 1, ROA<0..17>: 1, ROB<0..17>: 1, ROC<0..17>: 1, P<0..35>: 1, SIGNEDP: 1 }
  parameters:
    { REG_INPUTA_CLK: NONE, REG_INPUTA_CE: CE0, REG_INPUTA_RST: RST0, REG_INPUTB_CLK: NONE, REG_INPUTB_CE: CE0,
      REG_INPUTB_RST: RST0, REG_INPUTC_CLK: NONE, REG_INPUTC_CE: CE0, REG_INPUTC_RST: RST0, REG_PIPELINE_CLK: NONE,
      REG_PIPELINE_CE: CE0, REG_PIPELINE_RST: RST0, REG_OUTPUT_CLK: NONE, REG_OUTPUT_CE: CE0, REG_OUTPUT_RST: RST0,
      CLK0_DIV: ENABLED, CLK1_DIV: ENABLED, CLK2_DIV: ENABLED, CLK3_DIV: ENABLED, HIGHSPEED_CLK: NONE, GSR: ENABLED,
      CAS_MATCH_REG: 'FALSE', SOURCEB_MODE: B_SHIFT, MULT_BYPASS: DISABLED, RESETMODE: SYNC }

EHXPLLL:
  inputs:
    { CLKI: 1, CLKFB: 1, PHASESEL1: 1, PHASESEL0: 1, PHASEDIR: 1, PHASESTEP: 1, PHASELOADREG: 1, STDBY: 1,
      PLLWAKESYNC: 1, RST: 1, ENCLKOP: 1, ENCLKOS: 1, ENCLKOS2: 1, ENCLKOS3: 1 }
  outputs: { CLKOP: 1, CLKOS: 1, CLKOS2: 1, CLKOS3: 1, LOCK: 1, INTLOCK: 1, REFCLK: 1, CLKINTFB: 1 }
  parameters:
    { CLKI_DIV: 1, CLKFB_DIV: 1, CLKOP_DIV: 8, CLKOS_DIV: 8, CLKOS2_DIV: 8, CLKOS3_DIV: 8, CLKOP_ENABLE: ENABLED,
      CLKOS_ENABLE: DISABLED, CLKOS2_ENABLE: DISABLED, CLKOS3_ENABLE: DISABLED, CLKOP_CPHASE: 0, CLKOS_CPHASE: 0,
      CLKOS2_CPHASE: 0, CLKOS3_CPHASE: 0, CLKOP_FPHASE: 0, CLKOS_FPHASE: 0, CLKOS2_FPHASE: 0, CLKOS3_FPHASE: 0,
      FEEDBK_PATH: CLKOP, CLKOP_TRIM_POL: RISING, CLKOP_TRIM_DELAY: 0, CLKOS_TRIM_POL: RISING, CLKOS_TRIM_DELAY: 0,
      OUTDIVIDER_MUXA: DIVA, OUTDIVIDER_MUXB: DIVB, OUTDIVIDER_MUXC: DIVC, OUTDIVIDER_MUXD: DIVD, PLL_LOCK_MODE: 0,
      PLL_LOCK_DELAY: 200, STDBY_ENABLE: DISABLED, REFIN_RESET: DISABLED, SYNC_ENABLE: DISABLED,
      INT_LOCK_STICKY: ENABLED, DPHASE_SOURCE: DISABLED, PLLRST_ENA: DISABLED, INTFB_WAKE: DISABLED }

OSCG:
  outputs: { OSC: 1 }
  parameters: { DIV: 128 }

USRMCLK:
  inputs: { USRMCLKI: 1, USRMCLKTS: 1 }
  outputs: { USRMCLKO: 1 }

JTAGG:
  inputs: { TCK: 1, TMS: 1, TDI: 1, JTDO2: 1, JTDO1: 1 }
  outputs: { TDO: 1, JTDI: 1, JTCK: 1, JRTI2: 1, JRTI1: 1, JSHIFT: 1, JUPDATE: 1, JRSTN: 1, JCE2: 1, JCE1: 1 }
  parameters: { ER1: ENABLED, ER2: ENABLED }

DTR:
  inputs: { STARTPULSE: 1 }
  outputs: { DTROUT<0..7>: 1 }

GSR:
  inputs: { GSR: 1 }

DCCA:
  inputs: { CLKI: 1, CE: 1 }
  outputs: { CLKO: 1 }

DCSC:
  inputs: { CLK1: 1, CLK0: 1, SEL1: 1, SEL0: 1, MODESEL: 1 }
  outputs: { DCSOUT: 1 }
  parameters: { DCSMODE: POS }

CLKDIVF:
  inputs: { CLKI: 1, RST: 1, ALIGNWD: 1 }
  outputs: { CDIVX: 1 }
  parameters: { GSR: DISABLED, DIV: '2.0' }

ECLKSYNCB:
  inputs: { ECLKI: 1, STOP: 1 }
  outputs: { ECLKO: 1 }

DELAYF:
  inputs: { A: 1, LOADN: 1, MOVE: 1, DIRECTION: 1 }
  outputs: { Z: 1, CFLAG: 1 }
  parameters: { DEL_MODE: USER_DEFINED, DEL_VALUE: 0 }

DELAYG:
  inputs: { A: 1 }
  outputs: { Z: 1 }
  parameters: { DEL_MODE: USER_DEFINED, DEL_VALUE: 0 }

IDDRX1F:
  inputs: { D: 1, SCLK: 1, RST: 1 }
  outputs: { Q0: 1, Q1: 1 }
  parameters: { GSR: ENABLED }

IDDRX2F:
  inputs: { D: 1, SCLK: 1, ECLK: 1, RST: 1, ALIGNWD: 1 }
  outputs: { Q<0..3>: 1 }
  parameters: { GSR: ENABLED }

ODDRX1F:
  inputs: { SCLK: 1, RST: 1, D0: 1, D1: 1 }
  outputs: { Q: 1 }
  parameters: { GSR: ENABLED }

ODDRX2F:
  inputs: { SCLK: 1, ECLK: 1, RST: 1, D<0..3>: 1 }
  outputs: { Q: 1 }
  parameters: { GSR: ENABLED }

# The vendor's IO buffers, which nextpnr knows only as TRELLIS_IO.
IB: &ib
  inputs: { I: 1 }
  outputs: { O: 1 }
  pads: I
  becomes: { cell: TRELLIS_IO, parameters: { DIR: INPUT }, pins: { I: B } }

IBPU:
  <<: *ib
  becomes: { cell: TRELLIS_IO, parameters: { DIR: INPUT }, pins: { I: B }, attributes: { PULLMODE: UP } }

IBPD:
  <<: *ib
  becomes: { cell: TRELLIS_IO, parameters: { DIR: INPUT }, pins: { I: B }, attributes: { PULLMODE: DOWN } }

OB: &ob
  inputs: { I: 1 }
  outputs: { O: 1 }
  pads: O
  becomes: { cell: TRELLIS_IO, parameters: { DIR: OUTPUT }, pins: { O: B } }

OBZ: &obz
  inputs: { I: 1, T: 1 }
  outputs: { O: 1 }
  pads: O
  becomes: { cell: TRELLIS_IO, parameters: { DIR: OUTPUT }, pins: { O: B } }

OBZPU:
  <<: *obz
  becomes: { cell: TRELLIS_IO, parameters: { DIR: OUTPUT }, pins: { O: B }, attributes: { PULLMODE: UP } }

OBZPD:
  <<: *obz
  becomes: { cell: TRELLIS_IO, parameters: { DIR: OUTPUT }, pins: { O: B }, attributes: { PULLMODE: DOWN } }

BB: &bb
  inputs: { I: 1, T: 1 }
  outputs: { O: 1 }
  inouts: { B: 1 }
  pads: B
  becomes: { cell: TRELLIS_IO, parameters: { DIR: BIDIR } }

BBPU:
  <<: *bb
  becomes: { cell: TRELLIS_IO, parameters: { DIR: BIDIR }, attributes: { PULLMODE: UP } }

BBPD:
  <<: *bb
  becomes: { cell: TRELLIS_IO, parameters: { DIR: BIDIR }, attributes: { PULLMODE: DOWN } }
