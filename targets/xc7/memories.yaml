# Costs are in LUTs.

# Three of the four LUTs hold data and share a read address; the fourth takes the write address.
- cell: RAM32M
  style: distributed
  cost: 6
  delay: 0.6
  ties: { DID: 0 }
  ports:
    - clock: WCLK
      falling: &inverted { parameters: { IS_WCLK_INVERTED: 1'b1 } }
      address: ADDRD
      writeEnable: WE
      writeData: [DIA, DIB, DIC]
    - &three-reads { address: [ADDRA, ADDRB, ADDRC], readData: [DOA, DOB, DOC], asynchronousRead: true }
  init: [{ parameters: INIT_A, bits: [0, 1] }, { parameters: INIT_B, bits: [2, 3] }, { parameters: INIT_C, bits: [4, 5] }]
  shapes: [{ depth: 32, width: 6 }]

- cell: RAM64M
  style: distributed
  cost: 6
  delay: 0.6
  ties: { DID: 0 }
  ports:
    - { clock: WCLK, falling: *inverted, address: ADDRD, writeEnable: WE, writeData: [DIA, DIB, DIC] }
    - *three-reads
  init: [{ parameters: INIT_A, bits: 0 }, { parameters: INIT_B, bits: 1 }, { parameters: INIT_C, bits: 2 }]
  shapes: [{ depth: 64, width: 3 }]

- cell: RAM32X1D
  style: distributed
  cost: 3
  delay: 0.6
  ports:
    - clock: WCLK
      falling: *inverted
      address: A<0..4>
      writeEnable: WE
      writeData: D
      readData: SPO
      asynchronousRead: true
    - { address: DPRA<0..4>, readData: DPO, asynchronousRead: true }
  init: [{ parameters: INIT }]
  shapes: [{ depth: 32, width: 1 }]

- cell: RAM64X1D
  style: distributed
  cost: 3
  delay: 0.6
  ports:
    - clock: WCLK
      falling: *inverted
      address: A<0..5>
      writeEnable: WE
      writeData: D
      readData: SPO
      asynchronousRead: true
    - { address: DPRA<0..5>, readData: DPO, asynchronousRead: true }
  init: [{ parameters: INIT }]
  shapes: [{ depth: 64, width: 1 }]

- cell: RAM128X1D
  style: distributed
  cost: 6
  delay: 0.6
  ports:
    - clock: WCLK
      falling: *inverted
      address: A
      writeEnable: WE
      writeData: D
      readData: SPO
      asynchronousRead: true
    - { address: DPRA, readData: DPO, asynchronousRead: true }
  init: [{ parameters: INIT }]
  shapes: [{ depth: 128, width: 1 }]

- cell: RAM256X1S
  style: distributed
  cost: 6
  delay: 0.6
  ports:
    - clock: WCLK
      falling: *inverted
      address: A
      writeEnable: WE
      writeData: D
      readData: O
      asynchronousRead: true
  init: [{ parameters: INIT }]
  shapes: [{ depth: 256, width: 1 }]

# While a port is READ_FIRST, the other port too reads the old word. Every ninth bit is a parity pin.
- cell: RAMB18E1
  style: block
  cost: 64
  delay: 2.45
  otherPortsRead: old
  parameters: { RAM_MODE: TDP, WRITE_MODE_A: READ_FIRST, WRITE_MODE_B: READ_FIRST }
  ties: &unregistered { RSTRAMARSTRAM: 0, RSTRAMB: 0, RSTREGARSTREG: 0, RSTREGB: 0, REGCEAREGCE: 0, REGCEB: 0 }
  ports:
    - clock: CLKARDCLK
      falling: { parameters: { IS_CLKARDCLK_INVERTED: 1'b1 } }
      address: ADDRARDADDR
      enable: ENARDEN
      writeEnable: WEA
      laneEnables: WEA
      writeData: [DIADI.<0..7>, DIPADIP.0, DIADI.<8..15>, DIPADIP.1]
      readData: [DOADO.<0..7>, DOPADOP.0, DOADO.<8..15>, DOPADOP.1]
      duringWrite: &modes-a
        old: {}
        new: { parameters: { WRITE_MODE_A: WRITE_FIRST } }
        held: { parameters: { WRITE_MODE_A: NO_CHANGE } }
    - clock: CLKBWRCLK
      falling: { parameters: { IS_CLKBWRCLK_INVERTED: 1'b1 } }
      address: ADDRBWRADDR
      enable: ENBWREN
      writeEnable: WEBWE
      laneEnables: WEBWE
      writeData: [DIBDI.<0..7>, DIPBDIP.0, DIBDI.<8..15>, DIPBDIP.1]
      readData: [DOBDO.<0..7>, DOPBDOP.0, DOBDO.<8..15>, DOPBDOP.1]
      duringWrite: &modes-b
        old: {}
        new: { parameters: { WRITE_MODE_B: WRITE_FIRST } }
        held: { parameters: { WRITE_MODE_B: NO_CHANGE } }
  init:
    - { parameters: INIT_<00..3F>, bits: [<0..7>, <9..16>] }
    - { parameters: INITP_<00..07>, bits: [8, 17] }
  shapes:
    - depth: 16384
      width: 1
      addressBits: <0..13>
      parameters: { READ_WIDTH_A: 1, WRITE_WIDTH_A: 1, READ_WIDTH_B: 1, WRITE_WIDTH_B: 1 }
    - depth: 8192
      width: 2
      addressBits: <1..13>
      parameters: { READ_WIDTH_A: 2, WRITE_WIDTH_A: 2, READ_WIDTH_B: 2, WRITE_WIDTH_B: 2 }
    - depth: 4096
      width: 4
      addressBits: <2..13>
      parameters: { READ_WIDTH_A: 4, WRITE_WIDTH_A: 4, READ_WIDTH_B: 4, WRITE_WIDTH_B: 4 }
    - depth: 2048
      width: 9
      addressBits: <3..13>
      parameters: { READ_WIDTH_A: 9, WRITE_WIDTH_A: 9, READ_WIDTH_B: 9, WRITE_WIDTH_B: 9 }
    - depth: 1024
      width: 18
      lanes: 2
      addressBits: <4..13>
      parameters: { READ_WIDTH_A: 18, WRITE_WIDTH_A: 18, READ_WIDTH_B: 18, WRITE_WIDTH_B: 18 }

- cell: RAMB18E1
  style: block
  cost: 64
  delay: 2.45
  otherPortsRead: old
  parameters: { RAM_MODE: SDP, WRITE_MODE_A: READ_FIRST, WRITE_MODE_B: READ_FIRST }
  ties: { <<: *unregistered, WEA: 0 }
  ports:
    - clock: CLKBWRCLK
      falling: { parameters: { IS_CLKBWRCLK_INVERTED: 1'b1 } }
      address: ADDRBWRADDR
      writeEnable: ENBWREN
      laneEnables: WEBWE
      writeData:
        [DIADI.<0..7>, DIPADIP.0, DIADI.<8..15>, DIPADIP.1, DIBDI.<0..7>, DIPBDIP.0, DIBDI.<8..15>, DIPBDIP.1]
    - clock: CLKARDCLK
      falling: { parameters: { IS_CLKARDCLK_INVERTED: 1'b1 } }
      address: ADDRARDADDR
      enable: ENARDEN
      readData:
        [DOADO.<0..7>, DOPADOP.0, DOADO.<8..15>, DOPADOP.1, DOBDO.<0..7>, DOPBDOP.0, DOBDO.<8..15>, DOPBDOP.1]
  init:
    - { parameters: INIT_<00..3F>, bits: [<0..7>, <9..16>, <18..25>, <27..34>] }
    - { parameters: INITP_<00..07>, bits: [8, 17, 26, 35] }
  shapes:
    - depth: 512
      width: 36
      lanes: 4
      addressBits: <5..13>
      parameters: { READ_WIDTH_A: 36, WRITE_WIDTH_B: 36 }

# The top address pin is for cascades, and otherwise high.
- cell: RAMB36E1
  style: block
  cost: 127
  delay: 2.45
  otherPortsRead: old
  parameters: { RAM_MODE: TDP, WRITE_MODE_A: READ_FIRST, WRITE_MODE_B: READ_FIRST }
  ties: { <<: *unregistered, ADDRARDADDR: 0x8000, ADDRBWRADDR: 0x8000 }
  ports:
    - clock: CLKARDCLK
      falling: { parameters: { IS_CLKARDCLK_INVERTED: 1'b1 } }
      address: ADDRARDADDR.<0..14>
      enable: ENARDEN
      writeEnable: WEA
      laneEnables: WEA
      writeData:
        [DIADI.<0..7>, DIPADIP.0, DIADI.<8..15>, DIPADIP.1, DIADI.<16..23>, DIPADIP.2, DIADI.<24..31>, DIPADIP.3]
      readData:
        [DOADO.<0..7>, DOPADOP.0, DOADO.<8..15>, DOPADOP.1, DOADO.<16..23>, DOPADOP.2, DOADO.<24..31>, DOPADOP.3]
      duringWrite: *modes-a
    - clock: CLKBWRCLK
      falling: { parameters: { IS_CLKBWRCLK_INVERTED: 1'b1 } }
      address: ADDRBWRADDR.<0..14>
      enable: ENBWREN
      writeEnable: WEBWE
      laneEnables: WEBWE
      writeData:
        [DIBDI.<0..7>, DIPBDIP.0, DIBDI.<8..15>, DIPBDIP.1, DIBDI.<16..23>, DIPBDIP.2, DIBDI.<24..31>, DIPBDIP.3]
      readData:
        [DOBDO.<0..7>, DOPBDOP.0, DOBDO.<8..15>, DOPBDOP.1, DOBDO.<16..23>, DOPBDOP.2, DOBDO.<24..31>, DOPBDOP.3]
      duringWrite: *modes-b
  init:
    - { parameters: INIT_<00..7F>, bits: [<0..7>, <9..16>, <18..25>, <27..34>] }
    - { parameters: INITP_<00..0F>, bits: [8, 17, 26, 35] }
  shapes:
    - depth: 32768
      width: 1
      addressBits: <0..14>
      parameters: { READ_WIDTH_A: 1, WRITE_WIDTH_A: 1, READ_WIDTH_B: 1, WRITE_WIDTH_B: 1 }
    - depth: 16384
      width: 2
      addressBits: <1..14>
      parameters: { READ_WIDTH_A: 2, WRITE_WIDTH_A: 2, READ_WIDTH_B: 2, WRITE_WIDTH_B: 2 }
    - depth: 8192
      width: 4
      addressBits: <2..14>
      parameters: { READ_WIDTH_A: 4, WRITE_WIDTH_A: 4, READ_WIDTH_B: 4, WRITE_WIDTH_B: 4 }
    - depth: 4096
      width: 9
      addressBits: <3..14>
      parameters: { READ_WIDTH_A: 9, WRITE_WIDTH_A: 9, READ_WIDTH_B: 9, WRITE_WIDTH_B: 9 }
    - depth: 2048
      width: 18
      lanes: 2
      addressBits: <4..14>
      parameters: { READ_WIDTH_A: 18, WRITE_WIDTH_A: 18, READ_WIDTH_B: 18, WRITE_WIDTH_B: 18 }
    - depth: 1024
      width: 36
      lanes: 4
      addressBits: <5..14>
      parameters: { READ_WIDTH_A: 36, WRITE_WIDTH_A: 36, READ_WIDTH_B: 36, WRITE_WIDTH_B: 36 }

- cell: RAMB36E1
  style: block
  cost: 127
  delay: 2.45
  otherPortsRead: old
  parameters: { RAM_MODE: SDP, WRITE_MODE_A: READ_FIRST, WRITE_MODE_B: READ_FIRST }
  ties: { <<: *unregistered, WEA: 0, ADDRARDADDR: 0x8000, ADDRBWRADDR: 0x8000 }
  ports:
    - clock: CLKBWRCLK
      falling: { parameters: { IS_CLKBWRCLK_INVERTED: 1'b1 } }
      address: ADDRBWRADDR.<0..14>
      writeEnable: ENBWREN
      laneEnables: WEBWE
      writeData:
        [DIADI.<0..7>, DIPADIP.0, DIADI.<8..15>, DIPADIP.1, DIADI.<16..23>, DIPADIP.2, DIADI.<24..31>, DIPADIP.3,
         DIBDI.<0..7>, DIPBDIP.0, DIBDI.<8..15>, DIPBDIP.1, DIBDI.<16..23>, DIPBDIP.2, DIBDI.<24..31>, DIPBDIP.3]
    - clock: CLKARDCLK
      falling: { parameters: { IS_CLKARDCLK_INVERTED: 1'b1 } }
      address: ADDRARDADDR.<0..14>
      enable: ENARDEN
      readData:
        [DOADO.<0..7>, DOPADOP.0, DOADO.<8..15>, DOPADOP.1, DOADO.<16..23>, DOPADOP.2, DOADO.<24..31>, DOPADOP.3,
         DOBDO.<0..7>, DOPBDOP.0, DOBDO.<8..15>, DOPBDOP.1, DOBDO.<16..23>, DOPBDOP.2, DOBDO.<24..31>, DOPBDOP.3]
  init:
    - { parameters: INIT_<00..7F>, bits: [<0..7>, <9..16>, <18..25>, <27..34>, <36..43>, <45..52>, <54..61>, <63..70>] }
    - { parameters: INITP_<00..0F>, bits: [8, 17, 26, 35, 44, 53, 62, 71] }
  shapes:
    - depth: 512
      width: 72
      lanes: 8
      addressBits: <6..14>
      parameters: { READ_WIDTH_A: 72, WRITE_WIDTH_B: 72 }
