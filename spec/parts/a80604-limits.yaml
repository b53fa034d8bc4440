# What the A80604 and A80604-1 ask of the board and the firmware. docs/reference/limits.md explains the keys.
version: 1

senses:
  TA: {unit: °C}
  ISINK: {unit: A, each: channel}

limits:
  # Absolute maxima
  vin_rating: {kind: absolute, about: VIN, value: VIN, min: -0.3 V, max: 40 V, source: Absolute Maximum Ratings}
  led_pin_rating:
    kind: absolute
    about: LED{channel}
    value: VLED
    max: 40 V
    then: Appendix B protects the pins with cascodes
    source: Absolute Maximum Ratings
  pin_rating: {kind: absolute, about: PIN, pins: [EN, PWM, ADIM, SYNC], value: PIN.volts, min: -0.3 V, max: 5.5 V, source: Absolute Maximum Ratings}
  ovp_pin_rating: {kind: absolute, about: the OVP pin, value: VOVP, while: ROVP <= 0, max: 40 V, source: Absolute Maximum Ratings}
  ambient: {kind: absolute, about: the ambient temperature, value: TA, min: -40 °C, max: 125 °C, source: Absolute Maximum Ratings}
  junction: {kind: absolute, about: the die temperature, value: TJ, max: 150 °C, source: Absolute Maximum Ratings}

  # Operating ranges
  vin_at_start:
    kind: operating
    about: VIN during start-up
    value: VIN
    while: supply_ok and (sequence.detection or sequence.soft_start)
    min: 4.5 V
    for: 100 us
    source: Electrical Characteristics, Operating Input Voltage Range
  vin_running:
    kind: operating
    about: VIN
    value: VIN
    while: awake
    min: 4 V
    for: 1 ms
    source: Electrical Characteristics, note 3
  iset_current:
    kind: operating
    about: the ISET current
    value: i_iset
    while: awake and R_ISET_PIN == RISET
    min: 20 uA
    max: 144 uA
    source: Electrical Characteristics, Allowable ISET Current
  switching_frequency:
    kind: operating
    about: the frequency that RFSET sets
    value: f_resistor * f_SW.typ / f_SW
    while: awake and R_FSET_PIN == RFSET and not SYNC.clocked
    min: 195 kHz
    max: 2.3 MHz
    source: "Terminal List, FSET; Equation 1 gives 195 kHz for the 110 kΩ that the table calls 200 kHz"
  adim_range:
    kind: note
    about: ADIM
    value: ADIM.volts
    while: sequence.normal and ADIM.steady
    min: 0.2 V
    for: 1 ms
    then: low or floating, it leaves about 10 % of the current; pull it above 2 V if it is not used
    source: ADIM Mode

  # Timing
  t_PWMH:
    kind: timing
    about: the PWM on-time, tPWMH,
    pulse: EN and PWM
    while: awake
    min: t_PWMH.max
    then: the minimum on-time is {t_PWMH.typ} typically and {t_PWMH.max} at worst, so a real part may miss the pulse
    source: Electrical Characteristics, Minimum PWM On-Time
  t_PWMLOW:
    kind: timing
    about: the PWM off-time, tPWMLOW,
    pulse: not (EN and PWM)
    while: sequence.under_way
    min: 1 us
    then: hold PWM high for 100 %
    source: Electrical Characteristics, Minimum PWM Off-Time
  sync_frequency: {kind: timing, about: the sync frequency, frequency: SYNC, while: awake, min: 260 kHz, max: 2.3 MHz, source: "Electrical Characteristics, Synchronized PWM Frequency"}
  sync_pulse:
    kind: timing
    about: the shorter phase of the sync clock
    value: min(SYNC.duty, 1 - SYNC.duty) / SYNC.frequency
    while: awake and SYNC.clocked
    min: 150 ns
    source: Electrical Characteristics, Synchronization Input Min On-Time and Off-Time
  apwm_frequency: {kind: timing, about: the APWM frequency on ADIM, frequency: ADIM, while: awake, min: 40 kHz, max: 1 MHz, source: "Electrical Characteristics, APWM Frequency Range"}
  apwm_pulse:
    kind: timing
    about: the shorter phase of the APWM clock
    value: min(ADIM.duty, 1 - ADIM.duty) / ADIM.frequency
    while: awake and ADIM.clocked
    min: 150 ns
    then: the clock may not be detected
    source: APWM Mode; Table 5
  # A high too short to finish start-up marks dimming, and not a reset that was meant.
  dimming_on_en:
    kind: timing
    about: the low time of EN between short pulses
    pulse: not EN
    while: awake
    gap_under: t_LEDSTG + t_SSRU.max
    max: t_EN_OFF.max
    ignore_over: 200 ms
    then: it passes tEN(OFF), so every part goes to sleep and has to start again; dim faster, or keep EN high
    source: Electrical Characteristics, Enable Pin Shut Down Delay
  dimming_on_pwm:
    kind: timing
    about: the low time of PWM between short pulses
    pulse: EN and not PWM
    while: sequence.under_way
    gap_under: t_LEDSTG + t_SSRU.min
    max: t_EN_OFF.max
    ignore_over: 200 ms
    then: it passes tEN(OFF), so every part resets and runs soft start again; dim faster
    source: Shutdown

  # Where parts differ
  en_reset:
    kind: spread
    about: the low time of EN, against tEN(OFF),
    pulse: not EN
    while: awake
    min: t_EN_OFF.min
    max: t_EN_OFF.max
    then: some parts reset and some do not; hold it for longer than {t_EN_OFF.max} to reset them all
    source: Electrical Characteristics, Enable Pin Shut Down Delay
  pwm_reset:
    kind: spread
    about: the low time of PWM, against tEN(OFF),
    pulse: not PWM
    while: EN and (sequence.under_way or latch.latched)
    min: t_EN_OFF.min
    max: t_EN_OFF.max
    then: some parts reset and some do not; hold it for longer than {t_EN_OFF.max} to reset them all
    source: Shutdown; Electrical Characteristics, Enable Pin Shut Down Delay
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
    source: Electrical Characteristics, Input Logic Levels
  uvlo_start: {kind: spread, about: "the highest VIN, against the UVLO start threshold,", peak: VIN, min: V_UVLO_RISE.min, max: V_UVLO_RISE.max, for: 1 ms, then: some parts start and some do not, source: "Electrical Characteristics, VIN UVLO Start Threshold"}
  uvlo_stop: {kind: spread, about: "the lowest VIN, against the UVLO stop threshold,", trough: VIN, min: V_UVLO_FALL.min, max: V_UVLO_FALL.max, for: t_UVLO, then: some parts reset and some ride through, source: "Electrical Characteristics, VIN UVLO Stop Threshold"}
  partial_short:
    kind: spread
    about: LED{channel}, against VLEDSD,
    peak: VLED
    while: sink_on and any(leading)
    min: V_LEDSD.min
    max: V_LEDSD.max
    for: t_SHORT
    then: some parts take it for a shorted string and some do not
    source: Electrical Characteristics, LED String Partial-Short Detect
  ovp_margin:
    kind: spread
    about: the VOUT that the strings need, against the OVP level,
    value: VOVP
    while: sequence.normal and any(regulating and VLED <= V_LED.max) and all(regulating or not string.sinking)
    min: V_OVP_TH.min + I_OVP_TH.min * ROVP
    max: V_OVP_TH.max + I_OVP_TH.max * ROVP
    for: 20 us
    then: some parts reach OVP first and may drop healthy strings as open; `twin board` gives the margin
    source: Electrical Characteristics, Overvoltage Protection
  switch_limit:
    kind: spread
    about: the peak switch current, against the cycle-by-cycle limit,
    value: ISWITCH
    min: V_CS_LIM1.min / RCS
    max: V_CS_LIM1.max / RCS
    for: 2 ms
    then: whether the LEDs dim, and by how much, differs
    source: Electrical Characteristics, Primary Current Sense Limit
  input_limit:
    kind: spread
    about: the highest input current, against the input switch's limit,
    peak: ISENSE
    while: RSC > 0
    min: (V_SENSETRIP.min - I_ADJ.max * RADJ) / RSC
    max: (V_SENSETRIP.max - I_ADJ.min * RADJ) / RSC
    for: t_GATEFAULT
    then: some parts latch off and some may not
    source: Electrical Characteristics, VSENSE Trip Point
  thermal_shutdown: {kind: spread, about: "the highest die temperature, against TSD,", peak: TJ, while: awake, min: T_SD.min, max: T_SD.max, then: some parts shut down and some do not, source: "Electrical Characteristics, Thermal Shutdown Threshold"}

  # What the pins do not say
  undetected_fault:
    kind: undetected
    about: the sinks' dissipation
    unflagged: sum(VLED * ISINK)
    while: sequence.normal
    for: 10 ms
    then: the die reached {TJ}
    source: Table 6; LED String Partial-Short Detect
    assumed: a fault that is flagged within 10 ms was detected
  fault_not_ready:
    kind: note
    about: FAULT was read during start-up, when high does not yet mean healthy
    read: FAULT
    while: sequence.started and not (sequence.normal or halted or flag)
    then: an open string is found only once VOUT has climbed to OVP, which can take {t_LEDSTG + t_SSRU.max} from the first PWM high (tLEDSTG + tSSRU at most)
    source: Soft Start Function; Overvoltage Protection, case 1
  all_strings_open:
    kind: note
    about: no string is left
    when: overvoltage and count(string.open) > 1 and not any(string.sinking or string.short)
    then: if they are not broken, they need more than the OVP level of {V_OVP}, as cold LEDs may; `twin board` gives the OVP margin
    source: Overvoltage Protection
