# yaml-language-server: $schema=../schemas/chart.json
version: 1
include: [a850x-invariants]
invariants:
  all_pins_low_ends_in_shutdown:
    when: not EN and not PWM and not APWM and APWM.steady and not APWM.clocked
    at_rest: control.shutdown
    source: On/off Control
  shutdown_forgets_the_level:
    when: control.shutdown
    holds: steps_down == 0
    source: Serial Dimming Through the EN Pin
  the_level_is_never_dark:
    holds: 0 < level <= 1
    source: Table 2
