# yaml-language-server: $schema=../schemas/chart.json
version: 1
include: [a850x-terms]

modes:
  unpowered: {title: "Off (UVLO)", when: power.lockout, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  shutdown: {when: control.shutdown, source: On/off Control}
  overtemperature: {title: Thermal shutdown, when: thermal.shutdown, source: Thermal Shutdown Protection}
  string_open: {title: Running with a string out, when: any(string.removed), about: it leaves the loop; its sink stays on, source: Open LED Protection}
  overvoltage: {when: overvoltage_stop.paused, source: Overvoltage Protection}
  turning_on: {title: Turn-on delay, when: control.turning_on, source: "Design Example, Dimming"}
  soft_start: {when: sequence.soft_start, about: at reduced switch and LED currents, source: On/off Control}
  running: {when: sequence.normal, source: On/off Control}

terms:
  control.enabled: turn-on delay over
  gain: [the current gain is the table's, the current gain is the prose's]
