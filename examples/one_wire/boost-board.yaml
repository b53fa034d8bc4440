version: 1
board: ex301-demo
title: 3 strings of 7 LEDs, boosted from 12 V
extends: board.yaml
chip: ex301.yaml
stage: boost
leds: {series: 7}
parts: {L: 10u, COUT: 2.2u}
