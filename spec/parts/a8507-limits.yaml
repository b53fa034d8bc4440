# What the A8507 asks of the board and the firmware. docs/reference/limits.md explains the keys.
version: 1

senses:
  TA: {unit: °C}
  ISINK: {unit: A, each: channel}
  ISWITCH: {unit: A}

limits:
  # Absolute maxima
  vin_rating: {kind: absolute, about: VIN, value: VIN, min: -0.3 V, max: 7 V, source: "Absolute Maximum Ratings, Remaining Pins"}
  led_pin_rating:
    kind: absolute
    about: LED{channel}
    value: VLED
    max: 40 V
    then: Figure 19 holds the pins down with 25 kΩ to ground
    source: Absolute Maximum Ratings
  pin_rating: {kind: absolute, about: PIN, pins: [EN, PWM], value: PIN.volts, min: -0.3 V, max: 7 V, source: "Absolute Maximum Ratings, Remaining Pins"}
  ovp_pin_rating: {kind: absolute, about: the OVP pin, value: VOVP, while: ROVP <= 0 and DZ <= 0, max: 50 V, source: Absolute Maximum Ratings}
  sense_pin_rating: {kind: absolute, about: the SENP pin, value: ISWITCH * RSC, max: 1 V, source: Absolute Maximum Ratings}
  ambient: {kind: absolute, about: the ambient temperature, value: TA, min: -40 °C, max: 85 °C, source: Absolute Maximum Ratings}
  junction: {kind: absolute, about: the die temperature, value: TJ, max: 150 °C, source: Absolute Maximum Ratings}

  # Operating ranges
  vin_range: {kind: operating, about: VIN, value: VIN, while: awake, min: 4.3 V, max: 5.5 V, for: 1 ms, source: "Electrical Characteristics, Input Voltage Range"}
  iset_current:
    kind: operating
    about: the ISET current
    value: i_set
    while: awake
    min: 41 uA
    max: 125 uA
    then: the pin's resistance to ground is {R_ISET_PIN}, so each sink is set to {full_current}; it is rated for 80 mA
    source: Electrical Characteristics, ISET Allowable Current Range
  switching_frequency:
    kind: operating
    about: the frequency that FSET sets
    value: f_switching * f_SW.typ / f_SW
    while: awake
    min: 250 kHz
    max: 1.02 MHz
    then: the pin's resistance to ground is {R_FSET_PIN}
    source: "Functional Description, Overview: 1 MHz, but the figures' 51 kΩ gives 1.02 MHz"
  under_uvlo:
    kind: starved
    about: the chip is enabled, but its supply is at {VIN} and UVLO keeps the LEDs dark
    when: EN and not supply_ok and VIN > 1 V and not supply_ramping
    for: 2 ms
    then: VIN must rise above {V_UVLO + V_UVLOHYS}
    source: VIN Undervoltage Lockout
    assumed: a supply under 1 V is off, and one that ramps is on its way
  light: {kind: starved, about: the current that soft start leads to, asked: full_current, while: sequence.running and dimming.light, source: Startup Sequence}

  # Rules for the board
  bleeders:
    kind: operating
    about: the VOUT that the strings need, with no bleeders,
    value: VOUT
    while: RBLEED >= open and sequence.normal and any(string.steering and regulating and VLED <= 1.1 * V_LEDx)
    max: 40 V
    then: while PWM is low the LED pins may float above their rating; fit RBLEED, 25 kΩ from each to ground
    source: Figure 19; Absolute Maximum Ratings
  compensation:
    kind: note
    about: CCOMP
    value: CCOMP
    while: awake
    min: 470 nF
    max: 2.2 uF
    then: the datasheet asks for 1 µF, which also times the overcurrent fault
    source: Terminal List, COMP
    assumed: about half or twice that will do

  # Timing
  pwm_frequency: {kind: timing, about: the PWM frequency, frequency: PWM, while: awake, min: 100 Hz, max: 5 kHz, source: PWM Dimming}
  pwm_on_time:
    kind: timing
    about: the PWM on-time
    pulse: PWM
    while: sequence.normal
    min: t_PWM_ON
    then: the pulse ends before the current has risen
    source: PWM Dimming; Figure 13
  pwm_linearity:
    kind: note
    about: the PWM on-time
    pulse: PWM
    while: sequence.normal
    min: 100 us
    ignore_under: t_PWM_ON
    then: the current rises {t_PWM_ON} late, so the LEDs are dimmer than the duty asks; lengthen the pulses by that
    source: PWM Dimming
  pwm_is_no_reset:
    kind: note
    about: PWM is held low with the LED short latched
    when: latch.led_short and awake and not PWM
    for: 10 ms
    then: that does not clear the latch; only UVLO is documented to
    source: Fault Mode
    assumed: a low of over 10 ms was meant as a reset

  # Where parts differ
  logic_level:
    kind: spread
    about: PIN, against VIL and VIH,
    pins: [EN, PWM]
    value: PIN.volts
    while: supply_ok
    min: V_IL.typ
    max: V_IH.typ
    for: 100 us
    then: a part may read it as high or as low
    source: Electrical Characteristics, Logic Input Levels
  switch_limit:
    kind: spread
    about: the peak switch current, against the pulse-by-pulse limit,
    value: ISWITCH
    while: sequence.normal and all(regulating or not string.steering)
    min: V_SEN.min / RSC
    max: V_SEN.max / RSC
    for: 2 ms
    then: some parts cannot hold the current and fall back to soft start
    source: Electrical Characteristics, Sense Overcurrent Threshold Voltage

  # What the pins do not say
  undetected_fault:
    kind: undetected
    about: the sinks' dissipation
    unflagged: sum(VLED * ISINK)
    while: sequence.running
    for: 30 ms
    then: the die reached {TJ}
    source: Fault Mode; LED Short Detect
    assumed: a fault that is flagged within 30 ms was detected
  string_dark:
    kind: note
    about: LED{channel} carries no current, and has left the loop
    when: string.removed and sink_on and VLED <= 0 and not flag and (fault_present or any(regulating))
    then: its string is open, and FAULT is high again
    source: Open LED Protection
  overcurrent_restart:
    kind: note
    about: COMP passed {V_COMP_OC}, as the boost could not hold the strings' current
    when: sequence.discharging
    then: the chip falls back to soft start each time, so the LEDs flicker or stay dim
    source: Overcurrent Protection
  all_strings_open:
    kind: note
    about: no string is left in the loop
    when: overvoltage and count(string.removed) > 1 and not any(string.steering)
    then: if they are not broken, they need more than the OVP level of {ovp_trip}, as cold LEDs may; `twin board` gives the OVP margin
    source: Open LED Protection
