sources: [uart.vhd, uart_rx.vhd, uart_tx.vhd]
top: uart
target: ice40
outputs: [build/uart.json, build/uart.vhd]
