# yaml-language-server: $schema=../../schemas/board.json
version: 1
extends: a8504-example
title: 2 strings of 8 LEDs, each on four sinks
source: A8504 datasheet, Figure 11
strings: [{pins: [1, 2, 3, 4]}, {pins: [5, 6, 7, 8]}]
leds: {at: 160 mA, rd: 1.5 Ω}
straps: {SEL2: 1}
