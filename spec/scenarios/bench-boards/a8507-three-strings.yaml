# yaml-language-server: $schema=../../schemas/board.json
version: 1
extends: a8507-example
title: 3 strings of 12 LEDs, each on two sinks
source: A8507 datasheet, Figure 17
strings: [{pins: [1, 2]}, {pins: [3, 4]}, {pins: [5, 6]}]
leds: {series: 12, at: 160 mA, rd: 1.5 Ω}
parts: {ROVP: 36k}
