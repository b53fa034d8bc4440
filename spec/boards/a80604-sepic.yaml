# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a80604-sepic
title: A SEPIC, 4 strings of 4 LEDs at 200 mA
source: A80604 datasheet, Appendix B and Table 8
chip: A80604
stage: sepic
strings: 4
leds: {series: 4, vf: 3.5 V, at: 200 mA, rd: 1.5 Ω}
parts:
  RISET: 7.15k
  RFSET: 53.6k
  ROVP: 118k
  RCS: 39m
  RSC: 12m
  RADJ: 383
  L: 22u
  COUT: 14.1u
  CIN: 4.7u
  CG: 10n
  TSW: 25n
straps: {ADIM: 4.25 V}
nominal: {VIN: 12 V, EN: 1, PWM: 1}
assumed:
  rd: the LEDs are not named
  COUT: three of Table 8's 4.7 µF capacitors
  CIN: one of the table's 4.7 µF capacitors; its 47 µF is not fitted
  CG: within the advised 4.7 to 22 nF
  TSW: leaves the stage a little under 90 % efficient
design:  # assumed
  supply: 8 V .. 24 V
  vf: 3.2 V .. 3.5 V
  ambient: 65 °C
