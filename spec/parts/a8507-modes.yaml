# yaml-language-server: $schema=../schemas/chart.json
version: 1

modes:
  unpowered: {title: "Off (UVLO)", when: power.lockout, source: VIN Undervoltage Lockout}
  # The latch comes before shutdown, so that the picture shows whether EN low clears it.
  led_short: {title: LED short, when: latch.led_short, source: LED Short Detect}
  shutdown: {when: power.shutdown, source: Enable}
  overtemperature: {title: Thermal shutdown, when: thermal.shutdown, source: Thermal Shutdown}
  overcurrent: {when: overcurrent.restarting, about: soft start runs again, source: Overcurrent Protection}
  string_open: {title: Running with a string out, when: any(string.removed), about: it no longer steers VOUT; its sink stays on, source: Open LED Protection}
  overvoltage: {when: overvoltage_stop.paused, source: Overvoltage Protection}
  detection: {title: LED detection, when: sequence.detecting, source: Startup Sequence}
  ready: {when: sequence.waiting, source: Startup Sequence}
  soft_start: {when: sequence.soft_start, about: at reduced switch and LED currents, source: Startup Sequence}
  running: {when: sequence.running, about: PWM gates the boost and the sinks, source: PWM Dimming}

terms:
  en_low: [EN low clears the latch, the latch outlasts EN low]
  open_string_flag: [FAULT is released with a string out, FAULT stays low with a string out]
  soft_start_boost: [soft start ignores PWM, soft start follows PWM]
  power.enabled: EN high above UVLO
  supply_ok: [VIN above UVLO, VIN under UVLO]
  overvoltage: [above OVP, not above OVP]
  overheated: [too hot, not too hot]
  comp_saturated: [COMP at the switch limit, COMP under the switch limit]
  awake: [enabled, shut down]
  halted: [stopped by a fault, not stopped by a fault]
  regulating: [in regulation, out of regulation]
  reached: up to regulation
  connected: string found
  open_check: VOUT at OVP
  no_current: dark above OVP while others are lit
  detected: end of detection
  ovp_trip: OVP level
  zener_rules: Zener sets OVP
  f_switching: fSW
  i_set: ISET current
  full_current: set LED current
  soft_start_runs: soft start may switch
  power.lockout: in UVLO
  power.shutdown: in shutdown
  sequence.detecting: in LED detection
  sequence.discharging: discharging COMP
  sequence.normal: soft start over
  dimming.standby: [PWM off, PWM on]
  dimming.turning_on: in the turn-on delay
  pre_boost: head start
  dimming.light: sinks pulsed on
  latch.led_short: LED short latched
  thermal.shutdown: thermal shutdown
  near_regulation: back down to regulation
  string.steering: [steering VOUT, unused or found open]
  "all(reached or not string.steering)": all strings lit
  "open_check and sink_on and not regulating or no_current": a string is dark at OVP
  "overvoltage and regulating": a later OVP finds it lit
