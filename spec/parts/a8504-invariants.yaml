# yaml-language-server: $schema=../schemas/chart.json
version: 1
include: [a850x-invariants]
invariants:
  pwm_low_is_shutdown:
    when: not PWM
    holds: not BOOST and not any(sink_on)
    source: On/off Control
