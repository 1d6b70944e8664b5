RAM16SDP4:
  inputs: { DI: 4, WAD: 4, RAD: 4, WRE: 1, CLK: 1 }
  outputs: { DO: 4 }
  parameters: { INIT_<0..3>: 16'h0 }

SP:
  inputs: { DI: 32, BLKSEL: 3, AD: 14, WRE: 1, CLK: 1, CE: 1, OCE: 1, RESET: 1 }
  outputs: { DO: 32 }
  parameters:
    { READ_MODE: 1'b0, WRITE_MODE: 2'b00, BIT_WIDTH: 32, BLK_SEL: 3'b000, RESET_MODE: SYNC, INIT_RAM_<00..3F>: 256'h0 }

SPX9:
  inputs: { DI: 36, BLKSEL: 3, AD: 14, WRE: 1, CLK: 1, CE: 1, OCE: 1, RESET: 1 }
  outputs: { DO: 36 }
  parameters:
    { READ_MODE: 1'b0, WRITE_MODE: 2'b00, BIT_WIDTH: 36, BLK_SEL: 3'b000, RESET_MODE: SYNC, INIT_RAM_<00..3F>: 288'h0 }

SDPB:
  inputs:
    { CLKA: 1, CEA: 1, CLKB: 1, CEB: 1, OCE: 1, RESETA: 1, RESETB: 1, ADA: 14, ADB: 14, DI: 32, BLKSELA: 3,
      BLKSELB: 3 }
  outputs: { DO: 32 }
  parameters:
    { READ_MODE: 1'b0, BIT_WIDTH_0: 32, BIT_WIDTH_1: 32, BLK_SEL_0: 3'b000, BLK_SEL_1: 3'b000, RESET_MODE: SYNC,
      INIT_RAM_<00..3F>: 256'h0 }

SDPX9B:
  inputs:
    { CLKA: 1, CEA: 1, CLKB: 1, CEB: 1, OCE: 1, RESETA: 1, RESETB: 1, ADA: 14, ADB: 14, BLKSELA: 3, BLKSELB: 3,
      DI: 36 }
  outputs: { DO: 36 }
  parameters:
    { READ_MODE: 1'b0, BIT_WIDTH_0: 36, BIT_WIDTH_1: 36, BLK_SEL_0: 3'b000, BLK_SEL_1: 3'b000, RESET_MODE: SYNC,
      INIT_RAM_<00..3F>: 288'h0 }

DPB:
  inputs:
    { CLKA: 1, CEA: 1, CLKB: 1, CEB: 1, OCEA: 1, OCEB: 1, RESETA: 1, RESETB: 1, WREA: 1, WREB: 1, ADA: 14, ADB: 14,
      BLKSELA: 3, BLKSELB: 3, DIA: 16, DIB: 16 }
  outputs: { DOA: 16, DOB: 16 }
  parameters:
    { READ_MODE0: 1'b0, READ_MODE1: 1'b0, WRITE_MODE0: 2'b00, WRITE_MODE1: 2'b00, BIT_WIDTH_0: 16, BIT_WIDTH_1: 16,
      BLK_SEL_0: 3'b000, BLK_SEL_1: 3'b000, RESET_MODE: SYNC, INIT_RAM_<00..3F>: 256'h0 }

DPX9B:
  inputs:
    { CLKA: 1, CEA: 1, CLKB: 1, CEB: 1, OCEA: 1, OCEB: 1, RESETA: 1, RESETB: 1, WREA: 1, WREB: 1, ADA: 14, ADB: 14,
      DIA: 18, DIB: 18, BLKSELA: 3, BLKSELB: 3 }
  outputs: { DOA: 18, DOB: 18 }
  parameters:
    { READ_MODE0: 1'b0, READ_MODE1: 1'b0, WRITE_MODE0: 2'b00, WRITE_MODE1: 2'b00, BIT_WIDTH_0: 18, BIT_WIDTH_1: 18,
      BLK_SEL_0: 3'b000, BLK_SEL_1: 3'b000, RESET_MODE: SYNC, INIT_RAM_<00..3F>: 288'h0 }

pROM:
  inputs: { CLK: 1, CE: 1, OCE: 1, RESET: 1, AD: 14 }
  outputs: { DO: 32 }
  parameters: { READ_MODE: 1'b0, BIT_WIDTH: 32, RESET_MODE: SYNC, INIT_RAM_<00..3F>: 256'h0 }

MULT18X18:
  inputs: { A: 18, SIA: 18, B: 18, SIB: 18, ASIGN: 1, BSIGN: 1, ASEL: 1, BSEL: 1, CE: 1, CLK: 1, RESET: 1 }
  outputs: { DOUT: 36, SOA: 18, SOB: 18 }
  parameters:
    { AREG: 1'b0, BREG: 1'b0, OUT_REG: 1'b0, PIPE_REG: 1'b0, ASIGN_REG: 1'b0, BSIGN_REG: 1'b0, SOA_REG: 1'b0,
      MULT_RESET_MODE: SYNC }

MULT9X9:
  inputs: { A: 9, SIA: 9, B: 9, SIB: 9, ASIGN: 1, BSIGN: 1, ASEL: 1, BSEL: 1, CE: 1, CLK: 1, RESET: 1 }
  outputs: { DOUT: 18, SOA: 9, SOB: 9 }
  parameters:
    { AREG: 1'b0, BREG: 1'b0, OUT_REG: 1'b0, PIPE_REG: 1'b0, ASIGN_REG: 1'b0, BSIGN_REG: 1'b0, SOA_REG: 1'b0,
      MULT_RESET_MODE: SYNC }

MULT36X36:
  inputs: { A: 36, B: 36, ASIGN: 1, BSIGN: 1, CE: 1, CLK: 1, RESET: 1 }
  outputs: { DOUT: 72 }
  parameters:
    { AREG: 1'b0, BREG: 1'b0, OUT0_REG: 1'b0, OUT1_REG: 1'b0, PIPE_REG: 1'b0, ASIGN_REG: 1'b0, BSIGN_REG: 1'b0,
      MULT_RESET_MODE: SYNC }

rPLL:
  inputs: { CLKIN: 1, CLKFB: 1, FBDSEL: 6, IDSEL: 6, ODSEL: 6, DUTYDA: 4, PSDA: 4, FDLY: 4, RESET: 1, RESET_P: 1 }
  outputs: { CLKOUT: 1, CLKOUTP: 1, CLKOUTD: 1, CLKOUTD3: 1, LOCK: 1 }
  parameters:
    { FCLKIN: '100.0', DYN_IDIV_SEL: 'false', IDIV_SEL: 0, DYN_FBDIV_SEL: 'false', FBDIV_SEL: 0,
      DYN_ODIV_SEL: 'false', ODIV_SEL: 8, PSDA_SEL: '0000', DYN_DA_EN: 'false', DUTYDA_SEL: '1000',
      CLKOUT_FT_DIR: 1'b1, CLKOUTP_FT_DIR: 1'b1, CLKOUT_DLY_STEP: 0, CLKOUTP_DLY_STEP: 0, CLKFB_SEL: internal,
      CLKOUT_BYPASS: 'false', CLKOUTP_BYPASS: 'false', CLKOUTD_BYPASS: 'false', DYN_SDIV_SEL: 2, CLKOUTD_SRC: CLKOUT,
      CLKOUTD3_SRC: CLKOUT, DEVICE: 'GW1N-1' }

PLLVR:
  inputs:
    { CLKIN: 1, CLKFB: 1, FBDSEL: 6, IDSEL: 6, ODSEL: 6, DUTYDA: 4, PSDA: 4, FDLY: 4, RESET: 1, RESET_P: 1, VREN: 1 }
  outputs: { CLKOUT: 1, CLKOUTP: 1, CLKOUTD: 1, CLKOUTD3: 1, LOCK: 1 }
  parameters:
    { FCLKIN: '100.0', DYN_IDIV_SEL: 'false', IDIV_SEL: 0, DYN_FBDIV_SEL: 'false', FBDIV_SEL: 0,
      DYN_ODIV_SEL: 'false', ODIV_SEL: 8, PSDA_SEL: '0000', DYN_DA_EN: 'false', DUTYDA_SEL: '1000',
      CLKOUT_FT_DIR: 1'b1, CLKOUTP_FT_DIR: 1'b1, CLKOUT_DLY_STEP: 0, CLKOUTP_DLY_STEP: 0, CLKFB_SEL: internal,
      CLKOUT_BYPASS: 'false', CLKOUTP_BYPASS: 'false', CLKOUTD_BYPASS: 'false', DYN_SDIV_SEL: 2, CLKOUTD_SRC: CLKOUT,
      CLKOUTD3_SRC: CLKOUT, DEVICE: 'GW1NS-4' }

OSC:
  outputs: { OSCOUT: 1 }
  parameters: { FREQ_DIV: 100, DEVICE: 'GW1N-4' }

OSCH:
  outputs: { OSCOUT: 1 }
  parameters: { FREQ_DIV: 96 }

OSCZ:
  inputs: { OSCEN: 1 }
  outputs: { OSCOUT: 1 }
  parameters: { FREQ_DIV: 100 }

CLKDIV:
  inputs: { HCLKIN: 1, RESETN: 1, CALIB: 1 }
  outputs: { CLKOUT: 1 }
  parameters: { DIV_MODE: '2', GSREN: 'false' }

DQCE:
  inputs: { CLKIN: 1, CE: 1 }
  outputs: { CLKOUT: 1 }

DCS:
  inputs: { CLK<0..3>: 1, SELFORCE: 1, CLKSEL: 4 }
  outputs: { CLKOUT: 1 }
  parameters: { DCS_MODE: RISING }

BUFG:
  inputs: { I: 1 }
  outputs: { O: 1 }

GSR:
  inputs: { GSRI: 1 }

ODDR:
  inputs: { D0: 1, D1: 1, TX: 1, CLK: 1 }
  outputs: { Q0: 1, Q1: 1 }
  parameters: { TXCLK_POL: 0, INIT: 0 }

ODDRC:
  inputs: { D0: 1, D1: 1, CLEAR: 1, TX: 1, CLK: 1 }
  outputs: { Q0: 1, Q1: 1 }
  parameters: { TXCLK_POL: 0, INIT: 0 }

IDDR:
  inputs: { D: 1, CLK: 1 }
  outputs: { Q0: 1, Q1: 1 }
  parameters: { Q0_INIT: 1'b0, Q1_INIT: 1'b0 }

IDDRC:
  inputs: { D: 1, CLK: 1, CLEAR: 1 }
  outputs: { Q0: 1, Q1: 1 }
  parameters: { Q0_INIT: 1'b0, Q1_INIT: 1'b0 }

OSER4:
  inputs: { D<0..3>: 1, TX1: 1, TX0: 1, FCLK: 1, PCLK: 1, RESET: 1 }
  outputs: { Q1: 1, Q0: 1 }
  parameters: { GSREN: 'false', LSREN: 'true', TXCLK_POL: 0, HWL: 'false' }

OSER8:
  inputs: { D<0..7>: 1, TX<0..3>: 1, FCLK: 1, PCLK: 1, RESET: 1 }
  outputs: { Q1: 1, Q0: 1 }
  parameters: { GSREN: 'false', LSREN: 'true', TXCLK_POL: 0, HWL: 'false' }

OSER10:
  inputs: { D<0..9>: 1, FCLK: 1, PCLK: 1, RESET: 1 }
  outputs: { Q: 1 }
  parameters: { GSREN: 'false', LSREN: 'true' }

IDES4:
  inputs: { FCLK: 1, PCLK: 1, RESET: 1, CALIB: 1, D: 1 }
  outputs: { Q<0..3>: 1 }
  parameters: { GSREN: 'false', LSREN: 'true' }

IDES8:
  inputs: { FCLK: 1, PCLK: 1, RESET: 1, CALIB: 1, D: 1 }
  outputs: { Q<0..7>: 1 }
  parameters: { GSREN: 'false', LSREN: 'true' }

IDES10:
  inputs: { FCLK: 1, PCLK: 1, RESET: 1, CALIB: 1, D: 1 }
  outputs: { Q<0..9>: 1 }
  parameters: { GSREN: 'false', LSREN: 'true' }

TLVDS_IBUF:
  inputs: { I: 1, IB: 1 }
  outputs: { O: 1 }
  pads: [I, IB]

TLVDS_OBUF:
  inputs: { I: 1 }
  outputs: { O: 1, OB: 1 }
  pads: [O, OB]

ELVDS_IBUF:
  inputs: { I: 1, IB: 1 }
  outputs: { O: 1 }
  pads: [I, IB]

ELVDS_OBUF:
  inputs: { I: 1 }
  outputs: { O: 1, OB: 1 }
  pads: [O, OB]
