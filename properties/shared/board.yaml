# What holds for any LED driver. A table that includes this defines the figures I_DARK,
# t_AT_ONCE, T_TSD, T_TSD_HYS, V_UVLO_FALL, V_UVLO_RISE and V_UVLO_HYS, and the terms
# supply, alive, commanded, level, settled and unflagged.
version: 1
include: [allowances/board]
parts: {COUT: F}

pins:
  VIN: {unit: V}
  TA: {unit: °C, default: 25 °C}
  TJ: {unit: °C, default: auto}

signals:
  VOUT: {unit: V}
  IIN: {unit: A}
  ILED: {unit: A, each: channel}
  VLED: {unit: V, each: channel}
  TJ: {unit: °C}

terms:
  sunk: {each: channel, is: ILED, about: the current in the pin itself}
  dark: {each: channel, is: pin_to_ground or sunk <= I_DARK.max, about: a grounded pin bypasses its sink}
  at_level: {each: channel, is: sunk in level}
  too_hot: TJ > T_trip
  cooled: TJ < T_trip - T_TSD_HYS

words:
  sunk: the sink's current
  dark: the sink is off
  at_level: the sink is at its set current
  near_level: the sink is at its set current
  fitted: a string is on the channel
  in_service: the string is in service
  intact: the string is intact
  broken: the string is open or grounded
  no_faults: the circuit is sound
  settled: the loop is settled
  too_hot: the die is above {T_TSD}
  cooled: the die is {T_TSD_HYS} below where it tripped
  VIN_low: VIN is below {V_UVLO_FALL}
  BOOST: the converter is switching
  FAULT: FAULT is high
  energy_kept: the LEDs' energy is no more than the supply and the output capacitor gave
  not VIN_low: VIN is out of undervoltage lockout

recovery:
  when: settled and no_faults and board(all(not fitted or in_service)) and unflagged
  within: t_FLAG
  expect: all(not fitted or at_level)

rules:
  current_ceiling:
    title: No sink draws more than the full current
    source: Electrical Characteristics, LED current accuracy
    each: channel
    applies: fitted
    when: not iset_short
    within: t_AT_ONCE
    expect: sunk <= I_LED.max
  energy:
    title: The LEDs get no more than the supply and the capacitor gave
    source: conservation of energy, with 3 % for straight lines between rows
    applies: first_chip
    when: "true"
    expect: energy_kept

sequences:
  heat_slowly:
    - {set: {TJ: T_TSD.min - 3 °C}, wait: 1 ms}
    - {set: {TJ: {to: T_TSD.max + 1 °C, over: 20 ms}}, wait: 21 ms}

trials:
  thermal shutdown at its limits:
    shows: [overtemperature]
    steps:
      - do: start
      - {set: {TJ: T_TSD.min - 0.2 °C}, wait: 2 ms}
      - {set: {TJ: T_TSD.max + 0.2 °C}, wait: 5 ms}
      - {set: {TJ: T_TSD.max - T_TSD_HYS.min + 0.2 °C}, wait: 5 ms}
      - {set: {TJ: T_TSD.min - T_TSD_HYS.max - 0.2 °C}, wait: t_START}
  thermal hysteresis:
    steps:
      - do: start
      - do: heat_slowly
      - {set: {TJ: {to: T_TSD.min - T_TSD_HYS.max - 5 °C, over: 400 ms}}, wait: 400 ms + t_START}
  enabled while hot:
    steps:
      - {set: {TJ: T_TSD.max + 1 °C}}
      - do: start
      - {set: {TJ: 25 °C}, wait: t_START}
  undervoltage lockout at its limits:
    shows: [uvlo]
    steps:
      - do: start
      - {set: {VIN: V_UVLO_FALL.max + 5 mV}, wait: 2 ms}
      - {set: {VIN: V_UVLO_FALL.min - 5 mV}, wait: 2 ms}
      - {set: {VIN: V_UVLO_RISE.min - 5 mV}, wait: 2 ms}
      - {set: {VIN: V_UVLO_RISE.max + 5 mV}, wait: 5 ms}
      - {set: {VIN: {to: VIN.nominal, over: 1 ms}}, wait: t_START}
  undervoltage hysteresis:
    steps:
      - do: start
      - {set: {VIN: V_UVLO_FALL.max + 100 mV}, wait: 1 ms}
      - {set: {VIN: {to: V_UVLO_FALL.min - 20 mV, over: 20 ms}}, wait: 21 ms}
      - {set: {VIN: {to: V_UVLO_RISE.max + 50 mV, over: 100 ms}}, wait: 101 ms}
