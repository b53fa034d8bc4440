# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A80604
title: One-out-continue
datasheet: A80604 and A80604-1, revision 7
include: [shared/boost, shared/a80604-terms, shared/a80604-rules, trials/a80604]

readings:
  uvp: [latch, retry]
  fset_short_input_switch: [closed, opened]
  partial_short_flag: [retry, latch]
  soft_start_boost: [continuous, follows_pwm]

figures:
  V_UVLO_RISE: {min: 4.0 V, max: 4.45 V, source: "Electrical Characteristics, VIN UVLO Start Threshold", assumed: the minimum}
  V_UVLO_FALL: {min: 3.7 V, max: 4.05 V, source: "Electrical Characteristics, VIN UVLO Stop Threshold", assumed: the minimum}
  V_UVLO_HYS: {min: 300 mV, max: 500 mV, source: "Electrical Characteristics, UVLO Hysteresis"}
  t_UVLO: {typ: 50 us, margin: 10 %, source: Input UVLO}
  t_EN_OFF: {min: 10 ms, max: 22 ms, source: "Electrical Characteristics, Enable Pin Shut Down Delay"}
  V_DD: {min: 4.05 V, max: 4.45 V, source: "Electrical Characteristics, Regulator Output Voltage"}
  I_Q: {min: 0 A, typ: 4 mA, max: 6 mA, source: "Electrical Characteristics, VIN Pin Quiescent Current"}
  I_OP: {min: 0 A, typ: 22 mA, max: 32 mA, source: "Electrical Characteristics, VIN Pin Operating Current"}
  I_SLEEP: {min: 0 A, typ: 1 uA, max: 5 uA, source: "Electrical Characteristics, VIN Pin Sleep Current"}
  I_GSINK: {typ: 113 uA, margin: 10 %, source: "Electrical Characteristics, Gate Pin Sink Current"}
  V_GATE_READY: {typ: 3.3 V, margin: 10 %, source: "Powering Up: LED Detection Phase"}
  V_GS: {typ: 6.7 V, margin: 10 %, source: "Electrical Characteristics, Gate Voltage"}
  t_LEDSTG: {typ: 1.5 ms, margin: 10 %, source: "Electrical Characteristics, LED Pin Shorted-to-GND Test Duration"}
  V_PIN_GROUNDED: {typ: 120 mV, margin: 10 %, source: Table 1}
  V_PIN_UNUSED: {typ: 230 mV * RUNUSED / 2.37 kΩ, margin: 1 %, source: "Table 1; Terminal List, LED4 to LED1"}
  f_CLAMP: {typ: 3.5 MHz, margin: 10 %, source: Frequency Selection}
  V_PIN_USED: {typ: 340 mV, margin: 10 %, source: Table 1}
  t_SSRU: {min: 12.4 ms, max: 20.5 ms, source: "Electrical Characteristics, Soft-Start Ramp-Up Time"}
  K_SS_END: {typ: 93 %, margin: 2 %, source: Soft Start Function}
  f_SW:
    min: 1.95 MHz * 10.2 kΩ / (RFSET + 200 Ω)
    max: 2.35 MHz * 10.2 kΩ / (RFSET + 200 Ω)
    source: "Equation 1, with the spread of Electrical Characteristics, Oscillator Frequency"
  t_OFF_MIN: {min: 0 s, max: 100 ns, source: "Electrical Characteristics, Minimum Gate Driver Off-Time"}
  t_SYNC_LOST: {typ: 5 us, margin: 10 %, source: Loss of External Sync Signal}
  t_SYNC_LOW: {typ: 10 us, margin: 20 %, source: Loss of External Sync Signal}
  f_FSET_SHORT: {typ: 1.5 * 2.3 MHz, margin: 10 %, source: "Table 6, FSET/SYNC Short Protection"}
  I_LED:
    min: 1466 * 0.955 V / RISET
    typ: 1466 * 0.985 V / RISET
    max: 1466 * 1.015 V / RISET
    source: "Equation 4; Electrical Characteristics, ISET Pin Voltage, LEDx Accuracy and note 4"
  I_ISET_SHORT: {typ: 1.5 * 144 uA, margin: 10 %, source: "Table 6, ISET Short Protection"}
  V_LED: {min: 650 mV, max: 850 mV, source: "Electrical Characteristics, LEDx Regulation Voltage"}
  V_LEDSD: {min: 4.85 V, max: 6.1 V, source: "Electrical Characteristics, LED String Partial-Short Detect"}
  V_QUALIFY: {typ: 1.2 V, margin: 10 %, source: LED String Partial-Short Detect}
  t_SHORT: {typ: 2 us, margin: 20 %, source: "Partial-Short Detection in One-Out-Continue mode, event D"}
  t_PEB:
    min: max(0.8 us, 3.2 us + (I_PEB.min - 60 uA) * 2.4 us / 40 uA) if RPEB < 1 MΩ else 0.8 us
    max: max(1.2 us, 6.0 us + (I_PEB.max - 60 uA) * 4.5 us / 40 uA)
    source: "Electrical Characteristics, PEB Delay Time; Terminal List, PEB"
    assumed: a straight line through the two rows, and the 0.83 V that the example implies
  K_DIM: {min: -2 %, max: 2 %, source: "Electrical Characteristics, Analog Dimming Current Level: 23 to 27 %"}
  t_APWM_LOST: {typ: 50 us, margin: 10 %, source: APWM Mode}
  V_OVP_HYS: {min: 2.2 V, max: 2.8 V, source: "Electrical Characteristics, OVP Pin Voltage Threshold; Table 6"}
  V_RELEASE: {min: 140 uA * ROVP, max: 160 uA * ROVP, source: "Electrical Characteristics, OVP Pin Sense Current Threshold"}
  V_OVP: {min: V_OVP_HYS + V_RELEASE, max: V_OVP_HYS + V_RELEASE, source: Equation 7}
  V_UVP: {min: V_OVP / 12, max: V_OVP / 12, source: "Power Up: Boost Output Undervoltage"}
  I_LIMIT: {min: 175 mV / RCS, max: 245 mV / RCS, source: "Electrical Characteristics, Primary Current Sense Limit"}
  I_LIMIT2: {typ: 300 mV / RCS, margin: 10 %, source: "Electrical Characteristics, Secondary Current Sense Limit"}
  I_TRIP:
    min: (88 mV - 24 uA * RADJ) / max(RSC, 1 uΩ)
    max: (108 mV - 16 uA * RADJ) / max(RSC, 1 uΩ) + 32 mA
    source: "Electrical Characteristics, VSENSE Trip Point and VSENSE Pin Sink Current"
  t_GATEFAULT: {min: 0 s, max: 3 us, source: "Electrical Characteristics, Gate Shutdown Delay"}
  T_TSD: {min: 155 °C, typ: 170 °C, margin: 15 °C, source: "Electrical Characteristics, Thermal Shutdown Threshold"}
  T_TSD_HYS: {typ: 20 °C, margin: 10 %, source: "Electrical Characteristics, Thermal Shutdown Hysteresis"}

columns:
  FAULT:
    low: {within: t_FLAG, expect: not FAULT}
    high: {when: unflagged, within: t_FLAG, expect: FAULT}
  boost:
    "off": {expect: not first_chip or not BOOST}
    "on": {when: boost_asked and not overvoltage, expect: not first_chip or BOOST}
    stops: {expect: not first_chip or not BOOST}
    limited: {when: stage == boost, expect: "peak_current - chips * I_OP.typ in I_LIMIT * between(0.985, 1.015)"}
  input_switch:
    "off": {expect: not INPUT_SWITCH}
    "on": {when: "held(switch_asked, t_WAKE.max)", expect: INPUT_SWITCH}
  sinks:
    "off": {expect: all(dark)}
    "on": {when: any(sink_due and has_headroom), expect: all(not sink_due or not has_headroom or near_level)}
    this_off: {expect: dark}

unfit:
  when: too_long_for_ovp and go and not BOOST and recently(BOOST and capped, 100 ns)
  because: this part's OVP lies below what the strings need, so the board cannot light them

faults:
  cycle_limit:
    title: Primary switch overcurrent (cycle-by-cycle limit)
    source: Table 6; Boost Switch Overcurrent Protection
    applies: first_chip
    out_of_reach: I_LIMIT.max > I_TRIP.min
    because: the input switch may trip before the switch limit binds
    type: auto_restart
    cause: overloaded
    within: t_AT_ONCE
    response: {FAULT: high, boost: limited, input_switch: "on"}
  secondary_limit:
    title: Secondary switch current limit
    source: Table 6; Boost Switch Overcurrent Protection
    applies: first_chip
    type: latched
    cause: switch_overcurrent
    cleared_by: [EN_low, PWM_low, VIN_low]
    within: t_PROMPT
    response: {FAULT: low, boost: "off", input_switch: "off", sinks: "off"}
  input_overcurrent:
    title: Input disconnect current limit
    source: Table 6; Input Overcurrent Protection and Disconnect Switch
    applies: has_input_switch
    type: latched
    cause: held(IIN > I_TRIP, t_GATEFAULT)
    armed: awake
    cleared_by: [EN_low, PWM_low, VIN_low]
    within: 100 ns
    response: {FAULT: low, boost: "off", input_switch: "off", sinks: "off"}
  pin_short:
    title: LEDx pin shorted to GND
    source: "Table 6; Powering Up: LED Detection Phase"
    type: auto_restart
    cause: any(grounded)
    armed: detecting
    until: pins_rechecked or reset
    within: t_AT_ONCE
    response: {FAULT: low, boost: "off", input_switch: "on", sinks: "off"}
  open_string:
    title: LEDx pin open
    source: Table 6; Overvoltage Protection, cases 1 and 2
    about: Table 6 says auto-restart but describes no retry, so the string waits for a reset.
    each: channel
    applies: fitted or possibly(V_PIN_UNUSED > V_PIN_USED)
    out_of_reach: strings < 2
    because: a lone string that opens leaves nothing to run on
    type: latched
    cause: found_open
    cleared_by: [EN_low, PWM_low, VIN_low]
    within: t_AT_ONCE
    response: {FAULT: low, boost: "on", input_switch: "on", sinks: this_off}
  iset_shorted:
    title: ISET short
    source: Table 6
    type: auto_restart
    cause: iset_high
    armed: awake
    within: t_AT_ONCE
    response: {FAULT: low, boost: "off", input_switch: "on", sinks: "off"}
  setting_open:
    title: ISET or FSET open at power-up
    source: Enabling the IC
    assumed: Table 6 has no such row; the datasheet only says that the pins are checked
    type: auto_restart
    cause: setting_is_open
    armed: awake
    within: t_AT_ONCE + t_SYNC_LOW
    response: {FAULT: low, boost: "off", input_switch: "on", sinks: "off"}
  fset_shorted: &fset
    title: FSET/SYNC short
    source: Table 6, the column; Loss of External Sync Signal
    applies: fset_short_input_switch == closed
    type: auto_restart
    cause: fset_low
    armed: held(awake, t_WAKE)
    within: t_PROMPT
    response: {FAULT: low, boost: "off", input_switch: "on", sinks: "off"}
  fset_shorted_opens:
    <<: *fset
    source: Table 6, the description; Loss of External Sync Signal
    applies: fset_short_input_switch == opened
    response: {FAULT: low, boost: "off", input_switch: "off", sinks: "off"}
  overvoltage:
    title: Overvoltage protection
    source: Table 6; Overvoltage Protection
    applies: first_chip
    type: auto_restart
    cause: over_ovp
    until: below_release
    within: 2 * t_PROMPT
    response: {FAULT: high, boost: stops, input_switch: "on", sinks: "on"}
  undervoltage:
    title: Output undervoltage
    source: "Power Up: Boost Output Undervoltage"
    about: Table 6 says auto-restart, but the text says that UVP latches.
    applies: uvp == latch
    type: latched
    cause: output_low
    cleared_by: [EN_low, PWM_low, VIN_low]
    within: t_PROMPT
    response: {FAULT: low, boost: "off", input_switch: "on", sinks: "off"}
  undervoltage_retries:
    title: Output undervoltage
    source: Table 6
    applies: uvp == retry
    type: auto_restart
    cause: output_low
    until: output_back or not awake
    within: t_PROMPT
    response: {FAULT: low, boost: "off", input_switch: "on", sinks: "off"}
  partial_short:
    title: LED string partial short
    source: Table 6; Partial-Short Detection in One-Out-Continue mode, events A to E
    each: channel
    applies: fitted and strings > 1
    type: auto_restart
    cause: found_short
    until: not sinks_asked or reset or held(VLED < V_LEDSD, t_AT_ONCE)
    within: t_CYCLE / 2
    response: {FAULT: low, boost: "on", input_switch: "on", sinks: this_off}
  partial_short_flag_clears:
    title: The partial-short flag lasts until the second clean pulse
    source: Partial-Short Detection in One-Out-Continue mode, events F to H
    each: channel
    applies: fitted and strings > 1 and partial_short_flag == retry
    type: auto_restart
    cause: found_short
    until: second_clean_pulse or reset
    within: t_CYCLE / 2
    response: {FAULT: low}
  partial_short_flag_latches:
    title: The partial-short flag is latched
    source: LED String Partial-Short Detect
    each: channel
    applies: fitted and strings > 1 and partial_short_flag == latch
    type: latched
    cause: found_short
    cleared_by: [EN_low, PWM_low, VIN_low]
    within: t_CYCLE / 2
    response: {FAULT: low}
  overtemperature:
    title: Overtemperature protection
    source: Table 6
    type: auto_restart
    cause: too_hot
    armed: held(awake, t_WAKE)
    until: cooled or not awake
    within: t_AT_ONCE
    response: {FAULT: low, boost: "off", input_switch: "off", sinks: "off"}
  uvlo:
    title: VIN undervoltage lockout
    source: Table 6; Input UVLO
    type: auto_restart
    cause: VIN_low
    within: t_PROMPT
    response: {FAULT: high, boost: "off", input_switch: "off", sinks: "off"}
  external_fault:
    title: FAULT pulled low externally
    source: Table 6
    type: ignored
    cause: not FAULT_EXT
    within: t_AT_ONCE
    response: {boost: "on", input_switch: "on", sinks: "on"}
