# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a80604-cascode
title: A boost with cascodes on the LED pins, 4 strings of 12 LEDs at 150 mA
source: A80604 datasheet, Appendix B and Table 9
chip: A80604
stage: boost
strings: 4
leds: {series: 12, vf: 3.5 V, at: 150 mA, rd: 1.5 Ω}
parts:
  RISET: 9.53k
  RFSET: 10.5k
  ROVP: 287k
  RCS: 39m
  RSC: 12m
  RADJ: 383
  L: 5.6u
  RL: 23m
  COUT: 9.4u
  CIN: 4.7u
  CG: 10n
  VGCAS: 12 V
  RDITH: 40.2k
  CDITH: 22n
  TSW: 7n
straps: {ADIM: 4.25 V}
nominal: {VIN: 12 V, EN: 1, PWM: 1}
assumed:
  rd: the LEDs are not named
  COUT: two of Table 9's 4.7 µF capacitors
  RDITH: taken to be R13 of Table 9, with C14 as CDITH
  CIN: one of the table's 4.7 µF capacitors; its 47 µF is not fitted
  CG: within the advised 4.7 to 22 nF
  TSW: leaves the stage about 90 % efficient
design:  # the supply is Figure 54's, whose 8 V is too low; the rest is assumed
  supply: 8 V .. 18 V
  vf: 3.2 V .. 3.5 V
  ambient: 65 °C
