# yaml-language-server: $schema=../../schemas/board.json
version: 1
board: a80604-bench
extends: a80604-boost
title: The board behind the A80604's oscilloscope figures, as far as their captions tell
source: A80604 datasheet, Pre-Emptive Boost, common test conditions
leds: {series: 8, vf: 3.03 V, at: 100 mA}
parts: {RISET: 14.3k, RFSET: 9.8k, L: 10u, COUT: 6.58u, ROVP: 169k, RCS: 39m, RSC: 13m, RADJ: 499, RDITH: open, CDITH: 0}
assumed:
  vf: gives the 25 V that the captions state
  RFSET: Equation 1 for 2.15 MHz
  COUT: two 4.7 µF capacitors of size 1210, which keep 3.29 µF each at 25 V (Appendix A, step 10)
  ROVP: Equation 7 for the 28 V of Figure 40
  RCS: the example that leads up to Figures 45 and 46
  RSC: the example that follows Figure 48, with its RADJ
design: {supply: 8 V .. 18 V, vf: 3.03 V, COUT_kept: 100 %, targets: {}}
