# yaml-language-server: $schema=../../schemas/board.json
version: 1
extends: a8500-example
title: 2 strings of 8 LEDs, each on four sinks
source: A8500 datasheet, Figure 15
strings: [{pins: [1, 2, 3, 4]}, {pins: [5, 6, 7, 8]}]
leds: {series: 8, at: 100 mA, rd: 2 Ω}
parts: {RISET: 10.5k}
assumed:
  RISET: the nearest standard value for 25 mA or less in each sink
