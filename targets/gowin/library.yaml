version: 1
description: Gowin LittleBee (GW1N) and Arora (GW2A)
vhdlLibraries: [gw1n, gw2a]

delays: { wire: 0.8, setup: 0.4, clockToOutput: 0.46 }

lut:
  size: 4
  delay: 0.9
  cells:
    - { cell: LUT1, inputs: I0, output: F, table: INIT }
    - { cell: LUT2, inputs: I<0..1>, output: F, table: INIT }
    - { cell: LUT3, inputs: I<0..2>, output: F, table: INIT }
    - { cell: LUT4, inputs: I<0..3>, output: F, table: INIT }
  muxes:
    - { cell: MUX2_LUT5, pins: { select: S0, whenFalse: I0, whenTrue: I1, output: O }, delay: 0.16 }
    - { cell: MUX2_LUT6, pins: { select: S0, whenFalse: I0, whenTrue: I1, output: O }, delay: 0.16 }
    - { cell: MUX2_LUT7, pins: { select: S0, whenFalse: I0, whenTrue: I1, output: O }, delay: 0.16 }
    - { cell: MUX2_LUT8, pins: { select: S0, whenFalse: I0, whenTrue: I1, output: O }, delay: 0.16 }

carry:
  cell: ALU
  pins: { a: I0, b: I1, sum: SUM, carryIn: CIN, carryOut: COUT }
  parameters: { ALU_MODE: 2 }
  ties: { I3: 1 }
  subtract: { ties: { I3: 0 } }
  delays: { operand: 1, carry: 0.06, sum: 0.5 }

# A register with a set or a reset powers up at the value that it gives.
flipFlops:
  - cell: DFF
    pins: { clock: CLK, data: D, output: Q }
    falling: { cell: DFFN }
    powerUp: 0
  - cell: DFFE
    pins: { clock: CLK, data: D, output: Q, enable: CE }
    falling: { cell: DFFNE }
    powerUp: 0
  - cell: DFFR
    pins: { clock: CLK, data: D, output: Q, syncReset: RESET }
    falling: { cell: DFFNR }
    powerUp: 0
  - cell: DFFRE
    pins: { clock: CLK, data: D, output: Q, enable: CE, syncReset: RESET }
    falling: { cell: DFFNRE }
    powerUp: 0
  - cell: DFFS
    pins: { clock: CLK, data: D, output: Q, syncSet: SET }
    falling: { cell: DFFNS }
    powerUp: 1
  - cell: DFFSE
    pins: { clock: CLK, data: D, output: Q, enable: CE, syncSet: SET }
    falling: { cell: DFFNSE }
    powerUp: 1
  - cell: DFFC
    pins: { clock: CLK, data: D, output: Q, asyncReset: CLEAR }
    falling: { cell: DFFNC }
    powerUp: 0
  - cell: DFFCE
    pins: { clock: CLK, data: D, output: Q, enable: CE, asyncReset: CLEAR }
    falling: { cell: DFFNCE }
    powerUp: 0
  - cell: DFFP
    pins: { clock: CLK, data: D, output: Q, asyncSet: PRESET }
    falling: { cell: DFFNP }
    powerUp: 1
  - cell: DFFPE
    pins: { clock: CLK, data: D, output: Q, enable: CE, asyncSet: PRESET }
    falling: { cell: DFFNPE }
    powerUp: 1

latches:
  - { cell: DL, pins: { enable: CLK, data: D, output: Q }, powerUp: 0 }
  - { cell: DLC, pins: { enable: CLK, data: D, output: Q, asyncReset: CLEAR }, powerUp: 0 }
  - cell: DLP
    pins: { enable: CLK, data: D, output: Q, asyncSet: PRESET }
    parameters: { INIT: 1'b1 }
    powerUp: 1

io:
  input: { cell: IBUF, pins: { input: I, output: O } }
  output: { cell: OBUF, pins: { input: I, output: O } }
  threeState: { cell: TBUF, pins: { data: I, enable: OEN, output: O }, activeLow: [enable] }
  bidirectional: { cell: IOBUF, pins: { pad: IO, data: I, enable: OEN, received: O }, activeLow: [enable] }

memories: memories.yaml
multipliers: multipliers.yaml
primitives: primitives.yaml
devices: devices.yaml
