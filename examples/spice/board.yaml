# The A8504 design example cut down to three strings at 1 MHz, so that SPICE takes seconds.
version: 1
board: a8504-three-strings
extends: a8504-example
strings: 3
parts: {RFSET: 26.03k, L: 15u}
straps: {SEL1: 0, SEL2: 1, SEL3: 0}
