version: 1
board: ex300-demo
title: 3 strings of 3 LEDs on a 12 V rail
chip: ex300.yaml
stage: linear
strings: 3
leds: {series: 3, vf: 3 V, at: 60 mA, rd: 2 Ω}
nominal: {VCC: 12 V, DATA: 1}
