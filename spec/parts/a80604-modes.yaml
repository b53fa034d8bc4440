# yaml-language-server: $schema=../schemas/chart.json
version: 1

modes:
  unpowered: {title: "Off (UVLO)", when: power.lockout, source: Input UVLO}
  sleep: {when: power.sleep, source: Shutdown}
  latched:
    title: Latched off
    when: latch.switch_overcurrent or latch.input_overcurrent or latch.undervoltage
    about: overcurrent opens the input switch
    source: Table 6
  undervoltage: {when: undervoltage.retrying, source: Table 6}
  overtemperature: {when: thermal.shutdown, source: Table 6}
  setting_fault: {title: ISET or FSET fault, when: iset.fault or fset.fault, source: Table 6}
  string_open: {when: any(string.open), about: the others stay lit, source: Table 6}
  string_short: {title: Partial short, when: any(string.short or string.on_trial), about: each PWM pulse tries it again; the others stay lit, source: Table 6}
  overvoltage: {when: overvoltage_stop.paused, source: Table 6}
  pin_grounded: {title: LED pin at GND, when: sequence.pin_fault, source: Table 6}
  checks: {title: Power-up checks, when: sequence.checking, source: Figure 9}
  detection: {title: LED detection, when: sequence.detection, source: "Powering Up: LED Detection Phase"}
  soft_start:
    when: sequence.waiting or sequence.soft_start
    about: VOUT ramps once the input switch is fully on
    source: Soft Start Function
  running: {when: sequence.normal, about: EN and PWM gate the light, source: PWM Dimming}

terms:
  uvp: [UVP latches, UVP restarts]
  fset_short_input_switch: [an FSET short leaves the input switch on, an FSET short turns the input switch off]
  partial_short_flag: [a partial short's flag clears by itself, a partial short's flag latches]
  soft_start_boost: [soft start ignores PWM, soft start follows PWM]
  power.awake: [out of sleep and UVLO, in sleep or UVLO]
  supply_ok: [VIN above UVLO, VIN under UVLO]
  pwm_idle: long PWM low
  output_low: [output under UVP, output not under UVP]
  overvoltage: [above OVP, not above OVP]
  overheated: [too hot, not too hot]
  iset_shorted: [ISET shorted, ISET not shorted]
  iset_missing: [ISET open, ISET not open]
  fset_shorted: [FSET shorted, FSET not shorted]
  fset_missing: [FSET open, FSET not open]
  sync_stuck: [SYNC stuck low, SYNC not stuck low]
  awake: [awake, asleep]
  halted: [stopped by a fault, not stopped by a fault]
  light_wanted: [EN & PWM high, EN or PWM low]
  light_due: [PWM pulse, no PWM pulse]
  gate_ready: GATE down
  input_closed: [input switch fully on, input switch not fully on]
  regulating: [in regulation, out of regulation]
  leading: [at the set point, above the set point]
  connected: string found
  open_check: VOUT at OVP
  no_current: dark above OVP while others are lit
  detected: end of detection
  V_OVP: OVP level
  V_UVP: UVP level
  i_iset: ISET current
  f_resistor: FSET frequency
  f_clock: fSW
  peb_delay: tPEB
  sequence.checking: at power-up
  sequence.started: [started, not started]
  sequence.running: [running, not yet running]
  sequence.soft_start: in soft start
  sequence.detection: in LED detection
  sequence.under_way: [past the power-up checks, start-up reset]
  dimming.dark: [PWM off, PWM on]
  dimming.light: [sinks pulsed on, sinks pulsed off]
  dimming.pre_boost: in pre-emptive boost
  latch.latched: fault latched
  thermal.shutdown: thermal shutdown
  iset.fault: [ISET fault, no ISET fault]
  fset.fault: [FSET fault, no FSET fault]
  undervoltage.retrying: UVP restart
  i_foldback: thermistor current
  r_thermistor: thermistor resistance
  i_peb: PEB current
  pre_boost: pre-emptive boost
  trim: gain trim
  string.retrying: the last pulse found no short
  string.in_use: in use
  string.sinking: [in service, unused or found faulty]
  "any(regulating) and all(regulating or not string.sinking)": all strings lit
  "open_check and sink_on and not regulating or no_current": a string is dark at OVP
