# What the A8500 asks of the board and the firmware. docs/reference/limits.md explains the keys.
version: 1
include: [a850x-limits]

limits:
  pin_rating: {pins+: [EN, APWM]}
  pin_above_supply: {pins+: [EN, APWM]}
  under_uvlo: {when: (EN or PWM or APWM or APWM.clocked) and not supply_ok and VIN > 1 V and not supply_ramping}
  logic_level: {pins+: [EN, APWM]}
  ambient: {then: only the G grade goes to 105 °C}
  iset_current:
    kind: operating
    about: the ISET current
    value: i_set
    while: awake
    min: 40 uA
    max: 120 uA
    then: the pin's resistance to ground is {R_ISET_PIN}, and each sink is set to {full_current}
    source: Electrical Characteristics, ISET Allowable Current Range
  led_current: {kind: operating, about: the current set in each sink, value: full_current, while: awake, max: 25 mA, source: LED Current Setting}
  one_method:
    kind: operating
    about: more than one of EN, PWM and APWM is in use
    when: supply_ok and EN + PWM + (APWM or APWM.clocked) > 1
    then: only one dimming method may be used at a time, with the other two pins grounded; the twin keeps the first
    source: LED Current Setting; Terminal List

  t_LO:
    kind: timing
    about: the low time of an EN pulse, tLO,
    pulse: not EN
    while: control.serial_mode
    min: 0.5 us
    max: 100 us
    ignore_over: shutdown_delay
    then: a real part may miscount, and at tSHDN = {shutdown_delay} it shuts down
    source: Electrical Characteristics, EN Pulse Low Time
  t_LO_shutdown:
    kind: timing
    about: the low time of EN within a train, tLO,
    pulse: not EN
    while: serial.pulse_low and pulses > 0
    max: max(shutdown_delay, 100 us)
    ignore_over: 10 ms
    then: it passed tSHDN, so the chip shut down and starts again at 100 %
    source: Electrical Characteristics, EN Pulse Low Time and Shutdown Delay
    assumed: a low of over 10 ms is a shutdown that was meant
  t_HI:
    kind: timing
    about: the high time of an EN pulse, tHI,
    pulse: EN
    while: serial.pulse_high
    min: 0.5 us
    max: 100 us
    ignore_over: level_delay
    then: a real part may end the train there
    source: Electrical Characteristics, EN Pulse High Time
  t_HI_split:
    kind: timing
    about: the high time of EN within a train, tHI,
    pulse: EN
    while: serial.pulse_high
    max: 100 us
    ignore_under: level_delay
    ignore_over: 1 ms
    then: it passed tHID = {level_delay}, so the train was taken as two, and only the pulses after the gap set the level
    source: Electrical Characteristics, EN Pulse High Time and Level Change Delay
    assumed: trains more than 1 ms apart were meant as two
  t_HI_init:
    kind: timing
    about: the first pulse on PIN, tHI(init),
    pins: [EN, APWM]
    pulse: PIN
    while: control.en_held or control.apwm_held
    min: start_delay
    then: the chip does not start
    source: Electrical Characteristics, Initial EN or APWM Pulse High Time
  clock_on_serial_pin:
    kind: timing
    about: the clock on EN
    frequency: EN
    while: control.serial_mode
    periods: 33
    then: EN counts pulses and ignores their duty, so the LEDs do not dim as asked; put a dimming clock on PWM or APWM
    source: Serial Dimming Through the EN Pin
    assumed: more than two rounds of even pulses are a dimming clock
  slow_clock_on_serial_pin:
    kind: timing
    about: the clock on EN
    frequency: EN
    while: control.en_held
    periods: 3
    ignore_over: 20 ms
    then: EN is the serial pin, and each pulse has to start the chip again; put a dimming clock on PWM or APWM
    source: Serial Dimming Through the EN Pin
    assumed: restarts at more than 50 Hz are a dimming clock
  apwm_never_starts:
    kind: timing
    about: APWM is clocked while the chip is shut down
    when: supply_ok and control.shutdown and APWM.clocked
    for: start_delay
    then: no pulse lasts tHI(init) = {start_delay}, so it never starts; hold APWM high first
    source: Analog Dimming
  apwm_frequency: {kind: timing, about: the APWM frequency, frequency: APWM, while: supply_ok, min: 20 kHz, max: 2 MHz, source: "Electrical Characteristics, APWM Frequency Range"}

  # The delays count cycles, so they spread as the oscillator does.
  start_delay:
    kind: spread
    about: the first pulse on EN, against tHI(init),
    pulse: EN
    while: control.en_held
    min: start_delay * f_SW / f_SW.max
    max: start_delay * f_SW / f_SW.min
    then: some parts start and some do not
    source: Electrical Characteristics, Initial EN or APWM Pulse High Time and Switching Frequency
  level_delay:
    kind: spread
    about: the high time of EN, against tHID,
    pulse: EN
    while: serial.pulse_high
    min: level_delay * f_SW / f_SW.max
    max: level_delay * f_SW / f_SW.min
    then: some parts end the train and some count on
    source: Electrical Characteristics, Level Change Delay and Switching Frequency
  shutdown_delay:
    kind: spread
    about: the low time of EN, against tSHDN,
    pulse: not EN
    while: control.serial_mode
    min: shutdown_delay * f_SW / f_SW.max
    max: shutdown_delay * f_SW / f_SW.min
    then: some parts shut down and some count a pulse
    source: Electrical Characteristics, Shutdown Delay and Switching Frequency
