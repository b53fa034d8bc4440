# yaml-language-server: $schema=../schemas/chart.json
version: 1
invariants:
  off_in_uvlo_and_sleep:
    when: not supply_ok or power.sleep
    holds: not BOOST and not INPUT_SWITCH and not any(sink_on) and not flag and FSW == 0
    source: "Table 6, VIN UVLO; Shutdown"
  no_light_before_detection_ends:
    when: sequence.checking or sequence.detection
    holds: not BOOST and not any(sink_on)
    source: "Powering Up: LED Detection Phase"
  boost_needs_the_input_switch:
    when: BOOST
    holds: INPUT_SWITCH
    source: "Powering Up: LED Detection Phase"
  overvoltage_stops_the_boost:
    when: overvoltage
    holds: not BOOST
    source: "Table 6, Overvoltage Protection"
  overheating_stops_everything:
    when: overheated
    holds: flag and not BOOST and not INPUT_SWITCH and not any(sink_on)
    source: "Table 6, Overtemperature Protection"
  overcurrent_stops_everything:
    when: awake and (switch_overcurrent or input_overcurrent) and not latch.undervoltage
    holds: flag and not BOOST and not INPUT_SWITCH and not any(sink_on)
    source: "Table 6, Secondary Switch Current Limit and Input Disconnect Current Limit"
  a_latch_is_dark_and_flagged:
    when: latch.latched
    holds: flag and not BOOST and not any(sink_on)
    source: Table 6
  a_faulty_string_is_off_and_flagged:
    each: channel
    when: string.open or string.short
    holds: flag and not sink_on and not steers
    source: "Table 6, LEDx Pin Open and LED String Partial Short Detection"
  an_unused_pin_never_sinks:
    each: channel
    when: string.unused
    holds: not sink_on and not steers
    source: Table 1
  one_out_continues:
    each: channel
    when: string.lit and sequence.normal and dimming.light and not iset.fault
    holds: sink_on
    source: "Table 6, LEDx Pin Open (One-Out-Continue)"
  a_latch_holds_until_a_reset:
    stays: latch.latched
    until: not awake or pwm_idle
    source: Table 6; Shutdown
  uvlo_and_sleep_clear_every_latch:
    when: not awake
    holds: not latch.latched and not any(string.known)
    source: "Table 6, VIN UVLO; Shutdown"
  a_long_en_low_is_sleep:
    when: not EN
    at_rest: not awake
    source: Shutdown
  a_long_pwm_low_is_dark:
    when: not PWM
    at_rest: not any(sink_on) and not any(string.open)
    source: Shutdown
