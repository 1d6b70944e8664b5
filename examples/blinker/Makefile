# `make` builds the bitstream for a Lattice iCEstick, and `make flash` loads it.
GATEWRIGHT ?= npx --no gatewright

build/blinker.bin: build/blinker.asc
	icepack $< $@

build/blinker.asc: build/blinker.json icestick.pcf
	nextpnr-ice40 --quiet --hx1k --package tq144 --freq 12 --pcf icestick.pcf --json $< --asc $@

# The depfile adds whatever else the run reads, such as further sources and memory contents.
build/blinker.json: blinker.vhd
	$(GATEWRIGHT) synth blinker.vhd --target ice40 --device hx1k -o $@ --depfile build/blinker.d

-include build/blinker.d

flash: build/blinker.bin
	iceprog $<

.PHONY: flash
.DELETE_ON_ERROR:
