# yaml-language-server: $schema=../schemas/board.json
version: 1
board: a80604-boost
title: The boost design example, 4 strings of 7 LEDs at 150 mA
source: A80604 datasheet, Appendix A and Table 7
chip: A80604
stage: boost
strings: 4
leds: {series: 7, vf: 3.2 V, at: 150 mA, rd: 1.5 Ω}
parts:
  RISET: 9.53k
  RFSET: 10k
  ROVP: 154k
  RCS: 47m
  RSC: 18m
  RADJ: 40
  L: 6.8u
  COUT: 4.7u
  RDITH: 40.2k
  CDITH: 22n
  RPEB: 11.3k
  CG: 10n
straps: {ADIM: 4.25 V}
nominal: {VIN: 12 V, EN: 1, PWM: 1}
assumed:
  rd: the LEDs are not named
  RPEB: taken to be R4 of Table 7
  CG: within the advised 4.7 to 22 nF
design:  # Appendix A; the lowest Vf is assumed
  supply: 6 V .. 18 V
  vf: 2.9 V .. 3.2 V
  ambient: 65 °C
  COUT_kept: 70 %
  targets: {I_LED: 150 mA, f_switch: 2.15 MHz, dither_rate: 1 kHz, dither_range: 5 %, V_REG: 0.85 V, I_trip_advised: 5.4 A}
