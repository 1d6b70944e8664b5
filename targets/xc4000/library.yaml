version: 1
description: Xilinx XC4000E, with three-state buffers inside the chip

# For speed grade -3.
delays: { wire: 2.5, setup: 3, clockToOutput: 2.8 }

# A function generator with fixed contents.
lut:
  size: 4
  delay: 2
  cells:
    - { cell: ROM16X1, inputs: A<0..3>, output: O, table: INIT }

flipFlops:
  - cell: FDCE
    pins: { clock: C, data: D, output: Q, enable: CE, asyncReset: CLR }
    powerUp: 0
  - cell: FDPE
    pins: { clock: C, data: D, output: Q, enable: CE, asyncSet: PRE }
    powerUp: 1

io:
  input: { cell: IBUF, pins: { input: I, output: O } }
  output: { cell: OBUF, pins: { input: I, output: O } }
  clock: { cell: BUFG, pins: { input: I, output: O }, most: 8 }
  threeState: { cell: OBUFT, pins: { data: I, enable: T, output: O }, activeLow: [enable] }
  bidirectional: { cell: IOBUF, pins: { pad: IO, data: I, enable: T, received: O }, activeLow: [enable] }
  internalThreeState: { cell: BUFT, pins: { data: I, enable: T, output: O }, activeLow: [enable] }

memories:
  - cell: RAM16X1D
    style: distributed
    cost: 2
    ports:
      - { clock: WCLK, address: A<0..3>, writeEnable: WE, writeData: D, readData: SPO, asynchronousRead: true }
      - { address: DPRA<0..3>, readData: DPO, asynchronousRead: true }
    init: [{ parameters: INIT }]
    shapes: [{ depth: 16, width: 1 }]
  - cell: RAM32X1S
    style: distributed
    cost: 2
    ports:
      - { clock: WCLK, address: A<0..4>, writeEnable: WE, writeData: D, readData: O, asynchronousRead: true }
    init: [{ parameters: INIT }]
    shapes: [{ depth: 32, width: 1 }]

primitives: primitives.yaml

devices:
  resources:
    function generators: { ROM16X1: 1, RAM16X1D: 2, RAM32X1S: 2 }
    flip-flops: { FDCE: 1, FDPE: 1 }
    three-state buffers: { BUFT: 1 }
  parts:
    xc4003e: { function generators: 200, flip-flops: 200, three-state buffers: 240 }
    xc4005e: { function generators: 392, flip-flops: 392, three-state buffers: 448 }
    xc4010e: { function generators: 800, flip-flops: 800, three-state buffers: 880 }
    xc4025e: { function generators: 2048, flip-flops: 2048, three-state buffers: 2176 }
