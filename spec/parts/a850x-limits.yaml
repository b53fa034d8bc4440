# The limits that the A8500 and A8504 have in common. docs/reference/limits.md explains the keys.
version: 1

senses:
  TA: {unit: °C}
  ISWITCH: {unit: A}

limits:
  # Absolute maxima
  vin_rating: {kind: absolute, about: VIN, value: VIN, min: -0.3 V, max: 6 V, source: Absolute Maximum Ratings}
  switch_rating: {kind: absolute, about: the SW pin, value: VOUT + VD, max: 50 V, source: Absolute Maximum Ratings}
  led_pin_rating: {kind: absolute, about: "LED{channel}", value: VLED, max: 23 V, source: Absolute Maximum Ratings}
  pin_rating:
    kind: absolute
    about: PIN
    pins: [PWM, SKIP, SEL1, SEL2, SEL3]
    value: PIN.volts
    while: supply_ok
    min: -0.3 V
    max: VIN + 0.3 V
    source: Absolute Maximum Ratings, Remaining Pins
  pin_above_supply:
    kind: absolute
    about: PIN
    pins: [PWM, SKIP, SEL1, SEL2, SEL3]
    value: PIN.volts
    driven: true
    while: not supply_ok
    max: VIN + 0.3 V
    then: VIN is at {VIN}, and the pin may be at most 0.3 V above it; bring the supply up first, and take it down last
    source: Absolute Maximum Ratings, Remaining Pins
  ambient: {kind: absolute, about: the ambient temperature, value: TA, min: -40 °C, max: 85 °C, source: "Absolute Maximum Ratings, range E"}
  junction: {kind: absolute, about: the die temperature, value: TJ, max: 150 °C, source: Absolute Maximum Ratings}

  # Operating ranges
  vin_range: {kind: operating, about: VIN, value: VIN, while: awake, min: 4.2 V, max: 5.5 V, for: 100 us, source: Functional Description}
  vbat_range: {kind: operating, about: VBAT, value: VBAT, while: awake and VBAT > VIN, max: 25 V, for: 100 us, source: Functional Description}
  vbat_low: {kind: operating, about: VBAT, value: VBAT, while: sequence.running and VBAT < VIN, min: 5 V, for: 1 ms, then: "the inductor's supply is missing, set too low, or sags under the load", source: Functional Description}
  led_pin_range: {kind: operating, about: "LED{channel}", value: VLED, max: 21 V, for: 100 us, source: Functional Description}
  switching_frequency:
    kind: operating
    about: the resistance from FSET to ground
    value: R_FSET_PIN
    while: awake
    min: 13 kΩ
    max: 40 kΩ
    then: the switching frequency is not specified there; the twin takes {f_switching}
    source: Terminal List, FSET
  ovp_level:
    kind: operating
    about: the typical OVP level
    value: ovp_trip - V_OVP + V_OVP.typ
    while: awake
    max: 47 V if zener_rules else 45 V
    source: Overvoltage Protection
  under_uvlo:
    kind: starved
    about: the chip is enabled, but its supply is at {VIN} and UVLO keeps the LEDs dark
    when: PWM and not supply_ok and VIN > 1 V and not supply_ramping
    for: 2 ms
    then: VIN must rise above {V_UVLO + V_UVLOhys}
    source: Electrical Characteristics, Undervoltage Lockout Threshold
    assumed: a supply under 1 V is off, and one that ramps is on its way
  light: {kind: starved, about: the current that soft start leads to, asked: level * full_current, while: sequence.running, source: On/off Control}

  # Rules for the board
  compensation: {kind: note, about: CC, value: CC, while: awake, min: 100 nF, max: 470 nF, then: "that range is advised for stability, which the twin leaves out", source: "A8504 datasheet, Design Example, step 10"}
  string_deselected:
    kind: note
    about: LED{channel} has a string, but stays dark
    when: sequence.normal and string.deselected and VLED > 1 V
    then: the SEL pins turn on only channels 1 to {channels_on}
    source: A8504 datasheet, Table 1
    assumed: a pin with no string stays under 1 V

  # Timing
  pwm_frequency:
    kind: note
    about: the PWM frequency
    frequency: PWM
    while: supply_ok
    min: 100 Hz
    max: 400 Hz
    then: that range is advised for accuracy
    source: On/off Control
  pwm_on_time:
    kind: timing
    about: the PWM on-time
    pulse: PWM
    while: control.turning_on
    min: t_PWM_ON.max
    then: a real part may not turn on in that time
    source: A8504 datasheet, Design Example, Dimming
  pwm_linearity:
    kind: note
    about: the PWM on-time
    pulse: PWM
    while: control.turning_on
    min: 10 * t_PWM_ON.typ
    ignore_under: t_PWM_ON.max
    then: the turn-on delay of {t_PWM_ON} takes over a tenth of each pulse, so the LEDs are dimmer than the duty asks; lengthen the pulses by it
    source: A8504 datasheet, Design Example, Dimming

  # Where parts differ
  logic_level:
    kind: spread
    about: PIN, against VIL and VIH,
    pins: [PWM, SKIP, SEL1, SEL2, SEL3]
    value: PIN.volts
    while: supply_ok
    min: V_IL.typ
    max: V_IH.typ
    for: 100 us
    then: a part may read it as high or as low
    source: Electrical Characteristics, Logic Input Levels
  uvlo_start: {kind: spread, about: "the highest VIN, against UVLO,", peak: VIN, min: V_UVLO.min + V_UVLOhys, max: V_UVLO.max + V_UVLOhys, for: 1 ms, then: some parts start and some do not, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  uvlo_stop: {kind: spread, about: "the lowest VIN, against UVLO,", trough: VIN, min: V_UVLO.min, max: V_UVLO.max, then: some parts reset and some ride through, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  ovp_margin:
    kind: spread
    about: the VOUT that the strings need, against the OVP level,
    value: VOVP
    while: sequence.normal and any(string.steering and VLED <= 1.1 * V_LEDx) and all(regulating or not string.steering)
    min: ovp_trip - V_OVP + V_OVP.min
    max: ovp_trip - V_OVP + V_OVP.max
    for: 20 us
    then: some parts reach OVP first and may take healthy strings as open; `twin board` gives the margin
    source: Electrical Characteristics, Output Overvoltage Rising Limit
  switch_limit:
    kind: spread
    about: the peak switch current, against the switch's limit,
    value: ISWITCH
    while: sequence.normal and any(sink_on and VLED > 0)
    min: I_SWlim.min
    max: 1.001 * I_SWlim.max
    for: 1 ms
    then: whether the LEDs dim, and by how much, differs
    source: Electrical Characteristics, Switch Current Limit

  # What the pins do not say
  string_dark:
    kind: note
    about: LED{channel} carries no current, and has left the loop
    when: string.removed and sink_on and VLED <= 0 and (fault_present or any(regulating))
    then: its string is open, or the SEL pins turn on a channel that has none; no pin flags it
    source: Open LED Protection
  all_strings_open:
    kind: note
    about: no string is left in the loop
    when: overvoltage and count(string.removed) > 1 and not any(string.steering)
    then: if they are not broken, they need more than the OVP level of {ovp_trip}, as cold LEDs may; `twin board` gives the OVP margin
    source: Open LED Protection
