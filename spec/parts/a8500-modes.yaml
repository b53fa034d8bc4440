# yaml-language-server: $schema=../schemas/chart.json
version: 1
include: [a850x-terms]

modes:
  unpowered: {title: "Off (UVLO)", when: power.lockout, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  shutdown: {when: control.shutdown, source: On/off Control}
  overtemperature: {title: Thermal shutdown, when: thermal.shutdown, source: Thermal Shutdown Protection}
  string_open: {title: Running with a string out, when: any(string.removed), about: it leaves the loop; its sink stays on, source: Open LED Protection}
  overvoltage: {when: overvoltage_stop.paused, source: Overvoltage Protection}
  turning_on:
    title: Turn-on delay
    when: control.en_held or control.apwm_held or control.turning_on
    about: the first pin to rise chooses the dimming
    source: On/off Control
  soft_start: {when: sequence.soft_start, about: at reduced switch and LED currents, source: On/off Control}
  running: {when: sequence.normal, about: "dimmed by pulses on EN, by PWM or by APWM", source: On/off Control}

terms:
  t_hid: [tHID is as in the table, tHID is as in the prose]
  all_low: "EN, PWM, APWM low for tSHDN"
  apwm_high: [APWM steadily high, APWM not steadily high]
  apwm_stays_high: APWM high for tHI(init)
  references_up: VIN up for tHI(init)
  control.en_held: in EN's first pulse
  control.apwm_held: in APWM's first pulse
  control.turning_on: starting on PWM
  control.immediate: in PWM dimming
  control.delayed: in serial or analog dimming
  en_and_pwm_low: EN & PWM stay low
  apwm_low: APWM stays low
  control.pwm_mode: lit by PWM
  control.apwm_mode: in analog dimming
  control.serial_mode: [in serial dimming, not in serial dimming]
  steps_down: steps down
  dim_time_constant: dimming time constant
  start_delay: tHI(init)
  shutdown_delay: tSHDN
  level_delay: tHID
