version: 1
board: ex200-demo
title: 2 strings of 7 LEDs at 100 mA
chip: ex200.yaml
stage: boost
strings: 2
leds: {series: 7, vf: 3.2 V, at: 100 mA, rd: 2 Ω}
parts: {RISET: 10k, L: 10u, COUT: 4.7u}
nominal: {VIN: 12 V, EN: 1}
design: {supply: 9 V .. 16 V, vf: 3 V .. 3.5 V}
