version: 1
description: 'Xilinx 7 series: Artix, Kintex, Spartan, Virtex and Zynq'
vhdlLibraries: unisim

# For Artix-7, speed grade -1.
delays: { wire: 0.6, setup: 0.05, clockToOutput: 0.46 }

lut:
  size: 6
  delay: 0.12
  cells:
    - { cell: LUT1, inputs: I0, output: O, table: INIT }
    - { cell: LUT2, inputs: I<0..1>, output: O, table: INIT }
    - { cell: LUT3, inputs: I<0..2>, output: O, table: INIT }
    - { cell: LUT4, inputs: I<0..3>, output: O, table: INIT }
    - { cell: LUT5, inputs: I<0..4>, output: O, table: INIT }
    - { cell: LUT6, inputs: I<0..5>, output: O, table: INIT }
  muxes:
    - { cell: MUXF7, pins: { select: S, whenFalse: I0, whenTrue: I1, output: O }, delay: 0.22 }
    - { cell: MUXF8, pins: { select: S, whenFalse: I0, whenTrue: I1, output: O }, delay: 0.1 }

carry:
  cell: CARRY4
  bits: 4
  pins: { propagate: S, generate: DI, sum: O, carryIn: CI, carryStart: CYINIT, carryOut: CO }
  carryOutWidth: 4
  delays: { operand: 0.4, carry: 0.11, sum: 0.22 }

flipFlops:
  - cell: FDRE
    pins: { clock: C, data: D, output: Q, enable: CE, syncReset: R }
    falling: { parameters: { IS_C_INVERTED: 1'b1 } }
    powerUp: { parameter: INIT }
  - cell: FDSE
    pins: { clock: C, data: D, output: Q, enable: CE, syncSet: S }
    falling: { parameters: { IS_C_INVERTED: 1'b1 } }
    powerUp: { parameter: INIT }
  - cell: FDCE
    pins: { clock: C, data: D, output: Q, enable: CE, asyncReset: CLR }
    falling: { parameters: { IS_C_INVERTED: 1'b1 } }
    powerUp: { parameter: INIT }
  - cell: FDPE
    pins: { clock: C, data: D, output: Q, enable: CE, asyncSet: PRE }
    falling: { parameters: { IS_C_INVERTED: 1'b1 } }
    powerUp: { parameter: INIT }

latches:
  - cell: LDCE
    pins: { enable: G, data: D, output: Q, asyncReset: CLR }
    ties: { GE: 1 }
    powerUp: { parameter: INIT }
  - cell: LDPE
    pins: { enable: G, data: D, output: Q, asyncSet: PRE }
    ties: { GE: 1 }
    powerUp: { parameter: INIT }

shiftRegisters:
  - { cell: SRL16E, depth: 16, pins: { clock: CLK, data: D, enable: CE, address: A<0..3>, output: Q }, init: INIT }
  - { cell: SRLC32E, depth: 32, pins: { clock: CLK, data: D, enable: CE, address: A, output: Q }, init: INIT }

io:
  input: { cell: IBUF, pins: { input: I, output: O } }
  output: { cell: OBUF, pins: { input: I, output: O } }
  clock: { cell: BUFG, pins: { input: I, output: O }, most: 32 }
  threeState: { cell: OBUFT, pins: { data: I, enable: T, output: O }, activeLow: [enable] }
  bidirectional: { cell: IOBUF, pins: { pad: IO, data: I, enable: T, received: O }, activeLow: [enable] }

memories: memories.yaml
multipliers: multipliers.yaml
primitives: primitives.yaml
devices: devices.yaml
