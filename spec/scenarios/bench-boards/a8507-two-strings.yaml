# yaml-language-server: $schema=../../schemas/board.json
version: 1
extends: a8507-example
title: 2 strings of 12 LEDs, each on three sinks
source: A8507 datasheet, Figure 16
strings: [{pins: [1, 2, 3]}, {pins: [4, 5, 6]}]
leds: {series: 12, at: 240 mA, rd: 1 Ω}
parts: {ROVP: 36k}
