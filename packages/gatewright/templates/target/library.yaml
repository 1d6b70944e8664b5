# yaml-language-server: $schema=node_modules/gatewright/packages/cell-library/library.schema.json
# Gatewright's docs/writing-a-target.md lists every key, with those for carry chains, RAMs, multipliers and devices.
version: 1
description: __NAME__

lut:
  size: 4
  cells:
    - { cell: LUT, inputs: I<0..3>, output: O, table: INIT }

# A register that fits none of these is built from them and from LUTs.
flipFlops:
  - cell: DFF_SYNC
    pins: { clock: CLK, data: D, output: Q, enable: EN, syncReset: RST }
    falling: { cell: DFF_SYNC_N }
    powerUp: 0
  - cell: DFF_ASYNC
    pins: { clock: CLK, data: D, output: Q, enable: EN, asyncReset: CLR }
    falling: { cell: DFF_ASYNC_N }
    powerUp: 0

io:
  bidirectional:
    cell: IO_BUFFER
    pins: { pad: PAD, data: D, enable: OE, received: Q }
