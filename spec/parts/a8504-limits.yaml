# What the A8504 asks of the board and the firmware. docs/reference/limits.md explains the keys.
version: 1
include: [a850x-limits]

limits:
  iset_current:
    kind: operating
    about: the ISET current
    value: i_set
    while: awake
    min: 40 uA
    max: 100 uA
    then: the pin's resistance to ground is {R_ISET_PIN}, and each sink is set to {full_current}
    source: Electrical Characteristics, ISET Allowable Current Range
  led_current: {kind: operating, about: the current set in each sink, value: full_current, while: awake, max: 45 mA, source: LED Current Setting}
