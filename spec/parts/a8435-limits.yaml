# What the A8435 asks of the board and the firmware. docs/reference/limits.md explains the keys.
version: 1

senses:
  TA: {unit: °C}
  VSOURCE: {unit: V}

limits:
  # Absolute maxima
  vin_rating: {kind: absolute, about: VIN, value: VIN, min: -0.3 V, max: 6 V, source: Absolute Maximum Ratings}
  vout_rating: {kind: absolute, about: VOUT, value: VOUT, max: 6 V, source: Absolute Maximum Ratings}
  led_pin_rating: {kind: absolute, about: "LED{channel}", value: VLED, while: string.in_use, max: VIN + 0.3 V, for: 10 us, source: "Absolute Maximum Ratings, all other pins"}
  pin_rating:
    kind: absolute
    about: PIN
    pins: [CTRL, EN1, EN2]
    value: PIN.volts
    while: supply_ok
    min: -0.3 V
    max: VIN + 0.3 V
    source: Absolute Maximum Ratings, all other pins
  pin_above_supply:
    kind: absolute
    about: PIN
    pins: [CTRL, EN1, EN2]
    value: PIN.volts
    driven: true
    while: not supply_ok
    max: VIN + 0.3 V
    then: VIN is at {VIN}, and the pin may be at most 0.3 V above it; bring the supply up first, and take it down last
    source: Absolute Maximum Ratings, all other pins
  ambient: {kind: absolute, about: the ambient temperature, value: TA, min: -40 °C, max: 85 °C, source: Absolute Maximum Ratings}
  junction: {kind: absolute, about: the die temperature, value: TJ, max: 150 °C, source: Absolute Maximum Ratings}

  # Operating ranges
  vin_range: {kind: operating, about: VIN, value: VIN, while: awake, min: 2.7 V, max: 5.5 V, for: 100 us, source: "Electrical Characteristics, Input Voltage Range"}
  iset_current:
    kind: operating
    about: the ISET current
    value: i_set * V_ISETBIAS.typ / V_ISETBIAS
    while: awake
    min: 40 uA
    max: 140 uA
    then: the pin's resistance to ground is {R_ISET_PIN}, so each sink is set to {sink_current}; it is rated for 30 mA
    source: Electrical Characteristics, ISET Current Range
  under_uvlo:
    kind: starved
    about: the chip is enabled, but its supply is at {VIN} and UVLO keeps the LEDs dark
    when: (EN1 or EN2) and not supply_ok and 1 V < VSOURCE <= V_UVLO + V_UVLOHYS and not supply_ramping
    for: 2 ms
    then: VIN must rise above {V_UVLO + V_UVLOHYS}
    source: Electrical Characteristics, Undervoltage Lockout Threshold
    assumed: a supply under 1 V is off, and one that ramps is on its way
  held_under_uvlo:
    kind: starved
    about: the chip is enabled, but of the supply's {VSOURCE} too little reaches the board, and UVLO keeps the LEDs dark
    when: (EN1 or EN2) and not supply_ok and VSOURCE > V_UVLO + V_UVLOHYS
    for: 10 ms
    then: RSUPPLY or ISUPPLY is slow to charge CIN to {V_UVLO + V_UVLOHYS}; use a stronger supply
    source: Electrical Characteristics, Undervoltage Lockout Threshold
    assumed: a sound supply charges CIN within 10 ms
  light: {kind: starved, about: the level that EN1 and EN2 set, asked: sink_current, while: pump.running, source: Table 1}

  # Rules for the board
  led3_unused:
    kind: operating
    about: LED3 is tied to VIN or VOUT, or its LED is shorted
    when: pump.running and output_up and tied[3]
    then: LED3 cannot be disabled and must always have an LED; leave LED1, LED2 or LED4 unused instead
    source: Disabling Unused LEDs

  # Timing
  t_HI_Init:
    kind: timing
    about: the first high time of EN1, tHI(Init),
    pulse: EN1
    while: control.initialising
    gap_over: t_SHDN
    min: t_HI_Init.max
    then: pulses before then may be lost, and the twin does not count them
    source: Electrical Characteristics, Initial EN1 Pulse High Time
  t_HI: {kind: timing, about: "the high time of an EN1 pulse, tHI,", pulse: EN1, while: control.counting, min: 0.5 us, source: "Electrical Characteristics, EN1 Pulse High Time"}
  t_LO:
    kind: timing
    about: the low time of an EN1 pulse, tLO,
    pulse: not EN1
    while: control.serial and not EN2
    min: 0.5 us
    max: 500 us
    ignore_over: t_SHDN
    then: what a real part does is not specified; the twin counts one pulse
    source: Electrical Characteristics, EN1 Pulse Low Time
  t_LO_held:
    kind: timing
    about: the low time of an EN1 pulse, tLO,
    pulse: not EN1
    while: control.serial and EN2
    min: 0.5 us
    source: Electrical Characteristics, EN1 Pulse Low Time
  t_LO_shutdown:
    kind: timing
    about: the low time of EN1 within a train, tLO,
    pulse: not EN1
    while: control.serial and not EN2
    gap_under: 1 ms
    max: 500 us
    ignore_under: t_SHDN
    ignore_over: 10 ms
    then: it passed tSHDN = {t_SHDN}, so the chip shut down and starts again at 100 %
    source: Electrical Characteristics, EN1 Pulse Low Time and Shutdown Delay
    assumed: pulses within 1 ms are one train, and a low of over 10 ms is a shutdown that was meant
  # Dimming advises a brief shutdown before each new level, so a lone one is no mistake.
  brief_shutdown:
    kind: note
    about: the low time of EN1, tLO,
    pulse: not EN1
    while: control.serial and not EN2
    gap_over: 1 ms
    max: 500 us
    ignore_under: t_SHDN
    ignore_over: 10 ms
    then: it passed tSHDN = {t_SHDN}, so it is a shutdown and no pulse, and the chip starts again at 100 %
    source: Dimming; Shutdown
    assumed: a low of over 10 ms is a shutdown that was meant
  clock_on_serial_pin:
    kind: timing
    about: the clock on EN1
    frequency: EN1
    while: control.counting
    periods: 23
    then: with CTRL low each pulse steps the level, which goes round and round whatever the duty; for PWM dimming leave CTRL open or high
    source: Dimming; Table 1
    assumed: more than two rounds of even pulses are a dimming clock
  slow_clock_on_serial_pin:
    kind: timing
    about: the clock on EN1
    frequency: EN1
    while: control.initialising
    periods: 3
    ignore_over: 20 ms
    then: with CTRL low the LEDs stay lit for tSHDN = {t_SHDN} of each low, so they are brighter than the duty asks; for PWM dimming leave CTRL open or high
    source: Dimming; Shutdown
    assumed: restarts at more than 50 Hz are a dimming clock
  shutdown_blocked:
    kind: note
    about: EN1 is held low, but the LEDs stay lit
    when: control.serial and EN2 and not EN1
    for: 10 ms
    then: with CTRL low, EN2 high disables shutdown
    source: Dimming; Shutdown
    assumed: a low of over 10 ms is a shutdown that was meant

  # Where parts differ
  shutdown_delay:
    kind: spread
    about: the low time of EN1 and EN2, against tSHDN,
    pulse: not EN1 and not EN2
    while: control.serial
    min: t_SHDN.min
    max: t_SHDN.max
    then: some parts shut down and some do not; hold it for longer than {t_SHDN.max} to shut them all down
    source: Electrical Characteristics, Shutdown Delay
  logic_level:
    kind: spread
    about: PIN, against VIL and VIH,
    pins: [CTRL, EN1, EN2]
    value: PIN.volts
    while: supply_ok
    min: V_IL.typ
    max: V_IH.typ
    for: 100 us
    then: a part may read it as high or as low
    source: Electrical Characteristics, Input Logic Thresholds
  uvlo_start: {kind: spread, about: "the highest VIN, against UVLO,", peak: VIN, min: V_UVLO.min + V_UVLOHYS, max: V_UVLO.max + V_UVLOHYS, for: 1 ms, then: some parts start and some do not, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  uvlo_stop: {kind: spread, about: "the lowest VIN, against UVLO,", trough: VIN, min: V_UVLO.min, max: V_UVLO.max, then: some parts reset and some ride through, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}

  # What the pins do not say
  led_dark:
    kind: note
    about: LED{channel} carries no current
    when: pump.boosting and string.in_use and VLED <= 0 and any(VLED > 2 * V_LED)
    then: its LED is open, or an unused pin is not tied to VIN or VOUT; the pump stays at 1.5×, and no pin flags it
    source: Disabling Unused LEDs
