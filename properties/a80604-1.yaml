# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A80604-1
title: One-out-all-out
include: [a80604]

figures:
  V_LED: {min: 760 mV, max: 960 mV}
  N_FIL: {typ: 8, margin: 1 / 8, source: "Electrical Characteristics, External FAULT Deglitch Timer, in cycles"}

terms:
  all_out: board(any(open_string or partial_short))
  pulled_down: held(not FAULT_EXT, N_FIL / f_now if frequency_known else between(0 s, 1 s))

faults:
  open_string:
    about: null
    response: {FAULT: low, boost: "off", input_switch: "off", sinks: "off"}
  partial_short:
    source: Table 6; LED String Partial-Short Detect
    type: latched
    until: null
    cleared_by: [EN_low, PWM_low, VIN_low]
    ruled_out_by: seen_unflagged
    response: {FAULT: low, boost: "off", input_switch: "off", sinks: "off"}
  overvoltage: {out_of_reach: stage == sepic}
  partial_short_flag_clears: null
  partial_short_flag_latches: null
  external_fault:
    source: Table 6; FAULT Status
    type: auto_restart
    cause: pulled_down or chips > 1 and not flags and held(board(any(flags)), 2 * N_FIL / f_now)
    armed: held(awake, t_WAKE)
    within: 100 ns
    response: {boost: "off", input_switch: "on", sinks: "off"}

rules:
  overvoltage_release: {out_of_reach: stage == sepic}
  one_out_continue: null
  partial_short_retry: null
  one_out_all_out:
    title: One out, all out
    source: Selection Guide; Table 6
    when: all_out
    within: 30 us
    expect: board(all(dark))
