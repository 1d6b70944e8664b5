version: 1
description: Six-input LUTs of no vendor, with registers and memories that any tool can infer

lut: { size: 6, delay: 1 }
