# yaml-language-server: $schema=../schemas/chart.json
version: 1
chip: A80604-1
extends: A80604
include: [a80604-1-errata, a80604-1-invariants, a80604-1-modes]
title: Four-string boost or SEPIC LED driver, one-out-all-out

readings:
  partial_short_flag: null

params:
  V_LED: {min: 760 mV, typ: 860 mV, max: 960 mV}
  I_EA_SRC: {typ: 700 uA}
  t_FIL: {typ: 8, about: in switching cycles, source: "Electrical Characteristics, External FAULT Deglitch Timer"}

senses:
  FAULT_PULLED: {stepped: true, about: another device holds the FAULT line low}

values:
  halted: latch.latched or thermal.shutdown or fset.fault or undervoltage.retrying or fault_line.pulled_low

comparators:
  external_fault: {sets: awake and FAULT_PULLED, for: t_FIL / f_clock, source: FAULT Status}

regions:
  string:
    states:
      known:
        states:
          in_use:
            states:
              sinking:
                states: {on_trial: null}
              short: {kind: latched, transitions: []}

  latch:
    states:
      clear:
        transitions+:
          - {to: open_string, if: sequence.running and any(string.open), why: "one string is open, so all go out", source: "Table 6, LEDx Pin Open (One-Out-All-Out)"}
          - {to: shorted_string, if: sequence.running and any(string.short), why: "one string is shorted, so all go out", source: "Table 6, LED String Partial Short Detection (One-Out-All-Out)"}
      latched:
        states:
          open_string: {}
          shorted_string: {}

  fault_line:
    about: FAULT as an input
    states:
      released:
        transitions:
          - {to: pulled_low, if: external_fault, why: "another device held FAULT low for {t_FIL} cycles", source: "Table 6, FAULT pin pulled Low Externally"}
      pulled_low:
        kind: auto_restart
        outputs: {BOOST: false, sink_on: false}
        transitions:
          - {to: released, if: not external_fault, why: the FAULT line was released, source: "Table 6, FAULT pin pulled Low Externally"}
