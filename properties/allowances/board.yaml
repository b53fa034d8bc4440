# What shared/board must allow for, beyond any datasheet's words.
version: 1

ignored_parts:
  RSUPPLY: {value: 0, because: &supply the rows take the supply pin to be at the voltage that is set}
  ISUPPLY: {value: none, because: *supply}

signals:
  TJ:
    unseen: >-
      TJ.value if not TJ.open else
      between(TA, 300 °C) if recently(not TJ.open or heats_at_once or held(overheating, 20 ms), 1 s) else
      between(TA, TA + 60 °C)

figures:
  t_PROMPT: {min: 0 s, max: 1 us, assumed: no response time is published}
  t_FLAG: {min: 0 s, max: 2 us, assumed: no delay of the FAULT line is published}

terms:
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
  heats_at_once: hard_fault
  overheating: switch_overworked or any(leds_shorted or fitted and stage != sepic and supply > series * vf + 1 V)
  switch_overworked: stage_fault
  energy_kept: >-
    buildup(VOUT * board(sum(ILED)) - 1.03 * supply * IIN, 0.5 * COUT * VOUT * VOUT)
    <= COUT * 3 V * 3 V + 0.03 * COUT * V_OVP.max * V_OVP.max + E_inductor
  load_stepped:
    about: VOUT dips when a string comes back, until the inductor's current has caught up
    is: recently(board(any(changes(leds_shorted.count) or changes(1 if broken else 0))), 200 us)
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
  V_stop: >-
    sample(VIN + between(-0.5 mV, 0.5 mV - VIN.slope * 60 us),
           surely(fell(alive) and VIN in V_UVLO_FALL and TJ < T_TSD.min and
                  held(commanded and no_faults and -55 mV / 1 ms < VIN.slope < 0, 1 ms)),
           V_UVLO_FALL)
  V_start: >-
    between(max(V_UVLO_RISE.min, (V_stop + V_UVLO_HYS).min),
            min(V_UVLO_RISE.max, (V_stop + V_UVLO_HYS).max))

allowances:
  current_ceiling: {only_if: not pin_to_ground, because: a grounded pin bypasses its sink}
  energy: {only_if: not inductor_overrun, because: no pin shows what a short has stored in the inductor}
