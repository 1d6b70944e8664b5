sources: [isa.vhd, core.vhd, cpu.vhd]
top: cpu
target: ice40
outputs: [build/cpu.json, build/cpu.vhd]
