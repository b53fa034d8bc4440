# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a8500-example
title: A monitor backlight, 8 strings of 12 LEDs at 20 mA
source: A8500 datasheet, Figure 1 and Recommended Components Table
chip: A8500
stage: boost
strings: 8
leds: {series: 12, vf: 3.2 V, at: 20 mA, rd: 10 Ω}
parts:
  RISET: 12k
  RFSET: 24k
  ROVP: 270k
  L: 10u
  COUT: 1u
  CC: 100n
straps: {SEL1: 1, SEL2: 1, SEL3: 1}
nominal: {VIN: 5 V, VBAT: 12 V, EN: 1}
assumed:
  rd: the LEDs are not named
design:  # assumed, as in the A8504's design example
  supply: 8 V .. 21 V
  vf: 3 V .. 3.3 V
  ambient: 65 °C
