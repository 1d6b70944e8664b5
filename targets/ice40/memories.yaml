# Costs are in LUTs. A read that meets a write to the same word is undefined, so it gets bypass logic.
- cell: SB_RAM40_4K
  style: block
  cost: 64
  delay: 2.25
  ties: { RE: 1, WE: 1 }
  ports:
    - clock: WCLK
      falling: { cell: SB_RAM40_4KNW, clock: WCLKN }
      address: WADDR
      writeEnable: WCLKE
      laneEnables: MASK
      activeLow: [laneEnables]
      writeData: WDATA
    - clock: RCLK
      falling: { cell: SB_RAM40_4KNR, clock: RCLKN }
      address: RADDR
      enable: RCLKE
      readData: RDATA
  allFalling: SB_RAM40_4KNRNW
  init: [{ parameters: INIT_<0..F> }]
  # The high address pins pick bits within a row of 16.
  shapes:
    - { depth: 256, width: 16, lanes: 16, addressBits: <0..7>, parameters: { READ_MODE: 0, WRITE_MODE: 0 } }
    - depth: 512
      width: 8
      parameters: { READ_MODE: 1, WRITE_MODE: 1 }
      addressBits: [8, <0..7>]
      dataBits: [0, 2, 4, 6, 8, 10, 12, 14]
      initStrides: [1, 16]
      initOffsets: [0, 2, 4, 6, 8, 10, 12, 14]
    - depth: 1024
      width: 4
      parameters: { READ_MODE: 2, WRITE_MODE: 2 }
      addressBits: [8, 9, <0..7>]
      dataBits: [1, 5, 9, 13]
      initStrides: [1, 2, 16]
      initOffsets: [0, 4, 8, 12]
    - depth: 2048
      width: 2
      parameters: { READ_MODE: 3, WRITE_MODE: 3 }
      addressBits: [8, 9, 10, <0..7>]
      dataBits: [3, 11]
      initStrides: [1, 2, 4, 16]
      initOffsets: [0, 8]

- cell: SB_SPRAM256KA
  style: huge
  cost: 2048
  delay: 1.85
  needsDevice: true
  ties: { STANDBY: 0, SLEEP: 0, POWEROFF: 1 }
  ports:
    - clock: CLOCK
      address: ADDRESS
      enable: CHIPSELECT
      writeEnable: WREN
      laneEnables: MASKWREN
      writeData: DATAIN
      readData: DATAOUT
  shapes:
    - { depth: 16384, width: 16, lanes: 4 }
