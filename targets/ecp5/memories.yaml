# Costs are in LUTs.
- cell: TRELLIS_DPR16X4
  style: distributed
  cost: 6
  delay: 0.3
  ports:
    - { clock: WCK, falling: { parameters: { WCKMUX: INV } }, address: WAD, writeEnable: WRE, writeData: DI }
    - { address: RAD, readData: DO, asynchronousRead: true }
  init: [{ parameters: INITVAL }]
  shapes: [{ depth: 16, width: 4 }]

# In the wide shapes, the address pins that are left over enable the bytes.
# Contents are rows of 18 bits, each padded to 20; the narrow shapes skip every ninth bit.
- &block
  cell: DP16KD
  style: block
  cost: 128
  delay: 5.6
  parameters: { GSR: ENABLED }
  ties: { CSA<0..2>: 0, CSB<0..2>: 0, RSTA: 0, RSTB: 0, OCEA: 1, OCEB: 1 }
  ports:
    - clock: CLKA
      falling: { parameters: { CLKAMUX: INV } }
      address: ADA<0..13>
      enable: CEA
      writeEnable: WEA
      laneEnables: ADA<0..1>
      writeData: DIA<0..17>
      readData: DOA<0..17>
      duringWrite:
        old: { parameters: { WRITEMODE_A: READBEFOREWRITE } }
        new: { parameters: { WRITEMODE_A: WRITETHROUGH } }
        held: { parameters: { WRITEMODE_A: NORMAL } }
    - clock: CLKB
      falling: { parameters: { CLKBMUX: INV } }
      address: ADB<0..13>
      enable: CEB
      writeEnable: WEB
      laneEnables: ADB<0..1>
      writeData: DIB<0..17>
      readData: DOB<0..17>
      duringWrite:
        old: { parameters: { WRITEMODE_B: READBEFOREWRITE } }
        new: { parameters: { WRITEMODE_B: WRITETHROUGH } }
        held: { parameters: { WRITEMODE_B: NORMAL } }
  init: [{ parameters: INITVAL_<00..3F> }]
  shapes:
    - depth: 16384
      width: 1
      addressBits: <0..13>
      initStrides: [1, 2, 4, 9, 20]
      parameters: { DATA_WIDTH_A: 1, DATA_WIDTH_B: 1 }
    - depth: 8192
      width: 2
      addressBits: <1..13>
      initStrides: [2, 4, 9, 20]
      parameters: { DATA_WIDTH_A: 2, DATA_WIDTH_B: 2 }
    - depth: 4096
      width: 4
      addressBits: <2..13>
      initStrides: [4, 9, 20]
      parameters: { DATA_WIDTH_A: 4, DATA_WIDTH_B: 4 }
    - depth: 2048
      width: 9
      addressBits: <3..13>
      initStrides: [9, 20]
      parameters: { DATA_WIDTH_A: 9, DATA_WIDTH_B: 9 }
    - depth: 1024
      width: 18
      lanes: 2
      addressBits: <4..13>
      initStrides: [20]
      parameters: { DATA_WIDTH_A: 18, DATA_WIDTH_B: 18 }

- <<: *block
  ports:
    - clock: CLKA
      falling: { parameters: { CLKAMUX: INV } }
      address: ADA<0..13>
      writeEnable: CEA
      laneEnables: ADA<0..3>
      writeData: [DIA<0..17>, DIB<0..17>]
    - clock: CLKB
      falling: { parameters: { CLKBMUX: INV } }
      address: ADB<0..13>
      enable: CEB
      readData: [DOA<0..17>, DOB<0..17>]
  shapes:
    - depth: 512
      width: 36
      lanes: 4
      addressBits: <5..13>
      initStrides: 40
      initOffsets: [<0..17>, <20..37>]
      parameters: { DATA_WIDTH_A: 36, DATA_WIDTH_B: 36 }
      ties: { WEA: 1, WEB: 0, OCEA: 0 }
