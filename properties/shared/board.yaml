# What holds for any LED driver. A table that includes this defines the figures I_DARK,
# t_AT_ONCE, T_TSD, T_TSD_HYS, V_UVLO_FALL, V_UVLO_RISE and V_UVLO_HYS, and the terms
# supply, alive, commanded, level, settled and unflagged.
version: 1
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
  TJ:
    unit: °C
    unseen: >-
      TJ.value if not TJ.open else
      between(TA, 300 °C) if recently(not TJ.open or hard_fault, 1 s) else between(TA, TA + 60 °C)

terms:
  sunk: {each: channel, is: ILED, about: the current in the pin itself}
  dark: {each: channel, is: pin_to_ground or sunk <= I_DARK.max, about: a grounded pin bypasses its sink}
  at_level: {each: channel, is: sunk in level}
  near_level: {each: channel, is: "sunk in level * between(0.995, 1.005)", about: rows are right to 0.5 % in a transient}
  broken: {each: channel, is: string_open or pin_to_ground}
  intact: {each: channel, is: fitted and not broken and not leds_shorted}
  string_drop: {each: channel, is: series * (vf + rd * (level.max * sinks - at))}
  strings: sum(1 / sinks if fitted else 0)
  first_string: min(channel if fitted else 99)
  last_string: max(channel if fitted else 0)
  hard_fault: >-
    vout_short or switch_short or input_switch_short or diode_short or inductor_short or
    board(any(leds_shorted and pin_to_ground))
  stage_fault: hard_fault or overload or diode_open or inductor_open or ovp_open
  setting_fault: iset_short or iset_open or fset_short or fset_open
  no_faults: not stage_fault and board(all(not setting_fault and not broken and not leds_shorted))
  E_inductor: 0 V * 0 A * 0 s
  inductor_overrun: "false"

  # A hysteresis is published apart from its threshold. When a slow ramp shows where this
  # part's threshold lies, the release is held to that, and no longer to the whole range.
  T_trip: >-
    sample(TJ + between(-0.2 °C, 0.2 °C),
           surely(fell(heated_alive) and TJ in T_TSD and VIN > V_UVLO_RISE.max and
                  held(commanded and no_faults and 0 < TJ.slope < 5 °C / 1 ms, 1 ms)),
           T_TSD)
  heated_alive: alive
  too_hot: TJ > T_trip
  cooled: TJ < T_trip - T_TSD_HYS
  V_stop: >-
    sample(VIN + between(-0.5 mV, 0.5 mV - VIN.slope * 60 us),
           surely(fell(alive) and VIN in V_UVLO_FALL and TJ < T_TSD.min and
                  held(commanded and no_faults and -55 mV / 1 ms < VIN.slope < 0, 1 ms)),
           V_UVLO_FALL)
  V_start: >-
    between(max(V_UVLO_RISE.min, (V_stop + V_UVLO_HYS).min),
            min(V_UVLO_RISE.max, (V_stop + V_UVLO_HYS).max))

recovery:
  when: settled and no_faults and board(all(not fitted or in_service)) and unflagged
  expect: all(not fitted or at_level)

rules:
  current_ceiling:
    title: No sink draws more than the full current
    source: Electrical Characteristics, LED current accuracy
    each: channel
    applies: fitted
    when: not pin_to_ground and not iset_short
    within: t_AT_ONCE
    expect: sunk <= I_LED.max
  energy:
    title: The LEDs get no more than the supply and the capacitor gave
    source: conservation of energy, with 3 % for straight lines between rows
    applies: first_chip
    when: not inductor_overrun
    expect: >-
      buildup(VOUT * board(sum(ILED)) - 1.03 * supply * IIN, 0.5 * COUT * VOUT * VOUT)
      <= COUT * 3 V * 3 V + 0.03 * COUT * V_OVP.max * V_OVP.max + E_inductor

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
