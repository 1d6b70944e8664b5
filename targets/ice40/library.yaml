version: 1
description: Lattice iCE40 HX, LP and UltraPlus
vhdlLibraries: [ice, ice40up, sb_ice40_components_syn]

# For the HX series.
delays: { wire: 0.75, setup: 0.1, clockToOutput: 0.54 }

lut:
  size: 4
  delay: 0.4
  cells:
    - { cell: SB_LUT4, inputs: I<0..3>, output: O, table: LUT_INIT }

carry:
  cell: SB_CARRY
  pins: { a: I0, b: I1, carryIn: CI, carryOut: CO }
  sumLut: { a: I1, b: I2, carryIn: I3 }
  delays: { operand: 0.26, carry: 0.15 }

flipFlops:
  - cell: SB_DFF
    pins: { clock: C, data: D, output: Q }
    falling: { cell: SB_DFFN }
    powerUp: 0
  - cell: SB_DFFE
    pins: { clock: C, data: D, output: Q, enable: E }
    falling: { cell: SB_DFFNE }
    powerUp: 0
  - cell: SB_DFFSR
    pins: { clock: C, data: D, output: Q, syncReset: R }
    falling: { cell: SB_DFFNSR }
    powerUp: 0
  - cell: SB_DFFSS
    pins: { clock: C, data: D, output: Q, syncSet: S }
    falling: { cell: SB_DFFNSS }
    powerUp: 0
  - cell: SB_DFFR
    pins: { clock: C, data: D, output: Q, asyncReset: R }
    falling: { cell: SB_DFFNR }
    powerUp: 0
  - cell: SB_DFFS
    pins: { clock: C, data: D, output: Q, asyncSet: S }
    falling: { cell: SB_DFFNS }
    powerUp: 0
  - cell: SB_DFFESR
    pins: { clock: C, data: D, output: Q, enable: E, syncReset: R }
    falling: { cell: SB_DFFNESR }
    powerUp: 0
    enableGatesReset: true
  - cell: SB_DFFESS
    pins: { clock: C, data: D, output: Q, enable: E, syncSet: S }
    falling: { cell: SB_DFFNESS }
    powerUp: 0
    enableGatesReset: true
  - cell: SB_DFFER
    pins: { clock: C, data: D, output: Q, enable: E, asyncReset: R }
    falling: { cell: SB_DFFNER }
    powerUp: 0
  - cell: SB_DFFES
    pins: { clock: C, data: D, output: Q, enable: E, asyncSet: S }
    falling: { cell: SB_DFFNES }
    powerUp: 0

# nextpnr buffers plain pins and clocks itself.
io:
  bidirectional:
    cell: SB_IO
    pins: { pad: PACKAGE_PIN, data: D_OUT_0, enable: OUTPUT_ENABLE, received: D_IN_0 }
    parameters: { PIN_TYPE: 6'b101001 }

memories: memories.yaml
primitives: primitives.yaml
multipliers: multipliers.yaml
devices: devices.yaml
