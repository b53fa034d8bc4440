# What the A80604 and A80604-1 ask of the board and the firmware. docs/reference/limits.md explains the keys.
version: 1

senses:
  TA: {unit: °C}
  VSOURCE: {unit: V}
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
  pin_above_supply:
    kind: absolute
    about: PIN
    pins: [EN, PWM, ADIM, SYNC]
    value: PIN.volts
    driven: true
    max: VIN + 0.4 V
    then: VIN is at {VIN}, and the pin may be at most 0.4 V above it; bring the supply up first, and take it down last
    source: Absolute Maximum Ratings
  vsense_pin_rating: {kind: absolute, about: the drop from VIN to VSENSE, value: ISENSE * RSC, max: 7.4 V, source: Absolute Maximum Ratings}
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
    value: min(i_iset, 500 uA)
    while: awake
    min: 20 uA
    max: 144 uA
    then: the pin's resistance to ground is {R_ISET_PIN}
    source: Electrical Characteristics, Allowable ISET Current
    assumed: a shorted pin gives 500 µA
  switching_frequency:
    kind: operating
    about: the frequency that FSET sets
    value: min(f_resistor * f_SW.typ / f_SW, f_CLAMP)
    while: awake and (not SYNC.clocked or fset_shorted)
    min: 195 kHz
    max: 2.3 MHz
    then: the pin's resistance to ground is {R_FSET_PIN}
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
  under_uvlo:
    kind: starved
    about: the chip is enabled, but its supply is at {VIN} and UVLO keeps the LEDs dark
    when: EN and not supply_ok and 1 V < VSOURCE <= V_UVLO_RISE and not supply_ramping
    for: 2 ms
    then: VIN must rise above {V_UVLO_RISE}
    source: Input UVLO
    assumed: a supply under 1 V is off, and one that ramps is on its way
  held_under_uvlo:
    kind: starved
    about: the chip is enabled, but of the supply's {VSOURCE} too little reaches the board, and UVLO keeps the LEDs dark
    when: EN and not supply_ok and VSOURCE > V_UVLO_RISE
    for: 10 ms
    then: RSUPPLY or ISUPPLY is slow to charge CIN to {V_UVLO_RISE}; use a stronger supply
    source: Input UVLO
    assumed: a sound supply charges CIN within 10 ms

  # Rules for the board
  master_slave:
    kind: operating
    about: "{chips} chips share one boost, but this part has the symmetrical COMP and the output-only FAULT of a plain A80604"
    when: awake and chips > 1 and I_EA_SRC.typ <= I_EA_SINK.typ
    then: only the A80604-1 can be a master or slave
    source: Appendix B, Master/Slave Design
  inrush:
    kind: operating
    about: the inrush into COUT tripped the input current limit and latched a healthy board off
    when: latch.input_overcurrent and (sequence.checking or sequence.detection) and not fault_present
    then: CG is {CG} and COUT {COUT}; slow the input switch with more CG, typically 4.7 to 22 nF
    source: Input Overcurrent Protection and Disconnect Switch
  gate_capacitor:
    kind: note
    about: CG
    value: CG
    while: awake and RSC > 0
    max: 22 nF
    then: it also slows the input switch's turn-off in a real fault, which the twin leaves out
    source: Input Overcurrent Protection and Disconnect Switch
  input_trip:
    kind: note
    about: the input switch's typical trip current, against the cycle-by-cycle limit,
    value: (V_SENSETRIP.typ - I_ADJ.typ * RADJ) / RSC
    while: awake and RSC > 0
    min: V_CS_LIM1.typ / RCS
    then: a load that the boost would ride through latches the chip off; lower RSC or RADJ
    source: Setting the Input Current Sense Resistor
  compensation: {kind: note, about: CZ, value: CZ, while: awake, max: 470 nF, then: more is not recommended, source: "Appendix A, step 12"}
  peb_delay:
    kind: note
    about: the PEB delay, against three switching cycles,
    value: peb_delay
    while: sequence.normal and (RPEB < open or dimming.pre_boost)
    min: 3 / f_clock
    then: the inductor's current is not up when the sinks turn on, so VOUT dips at each PWM pulse; fit a lower RPEB
    source: Pre-Emptive Boost
  slope_compensation:
    kind: note
    about: the inductor's current falls faster than the slope compensation rises
    when: >-
      sequence.normal and BOOST and any(leading and VLED <= V_LED.max)
      and (VOUT + VD - VIN) / L > 3 A * max(f_clock, f_clock * f_SW.typ / f_SW) * clamp(VIN, 9 V, 15 V) / 12 V
    for: 1 ms
    then: a real loop may oscillate at half the switching frequency, which the twin leaves out; from {VIN} it needs a larger L
    source: Appendix A, step 5
  dither_rate: {kind: note, about: the dithering rate that CDITH sets, value: 25 kHz * 1 nF / CDITH, while: awake and RDITH < open and CDITH > 0, min: 1 kHz, max: 22 kHz, source: "Terminal List, DITH; Equation 2"}
  cascodes_needed:
    kind: note
    about: VOUT, with no cascodes,
    value: VOUT
    while: VGCAS <= 0 and any(leading and VLED <= V_LED.max)
    max: 40 V
    then: a string that shorts would overstress its pin
    source: Appendix B, Cascode-Protected LED Pins Design
  cascode_rail:
    kind: operating
    about: VGCAS
    value: VGCAS
    while: awake and VGCAS > 0
    min: V_LEDSD.max + 2 V
    then: the cascodes may hold a shorted string's pin under VLEDSD, so that it is never detected
    source: Appendix B, Cascode-Protected LED Pins Design
    assumed: the cascodes' gate plateau is 2 V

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
  sync_change:
    kind: timing
    about: the time from a rising PWM edge to the start or end of the sync clock
    change: SYNC.steady or SYNC.open
    since: EN and PWM
    while: sequence.normal
    min: 500 ns
    then: switch between sync and the internal oscillator later, or while PWM is low
    source: Synchronization; Figure 12
  sync_handover:
    kind: timing
    about: the time from a rising PWM edge to the switch between sync and the internal oscillator
    change: SYNC.clocked
    since: EN and PWM
    while: sequence.normal
    min: 500 ns
    then: the chip takes up a clock at its second edge, and gives it up {t_SYNC_LOSS} after its last; make the change while PWM is low
    source: Synchronization; Figure 12
  sync_stuck:
    kind: note
    about: the sync clock is stuck low, which the chip takes for a short on FSET
    when: sync_stuck
    then: the LEDs stay dark; release the pin when the clock stops, or couple it through 220 pF
    source: Loss of External Sync Signal; Figure 13
  apwm_frequency: {kind: timing, about: the APWM frequency on ADIM, frequency: ADIM, while: awake, min: 40 kHz, max: 1 MHz, source: "Electrical Characteristics, APWM Frequency Range"}
  apwm_pulse:
    kind: timing
    about: the shorter phase of the APWM clock
    value: min(ADIM.duty, 1 - ADIM.duty) / ADIM.frequency
    while: awake and ADIM.clocked
    min: 150 ns
    then: the clock may not be detected
    source: APWM Mode; Table 5
  # A low that follows a long high was meant as a reset; dimming has none such.
  en_reset_too_short:
    kind: timing
    about: the low time of EN, against tEN(OFF),
    pulse: not EN
    while: awake and (latch.latched or any(string.open))
    gap_over: 0 if PWM else t_EN_OFF.min
    min: t_EN_OFF.min
    then: the reset pulse is too short, so the fault stays latched; hold it for longer than {t_EN_OFF.max}
    source: Shutdown; Electrical Characteristics, Enable Pin Shut Down Delay
  pwm_reset_too_short:
    kind: note
    about: the low time of PWM, against tEN(OFF),
    pulse: not PWM
    while: EN and awake and (latch.latched or any(string.open))
    gap_over: t_EN_OFF.min
    min: t_EN_OFF.min
    then: as a reset pulse it is too short, so the fault stays latched; hold it for longer than {t_EN_OFF.max}
    source: Shutdown; Electrical Characteristics, Enable Pin Shut Down Delay
  power_cycle_too_short:
    kind: note
    about: the time that VIN stayed under UVLO
    pulse: VIN < V_UVLO_FALL
    while: awake and (latch.latched or any(string.open))
    min: t_UVLO
    then: it is too short to reset the chip, so the fault stays latched
    source: Input UVLO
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
    while: any(ISINK > 0)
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
