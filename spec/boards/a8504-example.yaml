# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a8504-example
title: The design example, 6 strings of 8 LEDs at 40 mA
source: A8504 datasheet, Design Example
chip: A8504
stage: boost
strings: 6
leds: {series: 8, vf: 3.2 V, at: 40 mA, rd: 5 Ω}
parts:
  RISET: 14.3k
  RFSET: 13k
  ROVP: 41.2k
  L: 6.8u
  COUT: 2.2u
  CC: 100n
straps: {SEL1: 1, SEL2: 0, SEL3: 1}
nominal: {VIN: 5 V, VBAT: 12 V, PWM: 1}
assumed:
  rd: the LEDs are not named
design:
  supply: 8 V .. 21 V
  vf: 3 V .. 3.4 V
  ambient: 65 °C
  targets: {I_LED: 40 mA, f_switch: 2 MHz, V_OVP_advised: 32 V}
