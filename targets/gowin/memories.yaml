# Costs are in LUTs.
- cell: RAM16SDP4
  style: distributed
  cost: 6
  delay: 0.9
  ports:
    - { clock: CLK, address: WAD, writeEnable: WRE, writeData: DI }
    - { address: RAD, readData: DO, asynchronousRead: true }
  init:
    - { parameters: INIT_0, bits: 0 }
    - { parameters: INIT_1, bits: 1 }
    - { parameters: INIT_2, bits: 2 }
    - { parameters: INIT_3, bits: 3 }
  shapes: [{ depth: 16, width: 4 }]

# In the wide shapes, the address pins that are left over enable the bytes.
- &semi-dual-port
  cell: SDPB
  style: block
  cost: 128
  delay: 3.5
  ties: { BLKSELA: 0, BLKSELB: 0, RESETA: 0, RESETB: 0, OCE: 1 }
  ports:
    - { clock: CLKA, address: ADA, writeEnable: CEA, laneEnables: ADA.<0..3>, writeData: DI }
    - { clock: CLKB, address: ADB, enable: CEB, readData: DO }
  init: [{ parameters: INIT_RAM_<00..3F> }]
  shapes:
    - { depth: 16384, width: 1, addressBits: <0..13>, parameters: { BIT_WIDTH_0: 1, BIT_WIDTH_1: 1 } }
    - { depth: 8192, width: 2, addressBits: <1..13>, parameters: { BIT_WIDTH_0: 2, BIT_WIDTH_1: 2 } }
    - { depth: 4096, width: 4, addressBits: <2..13>, parameters: { BIT_WIDTH_0: 4, BIT_WIDTH_1: 4 } }
    - { depth: 2048, width: 8, addressBits: <3..13>, parameters: { BIT_WIDTH_0: 8, BIT_WIDTH_1: 8 } }
    - { depth: 1024, width: 16, lanes: 2, addressBits: <4..13>, parameters: { BIT_WIDTH_0: 16, BIT_WIDTH_1: 16 } }
    - { depth: 512, width: 32, lanes: 4, addressBits: <5..13>, parameters: { BIT_WIDTH_0: 32, BIT_WIDTH_1: 32 } }

- <<: *semi-dual-port
  cell: SDPX9B
  shapes:
    - { depth: 2048, width: 9, addressBits: <3..13>, parameters: { BIT_WIDTH_0: 9, BIT_WIDTH_1: 9 } }
    - { depth: 1024, width: 18, lanes: 2, addressBits: <4..13>, parameters: { BIT_WIDTH_0: 18, BIT_WIDTH_1: 18 } }
    - { depth: 512, width: 36, lanes: 4, addressBits: <5..13>, parameters: { BIT_WIDTH_0: 36, BIT_WIDTH_1: 36 } }

- &single-port
  cell: SP
  style: block
  cost: 128
  delay: 3.5
  ties: { BLKSEL: 0, RESET: 0, OCE: 1 }
  ports:
    - clock: CLK
      address: AD
      enable: CE
      writeEnable: WRE
      laneEnables: AD.<0..3>
      writeData: DI
      readData: DO
      duringWrite:
        held: { parameters: { WRITE_MODE: 2'b00 } }
        new: { parameters: { WRITE_MODE: 2'b01 } }
        old: { parameters: { WRITE_MODE: 2'b10 } }
  init: [{ parameters: INIT_RAM_<00..3F> }]
  shapes:
    - { depth: 16384, width: 1, addressBits: <0..13>, parameters: { BIT_WIDTH: 1 } }
    - { depth: 8192, width: 2, addressBits: <1..13>, parameters: { BIT_WIDTH: 2 } }
    - { depth: 4096, width: 4, addressBits: <2..13>, parameters: { BIT_WIDTH: 4 } }
    - { depth: 2048, width: 8, addressBits: <3..13>, parameters: { BIT_WIDTH: 8 } }
    - { depth: 1024, width: 16, lanes: 2, addressBits: <4..13>, parameters: { BIT_WIDTH: 16 } }
    - { depth: 512, width: 32, lanes: 4, addressBits: <5..13>, parameters: { BIT_WIDTH: 32 } }

- <<: *single-port
  cell: SPX9
  shapes:
    - { depth: 2048, width: 9, addressBits: <3..13>, parameters: { BIT_WIDTH: 9 } }
    - { depth: 1024, width: 18, lanes: 2, addressBits: <4..13>, parameters: { BIT_WIDTH: 18 } }
    - { depth: 512, width: 36, lanes: 4, addressBits: <5..13>, parameters: { BIT_WIDTH: 36 } }

- &dual-port
  cell: DPB
  style: block
  cost: 128
  delay: 3.5
  ties: { BLKSELA: 0, BLKSELB: 0, RESETA: 0, RESETB: 0, OCEA: 1, OCEB: 1 }
  ports:
    - clock: CLKA
      address: ADA
      enable: CEA
      writeEnable: WREA
      laneEnables: ADA.<0..1>
      writeData: DIA
      readData: DOA
      duringWrite:
        held: { parameters: { WRITE_MODE0: 2'b00 } }
        new: { parameters: { WRITE_MODE0: 2'b01 } }
    - clock: CLKB
      address: ADB
      enable: CEB
      writeEnable: WREB
      laneEnables: ADB.<0..1>
      writeData: DIB
      readData: DOB
      duringWrite:
        held: { parameters: { WRITE_MODE1: 2'b00 } }
        new: { parameters: { WRITE_MODE1: 2'b01 } }
  init: [{ parameters: INIT_RAM_<00..3F> }]
  shapes:
    - { depth: 16384, width: 1, addressBits: <0..13>, parameters: { BIT_WIDTH_0: 1, BIT_WIDTH_1: 1 } }
    - { depth: 8192, width: 2, addressBits: <1..13>, parameters: { BIT_WIDTH_0: 2, BIT_WIDTH_1: 2 } }
    - { depth: 4096, width: 4, addressBits: <2..13>, parameters: { BIT_WIDTH_0: 4, BIT_WIDTH_1: 4 } }
    - { depth: 2048, width: 8, addressBits: <3..13>, parameters: { BIT_WIDTH_0: 8, BIT_WIDTH_1: 8 } }
    - { depth: 1024, width: 16, lanes: 2, addressBits: <4..13>, parameters: { BIT_WIDTH_0: 16, BIT_WIDTH_1: 16 } }

- <<: *dual-port
  cell: DPX9B
  shapes:
    - { depth: 2048, width: 9, addressBits: <3..13>, parameters: { BIT_WIDTH_0: 9, BIT_WIDTH_1: 9 } }
    - { depth: 1024, width: 18, lanes: 2, addressBits: <4..13>, parameters: { BIT_WIDTH_0: 18, BIT_WIDTH_1: 18 } }
