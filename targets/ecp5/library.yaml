version: 1
description: Lattice ECP5
vhdlLibraries: [ecp5u, ecp5um]

delays: { wire: 0.6, setup: 0.05, clockToOutput: 0.52 }

lut:
  size: 4
  delay: 0.24
  cells:
    - { cell: LUT4, inputs: [A, B, C, D], output: Z, table: INIT }
  muxes:
    - { cell: PFUMX, pins: { select: C0, whenFalse: BLUT, whenTrue: ALUT, output: Z }, delay: 0.17 }
    - { cell: L6MUX21, pins: { select: SD, whenFalse: D0, whenTrue: D1, output: Z }, delay: 0.24 }

carry:
  cell: CCU2C
  bits: 2
  pins: { a: [A0, A1], b: [B0, B1], sum: [S0, S1], carryIn: CIN, carryOut: COUT }
  parameters: { INIT0: 16'h96AA, INIT1: 16'h96AA, INJECT1_0: 'NO', INJECT1_1: 'NO' }
  ties: { C0: 0, C1: 0, D0: 1, D1: 1 }
  subtract: { ties: { C0: 1, C1: 1 } }
  delays: { operand: 0.45, carry: 0.07, sum: 0.4 }

# One cell in several modes. It powers up at the value that its reset gives.
flipFlops:
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, syncReset: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: '1', SRMODE: LSR_OVER_CE, REGSET: RESET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 0
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, syncSet: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: '1', SRMODE: LSR_OVER_CE, REGSET: SET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 1
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, asyncReset: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: '1', SRMODE: ASYNC, REGSET: RESET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 0
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, asyncSet: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: '1', SRMODE: ASYNC, REGSET: SET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 1
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, enable: CE, syncReset: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: CE, SRMODE: LSR_OVER_CE, REGSET: RESET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 0
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, enable: CE, syncSet: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: CE, SRMODE: LSR_OVER_CE, REGSET: SET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 1
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, enable: CE, asyncReset: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: CE, SRMODE: ASYNC, REGSET: RESET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 0
  - cell: TRELLIS_FF
    pins: { clock: CLK, data: DI, output: Q, enable: CE, asyncSet: LSR }
    parameters: { GSR: ENABLED, CLKMUX: CLK, CEMUX: CE, SRMODE: ASYNC, REGSET: SET }
    falling: { parameters: { CLKMUX: INV } }
    powerUp: 1

# nextpnr buffers plain pins and clocks itself.
io:
  bidirectional:
    cell: TRELLIS_IO
    pins: { pad: B, data: I, enable: T, received: O }
    activeLow: [enable]
    parameters: { DIR: BIDIR }

memories: memories.yaml
multipliers: multipliers.yaml
primitives: primitives.yaml
devices: devices.yaml
