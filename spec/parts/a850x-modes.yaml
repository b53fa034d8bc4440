# yaml-language-server: $schema=../schemas/chart.json
# The modes and terms that the A8500 and A8504 have in common.
version: 1

modes:
  unpowered: {title: "Off (UVLO)", when: power.lockout, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  shutdown: {when: control.shutdown, source: On/off Control}
  overtemperature: {title: Thermal shutdown, when: thermal.shutdown, source: Thermal Shutdown Protection}
  string_open: {title: Running with a string out, when: any(string.removed), about: it no longer steers VOUT; its sink stays on, source: Open LED Protection}
  overvoltage: {when: overvoltage_stop.paused, source: Overvoltage Protection}
  turning_on: {title: Turn-on delay, when: control.turning_on, source: On/off Control}
  soft_start: {when: sequence.soft_start, about: at reduced switch and LED currents, source: On/off Control}
  running: {when: sequence.normal, source: On/off Control}

terms:
  pwm_low: [PWM low forgets open strings, open strings outlast PWM low]
  supply_ok: [VIN above UVLO, VIN under UVLO]
  overvoltage: [above OVP, not above OVP]
  overheated: [too hot, not too hot]
  control.awake: [out of shutdown, in shutdown]
  awake: [enabled, shut down]
  run_wanted: [switched on, switched off]
  forgetting: open strings forgotten
  regulating: [in regulation, out of regulation]
  reached: up to regulation
  open_check: VOUT at OVP
  no_current: dark above OVP while others are lit
  ovp_trip: OVP level
  ovp_release: OVP release level
  zener_rules: Zener sets OVP
  f_switching: fSW
  f_oscillator: fOSC
  i_set: ISET current
  full_current: set LED current
  channels_on: channels selected
  power.lockout: in UVLO
  power.powered: out of UVLO
  control.shutdown: in shutdown
  sequence.normal: soft start over
  thermal.shutdown: thermal shutdown
  level: set level
  soft_level: soft-start level
  string.steering: [steering VOUT, unused or found open]
  "all(reached or not string.steering)": all strings lit
  "open_check and sink_on and not regulating or no_current": a string is dark at OVP
  "overvoltage and regulating": a later OVP finds it lit
  "channel > channels_on": the SEL pins turn it off
