# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A8435
title: A charge pump for four LEDs
datasheet: A8435
include: [shared/board, allowances/a8435]

parts: {RSET: Ω}

pins:
  CTRL: {low: 0.4 V, high: 1.6 V}
  EN1: {low: 0.4 V, high: 1.6 V}
  EN2: {low: 0.4 V, high: 1.6 V}

signals:
  PUMP: {unit: ""}
  BOOST: {}
  FSW: {unit: Hz}

figures:
  V_UVLO_FALL: {min: 2.25 V, max: 2.60 V, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  V_UVLO_HYS: {typ: 35 mV, margin: 20 %, source: "Electrical Characteristics, UVLO Hysteresis Window"}
  V_UVLO_RISE: {min: V_UVLO_FALL + V_UVLO_HYS, max: V_UVLO_FALL + V_UVLO_HYS, source: "Electrical Characteristics, UVLO Hysteresis Window"}
  I_Q: {typ: 2.8 mA, max: 4 mA, margin: 25 %, source: "Electrical Characteristics, Quiescent Current"}
  I_SHUTDOWN: {min: 0 A, max: 1 uA, source: "Electrical Characteristics, Quiescent Current"}
  f_OSC: {typ: 1 MHz, margin: 10 %, source: "Electrical Characteristics, Oscillator Frequency"}
  t_SS: {typ: 2 ms, margin: 15 %, source: "Electrical Characteristics, Soft-Start Completion Time"}
  I_SET: {min: 0.56 V / RSET, max: 0.64 V / RSET, source: "Electrical Characteristics, ISET Bias Voltage"}
  A_FULL: {min: 190, max: 245, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_EN1: {min: 105, max: 137, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_EN2: {min: 51, max: 69, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_SERIAL: {typ: 200, margin: 5 %, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  I_LED: {min: I_SET * A_FULL, max: I_SET * A_FULL, source: Setting LED Current}
  V_LED: {typ: 150 mV, margin: 10 %, source: "Electrical Characteristics, Regulation Voltage at LEDx"}
  V_TRANS: {typ: 100 mV, margin: 10 %, source: "Electrical Characteristics, Mode Transition Voltage"}
  R_1X: {typ: 1.1 Ω, margin: 15 %, source: "Electrical Characteristics, Open Loop Output Resistance"}
  R_15X: {typ: 3.6 Ω, margin: 15 %, source: "Electrical Characteristics, Open Loop Output Resistance"}
  V_OVP: {typ: 5.74 V, margin: 3 %, source: "Electrical Characteristics, Output Overvoltage Protection"}
  I_SHORT: {min: 120 mA, max: 400 mA, source: "Features and Benefits: 120 mA continuous", assumed: the maximum}
  t_LO: {min: 0.5 us, max: 500 us, source: "Electrical Characteristics, EN1 Pulse Low Time"}
  t_HI_INIT: {min: 0 s, max: 100 us, source: "Electrical Characteristics, Initial EN1 Pulse High Time"}
  t_SHDN: {typ: 2 ms, max: 3 ms, margin: 15 %, source: "Electrical Characteristics, Shutdown Delay"}
  T_TSD: {typ: 165 °C, margin: 5 °C, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
  T_TSD_HYS: {typ: 20 °C, margin: 10 %, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}

terms:
  t_START: 4 ms
  a: first_string
  b: last_string
  supply: VIN
  alive: PUMP > 0.5
  commanded: EN1
  unflagged: "true"
  parallel: CTRL.open or CTRL
  both_low: not EN1 and not EN2
  timed_out: held(both_low, t_SHDN)
  running: enabled and not overtemperature
  load: sum(ILED)
  V_knee: max(series * vf)

words:
  enabled: the chip is enabled
  running: the chip is running
  started: soft start is over, after {t_SS}
  parallel: CTRL is high or open
  serial_on: the chip is in serial mode
  load: the LED current
  cold_ramp: the output is rising from cold
  cold_start: the chip is starting from cold
  soft_line: a ramp over {t_SS}
  short_removed: a short of the output is newly removed
  soft_line_again: a ramp over {t_SS}
  cooled_down: the die is newly cooled
  left_out: the pin is read as unused
  lowest_used_pin: the lowest pin in use
  lowest_pin: the lowest pin
  dimmed_by_pwm: PWM is high again on a settled board
  pulse_began: a PWM pulse is newly begun
  overdrawn: the supply current is lastingly above what these take
  stepped_up: a pin is known to have fallen below {V_TRANS}
  short_of_headroom: a pin is below {V_TRANS}
  gain_changed: the gain is newly changed

columns:
  pump:
    "off": {expect: PUMP <= 0 and not BOOST}
    steps_up: {expect: PUMP >= 1.5}
    limited: {expect: IIN <= 1.5 * I_SHORT.max + I_Q.max}
  output:
    clamped: {when: 1.5 * VIN - R_15X.max * load > V_OVP.max, expect: VOUT in V_OVP}
    open_loop: {when: 1.5 * VIN < V_OVP.min, expect: "VOUT in 1.5 * VIN - R_15X * load + between(-1 mV, 1 mV)"}
  sinks:
    "off": {expect: all(dark)}
    others_on: {when: settled, expect: all(not intact or not in_service or at_level)}

faults:
  open_led:
    title: Open LED and output overvoltage protection
    source: "Electrical Characteristics, Output Overvoltage Protection"
    type: auto_restart
    cause: any(in_service and string_open) and started
    within: t_MODE
    response: {pump: steps_up, output: clamped, sinks: others_on}
  open_led_low_supply:
    title: An open LED leaves the pump in open loop
    source: "Electrical Characteristics, note 3"
    type: auto_restart
    cause: open_led
    within: t_MODE
    response: {output: open_loop}
  output_short:
    title: Short-circuit protection
    source: Features and Benefits; Absolute Maximum Ratings
    type: auto_restart
    cause: vout_short and running
    within: t_MODE
    response: {pump: limited}
  overtemperature:
    title: Thermal shutdown
    source: "Electrical Characteristics, Thermal-Shutdown Threshold"
    type: auto_restart
    cause: too_hot
    armed: not VIN_low
    until: cooled or VIN_low
    within: t_AT_ONCE
    response: {pump: "off", sinks: "off"}
  uvlo:
    title: VIN undervoltage lockout
    source: "Electrical Characteristics, Undervoltage Lockout Threshold"
    type: auto_restart
    cause: VIN_low
    within: t_PROMPT
    response: {pump: "off", sinks: "off"}

rules:
  shutdown:
    title: Nothing pumps or sinks in shutdown
    source: Shutdown; Table 1
    when: not enabled
    within: t_AT_ONCE
    expect: PUMP <= 0 and not BOOST and all(dark) and IIN <= I_SHUTDOWN.max
  pump_runs:
    title: The pump runs while the chip is enabled, and through the shutdown delay
    source: Shutdown; Table 1
    when: running
    within: t_AT_ONCE
    expect: PUMP >= 1 and BOOST and FSW in f_OSC
  soft_start:
    title: From cold the output rises over the soft-start time
    source: "Electrical Characteristics, Soft-Start Completion Time"
    assumed: the output is taken to ramp by 3.6 V, the test condition, in one soft-start time
    when: cold_ramp
    expect: VOUT <= 0.1 V + soft_line
  inrush:
    title: A start draws little more than the LEDs do, also as soft start ends
    source: Features and Benefits, soft start limits inrush current
    assumed: no figure is given, so the output may charge at up to 10 V/ms
    when: cold_start
    expect: IIN <= 1.5 * (I_LED.max * count(fitted) + COUT * 10 V/ms) + I_Q.max
  soft_start_after_short:
    title: The output rises softly again when a short is removed
    source: Features and Benefits, soft start limits inrush current
    assumed: the restart is not described
    when: short_removed
    expect: VOUT <= 1.5 V + soft_line_again
  soft_start_after_heat:
    title: A restart after thermal shutdown is a soft start, at 1x
    source: Features and Benefits, soft start limits inrush current
    assumed: the restart is not described
    when: cooled_down
    expect: PUMP <= 1
  unused_pin_ignored:
    title: A pin that was read as unused does not steer the pump
    source: Disabling Unused LEDs
    assumed: a pin is read as unused once, at the start
    when: settled and PUMP > 1.25 and any(left_out)
    within: 1 ms
    expect: lowest_used_pin in V_LED
  pwm_dimming:
    title: Under PWM the light returns with each pulse
    source: Description; Dimming
    assumed: a pulse does not repeat soft start while the output is charged
    when: dimmed_by_pwm
    within: t_MODE
    expect: all(not in_service or near_level)
  short_pulses:
    title: A short PWM pulse has its full current, in either gain
    source: Dimming; Electrical Characteristics, Mode Transition Voltage
    assumed: the step up has no published delay, so it is taken to fit into a few cycles
    when: pulse_began
    within: 5 / f_OSC.typ
    expect: all(not in_service or near_level)
  unused_pins:
    title: The supply feeds only the LEDs, the output capacitor and the chip
    source: Disabling Unused LEDs; Electrical Characteristics, Quiescent Current
    when: running
    within: 2 * t_MODE
    expect: not overdrawn
  parallel_level:
    title: EN1 and EN2 choose among three levels
    source: Table 1
    when: parallel and settled
    expect: all(not in_service or broken or at_level)
  serial_level:
    title: A train of pulses on EN1 gives its level
    source: Table 1; Dimming
    when: serial_on and settled
    expect: all(not in_service or broken or at_level)
  level_at_once:
    title: A sink with headroom follows the pins at once
    source: Dimming; the 2-bit dimming response
    each: channel
    applies: fitted
    when: running and in_service and VLED >= V_TRANS.max
    within: 2 * t_AT_ONCE
    expect: near_level
  one_times:
    title: The pump stays at 1x while the pins have headroom
    source: Description; Electrical Characteristics, Mode Transition Voltage
    when: running and not stepped_up
    within: t_AT_ONCE
    expect: PUMP <= 1
  one_times_drop:
    title: At 1x the output is the input less the drop in the switch
    source: "Electrical Characteristics, Open Loop Output Resistance"
    when: settled and PUMP < 1.25
    within: t_MODE
    expect: VOUT in VIN - R_1X * load and IIN - load in I_Q + between(0 A, 0.2 mA)
  steps_up:
    title: The pump steps up before a pin falls below the transition voltage
    source: "Electrical Characteristics, Mode Transition Voltage"
    when: started and short_of_headroom
    within: 5 * t_AT_ONCE
    expect: PUMP >= 1.5
  regulation:
    title: At 1.5x the lowest pin is held at the regulation voltage
    source: "Electrical Characteristics, Regulation Voltage at LEDx"
    when: settled and PUMP > 1.25
    within: t_MODE * 10 / 3
    expect: lowest_pin in V_LED and IIN - 1.5 * load in I_Q + between(0 A, 0.3 mA)
  no_hunting:
    title: On a steady supply the gain does not change back and forth
    source: Description
    assumed: the return to 1x is not described
    when: settled
    expect: not gain_changed
  overvoltage:
    title: The output never exceeds the overvoltage clamp
    source: "Electrical Characteristics, Output Overvoltage Protection"
    when: "true"
    expect: VOUT <= V_OVP.max

sequences:
  power: [{set: {VIN: VIN.nominal, CTRL: 1, EN1: 1, EN2: 1}}]
  start: [{do: power, wait: t_START}]
  serial: [{set: {VIN: VIN.nominal, CTRL: 0, EN1: 1}, wait: t_START}]
  heat: [{set: {TJ: T_TSD.max + 1 °C}, wait: 1 ms}, {set: {TJ: 25 °C}, wait: t_START}]
  by_VIN: [{set: {VIN: 2 V}, wait: 1 ms}, {set: {VIN: VIN.nominal}, wait: t_START}]
  long_low: [{set: {EN1: 0}, wait: t_SHDN.max + 100 us}, {set: {EN1: 1}, wait: t_START}]
  drain: [{inject: {fault: overload, resistance: 100 us / COUT}, wait: 1 ms}, {clear: overload, wait: 10 us}]

trials:
  three levels:
    shows: [parallel_level, level_at_once, soft_start, shutdown, pump_runs, one_times, one_times_drop]
    steps:
      - {do: start, set: {EN1: 1.61 V, EN2: 0.39 V}, wait: 1 ms}
      - {set: {EN1: 0.39 V, EN2: 1.61 V}, wait: 1 ms}
      - {set: {EN2: 0}, wait: 1 ms}
      - {set: {EN1: 1, EN2: 1}, wait: t_START}
  a start on one pin:
    for: {pin: [EN1, EN2], strap: [open, 1.61 V]}
    steps: [{set: {VIN: VIN.nominal, CTRL: $strap, $pin: 1}, wait: t_START}]
  PWM dimming:
    shows: [pwm_dimming, short_pulses]
    for: {supply: [VIN.nominal, 3 V], duty: [50 %, 0.5 %]}
    steps: [{do: start, set: {VIN: $supply}, wait: 9 ms}, {set: {EN1: {frequency: 500 Hz, duty: $duty}, EN2: {frequency: 500 Hz, duty: $duty}}, wait: 6 ms}]
  a start from a full or a low battery:
    shows: [inrush]
    for: {supply: [4.2 V, 3 V]}
    steps: [{set: {VIN: $supply, CTRL: 1}, wait: 100 us}, {set: {EN1: 1, EN2: 1}, wait: t_START}]
  serial levels:
    shows: [serial_level]
    steps:
      - {do: serial, set: {EN1: {pulses: 12, low: 50 us, high: 700 us}}, wait: 10 ms}
      - {set: {EN1: {pulses: 3, low: 0.5 us, high: 0.5 us}}, wait: 1 ms}
      - {set: {EN1: {pulses: 2, low: 500 us, high: 10 us}}, wait: 2 ms}
  a level across a stop:
    for: {stop: [long_low, heat, by_VIN]}
    steps: [{do: serial, set: {EN1: {pulses: 5, low: 10 us, high: 10 us}}, wait: 1 ms}, {do: $stop}]
  pulses during soft start:
    steps: [{set: {VIN: VIN.nominal, CTRL: 0.39 V, EN1: 1}, wait: 101 us}, {set: {EN1: {pulses: 4, low: 1 us, high: 10 us}}, wait: t_START}]
  EN2 blocks shutdown and does not wake:
    steps:
      - {set: {VIN: VIN.nominal, CTRL: 0, EN2: 1}, wait: 1 ms}
      - {set: {EN1: 1}, wait: t_START}
      - {do: long_low, set: {EN1: 0}, wait: 4 ms}
      - {set: {EN2: 0}, wait: 4 ms}
  one mode after the other:
    steps:
      - {do: serial, set: {EN1: {pulses: 5, low: 10 us, high: 10 us}}, wait: 1 ms}
      - {set: {EN1: 0}, wait: 4 ms}
      - {do: start, set: {EN1: 0, EN2: 0}, wait: 4 ms}
      - {do: serial}
  a battery that falls and recovers:
    shows: [steps_up, regulation, no_hunting]
    for: {mode: [start, serial]}
    steps:
      - {do: $mode, set: {VIN: {to: V_knee - 0.2 V, over: 20 ms}}, wait: 22 ms}
      - {set: {VIN: V_knee + 0.2 V}, wait: 2 ms}
      - {set: {VIN: {to: V_knee + 0.8 V, over: 20 ms}}, wait: 22 ms}
  an LED that is shorted at one start:
    shows: [unused_pin_ignored]
    steps:
      - {inject: {fault: leds_shorted, channel: a, count: all}}
      - {do: start, clear: {fault: leds_shorted, channel: a}}
      - {inject: {fault: string_open, channel: a}, set: {VIN: 3 V}, wait: 3 ms}
      - {clear: {fault: string_open, channel: a}, set: {EN1: 0, EN2: 0}, wait: 1 ms}
      - {do: drain}
      - {do: start}
  a start from a low battery:
    shows: [soft_start_after_heat]
    steps: [{set: {VIN: 3 V, CTRL: 1, EN1: 1, EN2: 1}, wait: t_START}, {do: heat}]
  a restart from a drained output:
    for:
      pin, stopping, released: [[TJ, T_TSD.max + 1 °C, 25 °C], [VIN, 2 V, VIN.nominal], [EN1, 0, 1]]
      mode: [1, 0]
    steps:
      - {set: {VIN: VIN.nominal, CTRL: $mode, EN1: 1}, wait: t_START}
      - {set: {$pin: $stopping}, wait: 4 ms}
      - {do: drain, set: {$pin: $released}, wait: t_START}
  a stop during soft start:
    for: {stop: [heat, by_VIN, long_low]}
    steps: [{set: {VIN: VIN.nominal, CTRL: 1, EN1: 1}, wait: 0.5 ms}, {do: $stop}]
  a shutdown while hot:
    for: {mode: [1, 0]}
    steps:
      - {set: {VIN: VIN.nominal, CTRL: $mode, EN1: 1}, wait: t_START}
      - {set: {TJ: T_TSD.max + 1 °C}, wait: 1 ms}
      - {set: {EN1: 0}, wait: 4 ms}
      - {set: {TJ: 25 °C}, wait: t_START}
      - {set: {EN1: 1}, wait: t_START}
  enabled again while hot:
    steps: [{do: start, set: {TJ: T_TSD.max + 1 °C, EN1: 0, EN2: 0}, wait: 100 us}, {set: {EN1: 1}, wait: 1 ms}]
  an open LED:
    shows: [open_led, open_led_low_supply, overvoltage]
    steps:
      - {do: start, inject: {fault: string_open, channel: a}, set: {VIN: 3.5 V}, wait: 2 ms}
      - {set: {VIN: 4.5 V}, wait: 2 ms}
      - {clear: {fault: string_open, channel: a}, wait: 3 ms}
      - {set: {VIN: 3 V}, wait: 3 ms}
  an output short:
    shows: [output_short, soft_start_after_short]
    for: {lasting: [2 ms, 3.5 ms]}
    steps: [{do: start, inject: vout_short, wait: $lasting}, {clear: vout_short, wait: t_START}]
  an unused channel:
    applies: strings >= 4
    board: {unused: [1, 4]}
    steps: [{do: start, set: {VIN: {to: V_knee - 0.2 V, over: 5 ms}}, wait: 7 ms}]

random:
  starts: [start, serial, power]
  set:
    VIN: [VIN.nominal, 0 V, V_UVLO_FALL.min - 5 mV, V_UVLO_FALL.max + 5 mV, 2.7 V, 3.3 V, 3.45 V, 4.2 V, 5.5 V, {to: 2.2 V, over: 5 ms}]
    EN1: [1, 0, {pulses: 3, low: 10 us, high: 10 us}, {pulses: 10, low: 1 us, high: 1 us}, {frequency: 200 Hz, duty: 50 %}]
    EN2: [1, 0]
    CTRL: [1, 0, open]
    TJ: [25 °C, auto, T_TSD.max + 1 °C, T_TSD.min - 1 °C, T_TSD.min - T_TSD_HYS.max - 1 °C]
    TA: [25 °C, 85 °C]
  faults:
    leds_shorted: {count: [all]}
    overload: {resistance: [5 Ω, 100 Ω]}
  waits: [t_SS, t_SHDN, t_LO, t_HI_INIT.max, t_START]
  boards: [an unused channel]
