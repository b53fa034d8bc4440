# yaml-language-server: $schema=../schemas/chart.json
version: 1

modes:
  unpowered: {title: "Off (UVLO)", when: control.lockout, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  shutdown: {when: control.shutdown, about: the output floats, source: Shutdown}
  overtemperature: {title: Thermal shutdown, when: thermal.shutdown, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
  output_short: {when: pump.shorted, about: "1×, at a limited current", source: Absolute Maximum Ratings}
  overvoltage: {when: overvoltage_clamp.clamped, about: VOUT is clamped; no LED is dropped, source: "Electrical Characteristics, Output Overvoltage Protection"}
  soft_start: {when: pump.soft_start, source: "Electrical Characteristics, Soft-Start Completion Time"}
  passing: {title: Running at 1×, when: pump.passing, about: VIN passes to VOUT, source: Description}
  boosting: {title: Running at 1.5×, when: pump.boosting, about: the lowest pin is regulated, source: Description}

terms:
  control.awake: [out of shutdown, in shutdown]
  supply_ok: [VIN above UVLO, VIN under UVLO]
  overvoltage: [above OVP, not above OVP]
  overheated: [too hot, not too hot]
  output_up: [VOUT up, VOUT down]
  BOOST: [pump on, pump off]
  awake: [enabled, shut down]
  two_wire: [CTRL high or open, CTRL low]
  would_do: with headroom for 1×
  control.parallel: in two-bit dimming
  control.serial: in one-wire dimming
  pump.boosting: at 1.5×
  pump.passing: at 1×
  pump.normal: past soft start
  control.lockout: in UVLO
  thermal.shutdown: [thermal shutdown, no thermal shutdown]
  pump.running: running
  output_charged: VOUT still charged
  brightness.full: [at full brightness, not at full brightness]
  brightness.medium: [at medium brightness, not at medium brightness]
  brightness.low: [at low brightness, not at low brightness]
  brightness.counted: [set by pulses, not set by pulses]
  topped_up: VOUT settled
  needs_gain: short of headroom at 1×
  led_load: LED load
  steps_down: steps down
  serial_level: level
  regulates: [regulating, not regulating]
  pump_resistance: output resistance
  output_clamp: VOUT clamp
  i_set: ISET current
  string.in_use: [in use, unused]
