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
    then: each sink is rated for 80 mA
    source: Electrical Characteristics, ISET Allowable Current Range
  switching_frequency:
    kind: operating
    about: the frequency that RFSET sets
    value: f_switching * f_SW.typ / f_SW
    while: awake
    min: 250 kHz
    max: 1.02 MHz
    source: "Functional Description, Overview: 1 MHz, but the figures' 51 kΩ gives 1.02 MHz"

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
  all_strings_open:
    kind: note
    about: no string is left in the loop
    when: overvoltage and count(string.removed) > 1 and not any(string.steering)
    then: if they are not broken, they need more than the OVP level of {ovp_trip}, as cold LEDs may; `twin board` gives the OVP margin
    source: Open LED Protection
