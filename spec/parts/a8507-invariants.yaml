# yaml-language-server: $schema=../schemas/chart.json
version: 1
invariants:
  off_in_uvlo_and_shutdown:
    when: not supply_ok or not EN
    holds: not BOOST and not any(sink_on)
    source: "Fault Mode; Terminal List, EN"
  no_light_before_detection_ends:
    when: sequence.detecting
    holds: not BOOST and not any(sink_on)
    source: Startup Sequence
  overvoltage_stops_the_boost:
    when: overvoltage
    holds: flag and not BOOST
    source: Fault Mode
  overheating_stops_everything:
    when: overheated
    holds: not BOOST and not any(sink_on)
    source: Fault Mode
  the_latch_is_dark_and_flagged:
    when: latch.led_short
    holds: flag and not BOOST and not any(sink_on)
    source: Fault Mode
  the_latch_holds_until_a_reset:
    stays: latch.led_short
    until: not supply_ok or (power.shutdown and en_low == clears_latch) or power.lockout
    source: Fault Mode
  each_reset_clears_the_latch:
    when: not supply_ok or (not EN and en_low == clears_latch)
    holds: not latch.led_short
    source: Fault Mode
  an_unused_pin_never_sinks:
    each: channel
    when: string.unused
    holds: not sink_on and not steers
    source: Startup Sequence
  a_removed_string_does_not_steer:
    each: channel
    when: string.removed
    holds: not steers
    source: Open LED Protection
