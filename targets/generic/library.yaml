version: 1
description: Plain gates, with registers and memories that any tool can infer
hierarchy: keep

# A gate that names no cell is written as its function.
gates:
  - { function: '!A', inputs: [A], area: 1, delay: 0 }
  - { function: A & B, inputs: [A, B], area: 2 }
  - { function: A | B, inputs: [A, B], area: 2 }
  - { function: A ^ B, inputs: [A, B], area: 3 }
  - { function: 'S ? B : A', inputs: [A, B, S], area: 3 }
