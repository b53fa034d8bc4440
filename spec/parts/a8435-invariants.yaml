# yaml-language-server: $schema=../schemas/chart.json
version: 1
invariants:
  off_in_uvlo_and_shutdown:
    when: not supply_ok or control.shutdown
    holds: PUMP == 0 and not any(sink_on)
    source: Shutdown
  both_pins_low_ends_in_shutdown:
    when: not EN1 and not EN2
    at_rest: not awake
    source: Shutdown
  shutdown_forgets_the_level:
    when: not awake
    holds: steps_down == 0
    source: Dimming
  overheating_stops_everything:
    when: overheated
    holds: PUMP == 0 and not any(sink_on)
    source: Electrical Characteristics, Thermal-Shutdown Threshold
  a_shorted_output_is_not_boosted:
    when: not output_up
    holds: PUMP <= 1
    assumed: the pump has nothing to regulate while its output is shorted
  an_unused_pin_never_sinks:
    each: channel
    when: string.unused
    holds: not sink_on and not steers
    assumed: a pin tied to VOUT has no LED to limit its current
