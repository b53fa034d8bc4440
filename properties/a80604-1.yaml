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
    response: {FAULT: low, boost: "off", input_switch: "off", sinks: "off"}
  overvoltage: {out_of_reach: stage == sepic, because: "a SEPIC reaches OVP only with a string open, which latches it off"}
  partial_short_flag_clears: null
  partial_short_flag_latches: null
  external_fault:
    source: Table 6; FAULT Status
    type: auto_restart
    cause: pulled_down
    armed: held(awake, t_WAKE)
    within: t_CYCLE / 2
    response: {boost: "off", input_switch: "on", sinks: "off"}

rules:
  overvoltage_release: {out_of_reach: stage == sepic, because: "a SEPIC reaches OVP only with a string open, which latches it off"}
  one_out_continue: null
  partial_short_retry: null
  one_out_all_out:
    title: One out, all out
    source: Selection Guide; Table 6
    when: all_out
    within: 3 * t_AT_ONCE + (N_FIL / min(f_SW, 260 kHz) if chips > 1 else 0 s)
    expect: board(all(dark))

allowances:
  partial_short: {ruled_out_by: seen_unflagged}
  external_fault:
    also: chips > 1 and not flags and held(board(any(flags)), 2 * N_FIL / f_now)
    because: another chip on the board pulls the same line
