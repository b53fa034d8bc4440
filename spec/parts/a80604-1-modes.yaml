# yaml-language-server: $schema=../schemas/chart.json
version: 1

modes:
  string_open: {when: any(string.open) or latch.open_string, about: null}
  string_short: {when: any(string.short) or latch.shorted_string, about: null}
  fault_pulled: {title: External fault, when: fault_line.pulled_low, before: overvoltage, about: another device holds the line, source: Table 6}

terms:
  fault_line.pulled_low: stopped from outside
  string.open: open
  string.short: shorted
  external_fault: [external fault, no external fault]
  FAULT_PULLED: FAULT pulled low
