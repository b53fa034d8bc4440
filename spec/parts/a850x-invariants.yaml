# yaml-language-server: $schema=../schemas/chart.json
version: 1
invariants:
  off_in_uvlo_and_shutdown:
    when: not supply_ok or control.shutdown
    holds: not BOOST and not any(sink_on)
    source: On/off Control
  overvoltage_stops_the_boost:
    when: overvoltage
    holds: not BOOST
    source: Overvoltage Protection
  overheating_stops_everything:
    when: overheated
    holds: not BOOST and not any(sink_on)
    source: Electrical Characteristics, Thermal Shutdown Threshold
  only_selected_pins_sink:
    each: channel
    when: channel > channels_on
    holds: not sink_on and not steers
    source: A8504 datasheet, Table 1
  a_removed_string_does_not_steer:
    each: channel
    when: string.removed
    holds: not steers
    source: Open LED Protection
  uvlo_restores_every_string:
    when: not supply_ok
    holds: not any(string.removed)
    source: Open LED Protection
