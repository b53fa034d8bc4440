# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a8507-example
title: A monitor backlight, 6 strings of 8 LEDs at 80 mA
source: A8507 datasheet, Figure 15
chip: A8507
stage: boost
strings: 6
leds: {series: 8, vf: 3.2 V, at: 80 mA, rd: 3 Ω}
parts:
  RISET: 10k
  RFSET: 51k
  ROVP: 0
  RSC: 30m
  L: 10u
  COUT: 10u
  CCOMP: 1u
  RTHJA: 28
nominal: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}
assumed:
  rd: the LEDs are not named
  ROVP: eight LEDs need no more than the built-in 36 V
  RSC: gives a 3.2 A switch limit
  COUT: the bulk value of Figure 19
  RTHJA: package LP on four layers
design:  # assumed: a 12 V adapter, with room to spare
  supply: 10 V .. 18 V
  vf: 3 V .. 3.4 V
  ambient: 65 °C
