# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a8435-example
title: A handset backlight, 4 LEDs at 17.5 mA
source: A8435 datasheet, Figure 1 and Performance Characteristics
chip: A8435
stage: pump
strings: 4
leds: {series: 1, vf: 3.2 V, at: 20 mA, rd: 10 Ω}
parts:
  RSET: 7.5k
  COUT: 1u
straps: {CTRL: 1}
nominal: {VIN: 3.6 V, EN1: 1, EN2: 1}
assumed:
  at: the LEDs are not named
  rd: the LEDs are not named
design:  # the chip's whole range; Vf is assumed
  supply: 2.7 V .. 5.5 V
  vf: 3 V .. 3.4 V
  ambient: 85 °C
