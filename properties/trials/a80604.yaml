# Stimuli that exercise each row of the A80604's table and bracket its thresholds and timers.
version: 1

terms:
  t_START: 27 ms
  a: first_string
  b: last_string
  V_need: max(series * vf)
  V_dump: V_OVP.max + 2 V
  R_starving: (VIN.nominal + 5 V) * (VIN.nominal + 5 V) / (VIN.nominal * I_LIMIT.max)
  enough_shorted: min(3, min(series if fitted else 99))

sequences:
  power: [{set: {VIN: VIN.nominal, EN: 1, PWM: 1}}]
  start: [{do: power, wait: t_START}]
  idle: [{set: {VIN: VIN.nominal, EN: 1}, wait: 3 ms}]
  held_back: [{inject: {fault: pin_to_ground, channel: b}}, {do: power, wait: 5 ms}]
  dimmed: [{do: start}, {set: {PWM: {frequency: 500 Hz, duty: 25 %}}, wait: 3 ms}]
  by_EN: [{set: {EN: 0}, wait: t_EN_OFF.max + 2.1 ms}, {set: {EN: 1}, wait: t_START}]
  by_PWM: [{set: {PWM: 0}, wait: t_EN_OFF.max + 20 us}, {set: {PWM: 1}, wait: t_START}]
  by_VIN: [{set: {VIN: V_UVLO_FALL.min - 50 mV}, wait: t_UVLO.max + 5 us}, {set: {VIN: {to: VIN.nominal, over: 100 us}}, wait: t_START}]
  short_EN: [{set: {EN: 0}, wait: t_EN_OFF.min - 20 us}, {set: {EN: 1}, wait: t_START}]
  short_PWM: [{set: {PWM: 0}, wait: t_EN_OFF.min - 20 us}, {set: {PWM: 1}, wait: t_START}]
  short_VIN: [{set: {VIN: V_UVLO_FALL.min - 50 mV}, wait: t_UVLO.min - 0.5 us}, {set: {VIN: VIN.nominal}, wait: t_START}]
  heat: [{set: {TJ: T_TSD.max + 1 °C}, wait: 1 ms}, {set: {TJ: 25 °C}, wait: t_START}]
  pull: [{set: {FAULT_EXT: 0}, wait: 1 ms}, {set: {FAULT_EXT: 1}, wait: t_START}]
  iset_blip: [{inject: iset_short, wait: 1 ms}, {clear: iset_short, wait: t_START}]
  fset_blip: [{inject: fset_short, wait: 1 ms}, {clear: fset_short, wait: t_START}]
  open_blip: [{inject: {fault: string_open, channel: b}, wait: 8 ms}, {clear: {fault: string_open, channel: b}, wait: 8 ms}]
  short_blip:
    - {inject: {fault: leds_shorted, channel: a, count: enough_shorted}, wait: 8 ms}
    - {clear: {fault: leds_shorted, channel: a}, wait: 5 ms}
  diode_blip: [{inject: diode_short, wait: 1 ms}, {clear: diode_short, wait: 5 ms}]
  drain_blip: [{inject: input_switch_short, wait: 1 ms}, {clear: input_switch_short, wait: 5 ms}]
  sense_blip: [{inject: ovp_open, wait: 1 ms}, {clear: ovp_open, wait: 5 ms}]
  dump:
    - {set: {VIN: {to: V_dump, over: 4 ms}}, wait: 6 ms}
    - {set: {VIN: {to: VIN.nominal, over: 4 ms}}, wait: 15 ms}

trials:
  start-up:
    shows: [detection_first, detection_waits, detection_begins, pin_detection, soft_start_keeps_up, soft_start, soft_start_slope, soft_start_time, output_limit, led_current, regulation, healthy, bias, clock_out, frequency_clamp, boost_runs, input_switch]
    steps: [{do: start, wait: 3 ms}]
  EN wakes and PWM starts:
    shows: [quiescent_current]
    steps: [{set: {VIN: VIN.nominal}, wait: 3 ms}, {set: {EN: 1}, wait: 25 ms}, {set: {PWM: 1}, wait: t_START}]
  standby and sleep:
    shows: [sleep, sleep_current]
    steps: [{do: start}, {do: short_EN}, {do: by_EN}]
  an open string:
    shows: [open_string, one_out_continue, one_out_all_out]
    for: {reset: [by_EN, by_PWM, by_VIN]}
    steps: [{do: start}, {do: open_blip}, {do: $reset}]
  a partial short:
    shows: [partial_short, partial_short_flag_latches]
    for: {reset: [by_EN, by_PWM, by_VIN]}
    steps: [{do: start}, {do: short_blip}, {do: $reset}]
  a shorted diode:
    shows: [secondary_limit]
    for: {reset: [by_EN, by_PWM, by_VIN]}
    steps: [{do: start}, {do: diode_blip}, {do: $reset}]
  a shorted input switch:
    shows: [input_overcurrent, input_isolated]
    for: {reset: [by_EN, by_PWM, by_VIN]}
    steps: [{do: start}, {do: drain_blip}, {do: $reset}]
  an open OVP resistor:
    shows: [undervoltage, undervoltage_retries]
    for: {reset: [by_EN, by_PWM, by_VIN]}
    steps: [{do: start}, {do: sense_blip}, {do: $reset}]
  a latch and a power cycle:
    steps: [{do: start}, {do: drain_blip}, {set: {VIN: 0 V}, wait: 5 ms}, {set: {VIN: {to: VIN.nominal, over: 100 us}}, wait: t_START}]
  a latch outlasts all but a reset:
    for: {fault: [open_blip, short_blip, diode_blip, drain_blip, sense_blip]}
    steps: [{do: start}, {do: $fault}, {do: short_PWM}, {do: short_VIN}, {do: short_EN}, {do: pull}, {do: iset_blip}, {do: fset_blip}]
  a latch outlasts heat:
    for: {fault: [open_blip, short_blip, diode_blip, drain_blip, sense_blip]}
    steps: [{do: start}, {do: $fault}, {do: heat}]
  a partial short under PWM:
    shows: [partial_short_flag_clears, partial_short_retry]
    steps:
      - do: dimmed
      - {inject: {fault: leds_shorted, channel: b, count: enough_shorted}, wait: 6 ms}
      - {clear: {fault: leds_shorted, channel: b}, wait: 8 ms}
      - {set: {PWM: 1}, wait: 8 ms}
  a short that returns before the flag clears:
    for: {gap: [1.2 ms, 2 ms]}
    steps:
      - do: dimmed
      - {inject: {fault: leds_shorted, channel: b, count: enough_shorted}, wait: 2 ms}
      - {clear: {fault: leds_shorted, channel: b}, wait: $gap}
      - {inject: {fault: leds_shorted, channel: b, count: enough_shorted}, wait: 6 ms}
  a short too brief to count:
    steps:
      - do: start
      - {inject: {fault: leds_shorted, channel: a, count: enough_shorted}, wait: t_SHORT.min - 50 ns}
      - {clear: {fault: leds_shorted, channel: a}, wait: 1 ms}
  a pin on either side of the short threshold:
    for: {shorted: [1, 2], dim: [0.2 V, 4 V]}
    steps:
      - {do: start, set: {ADIM: $dim}, wait: 5 ms}
      - {inject: {fault: leds_shorted, channel: a, count: $shorted}, wait: 8 ms}
  LEDs that put a shorted pin at the limits:
    for: {drop: [(V_LEDSD.min - V_LED - 10 mV) / 2, (V_LEDSD.max - V_LED + 10 mV) / 2]}
    board: {leds: {vf: $drop, at: I_LED.typ}}
    steps: [{do: start}, {inject: {fault: leds_shorted, channel: a, count: 2}, wait: 8 ms}]
  a short with no pin in regulation:
    applies: stage == boost
    steps:
      - {do: start, set: {TJ: 25 °C, VIN: {to: V_need + 3 V, over: 2 ms}}, wait: 3 ms}
      - {inject: {fault: leds_shorted, channel: a, count: enough_shorted}, wait: 1 ms}
      - {set: {VIN: {to: V_need, over: 5 ms}}, wait: 8 ms}
  a fault that is there at power-up:
    shows: [pin_short, setting_open]
    for:
      fault: [pin_to_ground, string_open, iset_open, fset_open, iset_short, fset_short, ovp_open, diode_open, inductor_open, vout_short, switch_short, inductor_short]
    steps:
      - {inject: {fault: $fault, channel: a}}
      - {do: start}
      - {clear: {fault: $fault, channel: a}, wait: t_START}
      - {do: by_PWM}
  a fault while running:
    shows: [iset_shorted, fset_shorted, fset_shorted_opens]
    for: {fault: [iset_short, fset_short, iset_open, fset_open, pin_to_ground, vout_short, switch_short, inductor_short, diode_open]}
    steps: [{do: start}, {inject: {fault: $fault, channel: b}, wait: 8 ms}, {clear: {fault: $fault, channel: b}, wait: t_START}]
  a fault in each phase:
    for:
      phase: [0.1 ms, 1 ms, 3 ms]
      event: [heat, pull, iset_blip, fset_blip, sense_blip, drain_blip, by_PWM, by_EN, by_VIN, short_PWM]
    steps: [{do: power, wait: $phase}, {do: $event}]
  a fault while waiting for PWM:
    for: {event: [heat, pull, iset_blip, fset_blip, sense_blip, drain_blip, by_EN]}
    steps: [{do: idle}, {do: $event}, {set: {PWM: 1}, wait: t_START}]
  a fault while a pin is grounded:
    for: {event: [heat, iset_blip, fset_blip, by_PWM, by_EN]}
    steps: [{inject: {fault: pin_to_ground, channel: b}}, {do: power, wait: 4 ms}, {do: $event}, {clear: {fault: pin_to_ground, channel: b}, wait: t_START}]
  a restart from a drained output:
    for: {stop: [fset_short, iset_short, ovp_open]}
    steps:
      - {do: start, inject: $stop, wait: 100 us}
      - {inject: {fault: overload, resistance: 200 Ω}, wait: 8 ms}
      - {clear: overload, wait: 2 ms}
      - {clear: $stop, wait: t_START}
  a drained restart after a pin event:
    for:
      pin, stopping, released: [[TJ, T_TSD.max + 1 °C, 25 °C], [FAULT_EXT, 0, 1], [PWM, 0, 1], [EN, 0, 1]]
    steps:
      - {do: start, set: {$pin: $stopping}, wait: 100 us}
      - {inject: {fault: overload, resistance: 200 Ω}, wait: 6 ms}
      - {clear: overload, wait: 18 ms}
      - {set: {$pin: $released}, wait: t_START}
  a soft start with unequal strings:
    steps: [{inject: {fault: leds_shorted, channel: a, count: 1}}, {do: start}]
  a load dump:
    shows: [overvoltage, overvoltage_release]
    applies: stage == boost
    steps: [{do: start, set: {TJ: 25 °C}}, {do: dump}, {set: {EN: 0}, inject: {fault: overload, resistance: 200 Ω}, wait: 30 ms}, {clear: overload, set: {EN: 1}, wait: t_START}]
  a load dump with PWM low and a string open:
    applies: stage == boost
    steps:
      - {do: start, set: {PWM: 0}, wait: 100 us}
      - {inject: {fault: string_open, channel: a}, set: {VIN: {to: V_dump, over: 2 ms}}, wait: 3 ms}
      - {clear: {fault: string_open, channel: a}, set: {VIN: VIN.nominal}, wait: 1 ms}
      - {set: {PWM: 1}, wait: 12 ms}
  a string that opens during a load dump:
    applies: stage == boost
    for: {fault: [string_open, pin_to_ground]}
    steps:
      - {do: start, set: {TJ: 25 °C, VIN: {to: V_dump, over: 2 ms}}, wait: 3 ms}
      - {inject: {fault: $fault, channel: b}, wait: 2 ms}
  a second open string while the first has left VOUT at OVP:
    steps: [{do: start}, {inject: {fault: string_open, channel: a}, wait: 3 ms}, {inject: {fault: string_open, channel: b}, wait: 3 ms}]
  an overload:
    shows: [cycle_limit, current_limit]
    steps: [{do: start}, {inject: {fault: overload, resistance: R_starving}, wait: 5 ms}, {clear: overload, wait: t_START}]
  an overload through the diode, past the secondary limit:
    applies: stage == boost
    steps: [{do: start}, {inject: {fault: overload, resistance: VIN.nominal / (1.5 * I_LIMIT2.max)}, wait: 3 ms}]
  input current creeps past the trip point:
    applies: has_input_switch and stage == boost
    steps:
      - {set: {VIN: 6 V, EN: 1}, wait: 2 ms}
      - {inject: {fault: overload, resistance: 8 V / I_TRIP.min}, wait: 1 ms}
      - {set: {VIN: {to: 10 V * I_TRIP.max / I_TRIP.min, over: 5 ms}}, wait: 6 ms}
  the output sinks past the undervoltage threshold:
    steps:
      - {do: idle, inject: diode_open, wait: 100 us}
      - {inject: {fault: overload, resistance: 1 ms / COUT}, wait: 5 ms}
      - {clear: overload}
      - {clear: diode_open, wait: 2 ms}
  FAULT pulled low:
    shows: [external_fault]
    steps:
      - {do: start, set: {FAULT_EXT: 0}, wait: 6.9 / f_SW.max}
      - {set: {FAULT_EXT: 1}, wait: 1 ms}
      - {do: pull}
  sync:
    shows: [sync_holds, sync_falls_back, switching_frequency]
    steps:
      - {set: {SYNC: {frequency: 2.3 MHz, duty: 50 %}}}
      - {do: start, set: {SYNC: open}, wait: 1 ms}
      - {set: {SYNC: {frequency: 1 MHz, duty: 50 %}}, wait: 1.1 ms}
      - {set: {SYNC: open}, wait: 1 ms}
      - {set: {SYNC: {frequency: 2 MHz, duty: 50 %}}, wait: 1 ms}
      - {set: {SYNC: 0}, wait: 1 ms}
      - {set: {SYNC: {frequency: 400 kHz, duty: 50 %}}, wait: t_START}
      - {set: {SYNC: open}, wait: 1 ms}
      - {set: {SYNC: 0}, wait: 1 ms}
      - {set: {SYNC: open}, wait: t_START}
  analog dimming:
    shows: [apwm_holds, apwm_falls_back]
    steps:
      - {do: start, set: {ADIM: 1.9 V}, wait: 6 ms}
      - {set: {ADIM: 0.5 V}, wait: 6 ms}
      - {set: {ADIM: 0 V}, wait: 6 ms}
      - {set: {ADIM: {frequency: 40 kHz, duty: 25 %}}, wait: 6 ms}
      - {set: {ADIM: open}, wait: 6 ms}
      - {set: {ADIM: {frequency: 1 MHz, duty: 60 %}}, wait: 6 ms}
      - {set: {ADIM: 3.3 V}, wait: 6 ms}
  PWM dimming:
    shows: [pulse_width, sinks_wait, pwm_low]
    for: {duty: [0.0401 %, 2 %, 99 %]}
    steps: [{do: start, set: {PWM: 0}, wait: 1 ms}, {set: {PWM: {frequency: 1 kHz, duty: $duty}}, wait: 3.5 ms}]
  pulses inside the PEB delay:
    shows: [pulse_count]
    steps:
      - {do: start, set: {PWM: 0}, wait: 1 ms}
      - {set: {PWM: {frequency: 500 kHz, duty: 50 %}}, wait: 3.5 us}
      - {set: {PWM: 0}, wait: 1 ms}
      - {set: {PWM: 1}}
      - {set: {PWM: 0}, wait: 1 ms}
  the shortest PEB delay:
    board: {parts: {RPEB: open}}
    steps: [{do: start, set: {PWM: 0}, wait: 1 ms}, {set: {PWM: {frequency: 1 kHz, duty: 1 %}}, wait: 1.5 ms}]
  a slow input switch:
    shows: [pins_float]
    applies: has_input_switch
    board: {parts: {CG: 220 nF}}
    steps:
      - {do: start, wait: 12 ms}
      - {set: {EN: 0}, wait: t_EN_OFF.max + 1 ms}
      - {set: {EN: 1}, wait: 18 ms}
      - {set: {EN: 0}, wait: t_EN_OFF.max + 1 ms}
      - {inject: ovp_open, set: {EN: 1}, wait: 18 ms}
  a start from a low supply:
    for: {supply: [8 V, 10 V]}
    steps: [{set: {VIN: $supply, EN: 1, PWM: 1}, wait: t_START}]
  an unused pin's resistor either side of each threshold:
    applies: strings > 2
    for: {pin: [V_PIN_GROUNDED.min * 0.98, V_PIN_GROUNDED.max * 1.02, V_PIN_USED.min * 0.98, V_PIN_USED.max * 1.02]}
    board: {unused: [b], parts: {RUNUSED: 2.37 kΩ * $pin / 230 mV}}
    steps: [{do: start}]
  a shorted diode that barely passes the secondary limit:
    applies: stage == boost
    board: {parts: {RDS: VIN.nominal / (1.03 * I_LIMIT2.max) - RCS - 20 mΩ}}
    steps: [{inject: diode_short}, {do: power, wait: 4 ms}]
  an input current limit trimmed by RADJ:
    applies: has_input_switch and stage == boost
    board: {parts: {RADJ: 2 kΩ}}
    steps:
      - {set: {VIN: 6 V, EN: 1}, wait: 2 ms}
      - {inject: {fault: overload, resistance: 6 V * RSC / 30 mV}, wait: 1 ms}
      - {set: {VIN: {to: 18 V, over: 5 ms}}, wait: 6 ms}
  a pin grounded again while it is rechecked:
    steps:
      - {inject: {fault: pin_to_ground, channel: a}}
      - {do: power, wait: 4 ms}
      - {clear: {fault: pin_to_ground, channel: a}, wait: 1 ms}
      - {inject: {fault: pin_to_ground, channel: a}, wait: 4 ms}
  a short that goes while PWM is high:
    steps: [{do: start}, {do: short_blip}, {set: {PWM: {pulses: 2, low: 100 us, high: 100 us}}, wait: 1 ms}]
  dimming from cold:
    for: {load: [1 MΩ, R_starving]}
    steps:
      - {set: {VIN: VIN.nominal, EN: 1, PWM: {frequency: 200 Hz, duty: 50 %}}, wait: 1.5 ms}
      - {inject: {fault: overload, resistance: $load}, wait: t_START}
  a soft start that only the output voltage can end:
    applies: stage == boost
    steps:
      - {do: start, set: {TJ: 25 °C}}
      - {do: dump, set: {EN: 0}, inject: {fault: overload, resistance: 200 Ω}, wait: 30 ms}
      - {clear: overload, set: {EN: 1, PWM: {frequency: 500 Hz, duty: 0.1 %}}, wait: 18 ms}
  single-wire dimming from cold:
    for: {duty: [20 %, 0.1 %]}
    steps: [{set: {VIN: VIN.nominal, EN: {frequency: 200 Hz, duty: $duty}, PWM: {frequency: 200 Hz, duty: $duty}}, wait: 32 ms}]
  dimming by EN alone from cold:
    steps: [{set: {VIN: VIN.nominal, EN: {frequency: 200 Hz, duty: 1 %}, PWM: 1}, wait: 32 ms}]
  a setting that opens during detection:
    for: {fault: [iset_open, fset_open]}
    steps: [{do: power, wait: 1 ms}, {inject: $fault, wait: 3 ms}, {clear: $fault, wait: t_START}]
  logic levels at their limits:
    steps:
      - {set: {VIN: VIN.nominal, EN: 0.39 V, PWM: 1.51 V}, wait: 3 ms}
      - {set: {EN: 1.51 V}, wait: t_START}
      - {set: {PWM: 0.39 V}, wait: 1 ms}
      - {set: {PWM: 1, EN: 0.39 V}, wait: 1 ms}
  an unused channel:
    applies: strings > 2
    board: {unused: [b]}
    steps: [{do: start}, {inject: {fault: string_open, channel: a}, wait: 8 ms}, {clear: {fault: string_open, channel: a}}, {do: by_PWM}]
  ISET either side of a short:
    for: {current: [I_ISET_SHORT.min * 0.99, I_ISET_SHORT.max * 1.01, 20 uA]}
    board: {parts: {RISET: 0.985 V / ($current)}}
    steps: [{do: power, wait: 3 ms}]
  FSET either side of a short:
    for: {frequency: [f_FSET_SHORT.min * 0.99, f_FSET_SHORT.max * 1.01, 200 kHz]}
    board: {parts: {RFSET: 21.5 MHz * 1 kΩ / ($frequency) - 200 Ω}}
    steps: [{do: power, wait: 3 ms}]

random:
  starts: [start, start, start, dimmed, power, idle, held_back]
  set:
    VIN: [VIN.nominal, 0 V, V_UVLO_FALL.min - 10 mV, V_UVLO_FALL.max + 10 mV, V_UVLO_RISE.max + 10 mV, 8 V, 16 V, {to: V_dump, over: 2 ms}, {to: 3 V, over: 5 ms}]
    EN: [1, 0, 0.39 V, 1.51 V, {frequency: 200 Hz, duty: 50 %}]
    PWM: [1, 0, {frequency: 200 Hz, duty: 50 %}, {frequency: 200 Hz, duty: 0.02 %}, {frequency: 80 Hz, duty: 10 %}, {pulses: 2, low: 20 us, high: 20 us}]
    ADIM: [4 V, 1 V, 0.1 V, open, {frequency: 100 kHz, duty: 25 %}]
    SYNC: [open, 0, {frequency: 1 MHz, duty: 50 %}]
    FAULT_EXT: [1, 0]
    TJ: [25 °C, auto, T_TSD.max + 1 °C, T_TSD.min - 1 °C, T_TSD.min - T_TSD_HYS.max - 1 °C, 170 °C]
    TA: [25 °C, 125 °C, -40 °C]
  faults:
    leds_shorted: {count: [1, 2, 3, all]}
    overload: {resistance: [R_starving, 200 Ω, 1 Ω]}
  waits: [t_UVLO, t_EN_OFF, t_LEDSTG, t_SSRU, t_SHORT, t_PEB, t_SYNC_LOW, t_FIND.max, t_START]
  boards:
    - LEDs that put a shorted pin at the limits
    - the shortest PEB delay
    - a slow input switch
    - an unused pin's resistor either side of each threshold
    - an input current limit trimmed by RADJ
    - an unused channel
    - ISET either side of a short
    - FSET either side of a short
