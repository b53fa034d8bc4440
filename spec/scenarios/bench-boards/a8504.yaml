# yaml-language-server: $schema=../../schemas/board.json
version: 1
board: a8504-bench
extends: a8504-example
title: 8 strings of 11 LEDs at 40 mA
source: A8504 datasheet, Figure 1 and Recommended Components Table
strings: 8
leds: {series: 11, vf: 3.5 V}
parts: {RFSET: 24k, ROVP: 270k, L: 10u}
straps: {SEL2: 1}
nominal: {VBAT: 15 V}
design: {supply: 15 V, vf: 3.5 V, targets: {}}
