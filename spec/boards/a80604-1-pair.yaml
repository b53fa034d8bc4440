# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a80604-1-pair
title: A master and a slave on one boost, each with 4 strings of 10 LEDs at 100 mA
source: A80604 datasheet, Appendix B and Table 10
chip: A80604-1
chips: [U1, U2]
stage: boost
strings: 4
leds: {series: 10, vf: 3.5 V, at: 100 mA, rd: 1.5 Ω}
parts:
  RISET: 14.3k
  RFSET: 53.6k
  ROVP: 249k
  RCS: 39m
  L: 22u
  RL: 37m
  COUT: 18.8u
  TSW: 45n
wires: {U2.SYNC: U1.CLKOUT}
straps: {ADIM: 4.25 V}
nominal: {VIN: 12 V, EN: 1, PWM: 1}
assumed:
  rd: the LEDs are not named
  ROVP: Table 10's 174 kΩ trips at 28.6 V, which cannot light these strings
  COUT: four of Table 10's 4.7 µF capacitors
  TSW: leaves the stage about 90 % efficient
design:  # assumed
  supply: 9 V .. 18 V
  vf: 3.2 V .. 3.5 V
  ambient: 65 °C
