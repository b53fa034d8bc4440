# yaml-language-server: $schema=../schemas/chart.json
# What diagrams call the names that the A8500 and A8504 have in common.
version: 1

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
  open_check: at OVP
  no_current: dead at OVP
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
  string.steering: [in the loop, out of the loop]
