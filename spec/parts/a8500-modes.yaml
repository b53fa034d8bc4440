# yaml-language-server: $schema=../schemas/chart.json
version: 1
include: [a850x-modes]

modes:
  turning_on:
    when: control.en_held or control.apwm_held or control.turning_on
    about: the first pin to rise chooses the dimming
  running: {about: "dimmed by pulses on EN, by PWM or by APWM"}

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
