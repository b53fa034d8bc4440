# yaml-language-server: $schema=../schemas/chart.json
version: 1
include: [a850x-modes]

modes:
  turning_on: {source: "Design Example, Dimming"}

terms:
  control.enabled: turn-on delay over
  gain: [the current gain is the table's, the current gain is the prose's]
