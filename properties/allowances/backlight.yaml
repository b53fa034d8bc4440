# What shared/backlight must allow for beyond the datasheets' words: our assumptions, the doubt
# where faults overlap, and how the circuit shows a cause that no pin does.
version: 1

ignored_parts:
  RA: {value: open, because: &iset the rows take the LED current to be set by RISET alone}
  RISETP: {value: open, because: *iset}

signals:
  VOUT: {unseen: "between(0 V, 1000 V if recently(not no_faults or not supply_suits, 10 ms) else V_RELEASE.min - 1 V)"}

figures:
  t_WARM: {min: 0 s, max: 1 s, assumed: five thermal time constants}
  t_AT_ONCE: {min: 0 s, max: 10 us, assumed: what "immediately" allows}
  I_DARK: {min: 0 A, max: 0.2 mA, assumed: room for leakage and a detection current}
  V_HEADROOM: {min: V_LED.min, max: V_LED.min, widest: V_LED, assumed: no dropout voltage is published for a sink}

  # How far another's part may be from these typical values, where the rest of the datasheet bounds them.
  T_TSD: {widest: "between(150 °C, 300 °C)"}

terms:
  VIN_low: not latch(VIN > V_start, held(VIN < V_stop, between(0 s, 2 us)))
  boost_asked: converting and any(steers) and not setting_fault
  reaches_regulation:
    each: channel
    about: with VOUT still charged this can happen too briefly to be seen at the pin
    is: >-
      VLED > V_LED or
      maybe(fitted and not broken and
            VOUT > max(series - leds_shorted.count, 0) * (vf + rd * (I_SOFT.min * sinks - at)) + V_LED.min)
  V_lit: 1.05 * max(series * (vf + rd * (I_LED.max * sinks - at))) + V_LED.max
  supply_lights:
    about: whole strings need less of the nominal supply than a climb to the highest OVP does
    is: >-
      supply == supply_nominal and supply < max(series * vf) * 0.85 and V_lit < V_OVP.min and
      supply >= 1.05 * V_lit * off_share and
      0.8 * supply * (I_LIMIT.min - 0.5 * supply / (L * f_now.min)) >= V_lit * sum(I_LED.max if fitted else 0 A) and
      no_faults and not any(cut_off)
  driving: >-
    converting and (supply_suits or supply_lights) and not stage_fault and not setting_fault and
    not changes(VBAT) and frequency_known and selection_steady
  soft_start_loaded:
    about: a grounded string may take all that the soft-start limit gives, short of OVP
    is: before(soft) and any(selected and pin_to_ground)
  soft:
    about: in soft start; the loop ends it within t_RISE if nothing is in its way
    is: >-
      latch(starts_anew, not starts_anew and converting and
            (all(not steers or reaches_regulation) or doubted(held(driving, t_RISE.max), soft_start_loaded)) or
            maybe(not starts_anew and setting_fault))
  settled: >-
    held(driving and not soft and dim_steady and all(not selected or fitted and not broken or open_string) and
         any(steers and intact), t_FIND.max) and not load_stepped
  starved: any(steers and VLED < V_LED.min * 0.5)
  only_overloaded: >-
    overload and not hard_fault and not diode_open and not inductor_open and not setting_fault and
    supply_suits and VOUT > VBAT + 1 V
  cut_off: {each: channel, is: selected and (broken or not fitted)}
  near_ovp: VOUT > V_OVP.min or possibly(overvoltage)
  surging: VBAT > V_OVP.max + 1 V and converting
  disturbed: >-
    not converting or stage_fault or setting_fault or not selection_steady or VBAT < V_enough or
    any(changes(1 if broken else 0) or string_drop + V_LED.max > V_OVP.min)
  opened_in_surge: >-
    latch(held(surging and not disturbed and any(string_open) and any(in_service and intact), t_AT_ONCE.max) and
          recently(held(surging and no_faults, 1 ms), 2 * t_AT_ONCE.max),
          disturbed or held(not surging, t_RISE.max))
  seeks_ovp:
    each: channel
    is: recently(rose(cut_off) and not before(open_string) and before(driving), t_RISE.max + 100 us) and cut_off
  found_open:
    each: channel
    is: >-
      maybe(selected and near_ovp and VLED < V_LED.min and recently(converting, 5 us) and
            (cut_off or ovp_open or setting_fault or VBAT > V_RELEASE.min or V_OVP.min < string_drop + V_LED.max))
      or doubted(held(cut_off and driving, t_RISE.max), soft_start_loaded)
      or held(cut_off and converting and VOUT > V_OVP.max and not ovp_open and not setting_fault, t_AT_ONCE.max)
  restored: {each: channel, is: "held(not cut_off and driving and any(seeks_ovp), t_RISE.max)"}
  overloaded: held(converting and only_overloaded and starved and not changes(overload.resistance), t_RISE.max)
  has_headroom: {each: channel, is: VLED >= V_HEADROOM or settled and steers}
  at_soft_level: {each: channel, is: (VLED < V_LED.max * 0.6 or sunk >= I_SOFT.min) and sunk <= I_SOFT.max}
  within_soft_limit: (IIN < ripple / 2 or peak_current <= I_SOFT_LIMIT.max * 1.015) and IIN <= I_SOFT_LIMIT.max
  within_limit: (IIN < ripple / 2 or peak_current <= I_LIMIT.max * 1.015) and IIN <= I_LIMIT.max
  lowest_pin: min(VLED if steers else 99 V)
  given_up: {each: channel, is: "latch(cut_off and not open_string and driving, not cut_off or not driving) and open_string"}
  reached_ovp: {each: channel, is: "latch(VOUT >= V_OVP.min, surely(not open_string))"}
  no_second_trip: count_rises(ovp_stop and VBAT < VOUT, not opened_in_surge) <= 0
  just_powered: BOOST and latch(held(VIN < 0.3 V, 1 ms), held(BOOST, 10 us))
  softly_after_heat: {is: "true", assumed: the restart after thermal shutdown is not said to be a soft start}
  soft_is_owed: softly_after_heat or not latch(overtemperature, not enabled)
  forgets_in_heat: {is: overtemperature, assumed: thermal shutdown is not said to restore open strings}
  zener_sets_ovp: DZ > 0 V and (ROVP <= 0 Ω or ROVP >= open)

  # A boost converter cannot lower its output, so only the strings bring it down from OVP.
  Q_excess: COUT * max(V_OVP.max + V_overshoot - max(series * (vf - rd * at)), 0 V)
  drained: held(settled, Q_excess / max(sum(level.min if in_service and intact else 0 A), 0.1 mA))
  t_DRAIN_OVP: Q_excess / (I_LED.min * max(strings - 1, 1))

allowances:
  overvoltage:
    only_if: not ovp_open
    also_ends: ovp_open or maybe(not converting)
    ruled_out_by: held(BOOST, 100 ns)
    because: with ROVP open the chip cannot see VOUT
  open_string:
    also_ends: maybe(not cut_off and near_ovp) or maybe(not selected)
    because: any OVP, or a change of the channels in use, may restore a string
  overtemperature:
    only_if: doubted(true, not enabled)
    also_ends: maybe(not enabled)
    ruled_out_by: held(BOOST, 20 us)
    because: a disabled chip may not watch its temperature
  unselected: {only_if: not pin_to_ground, because: the current of a grounded pin takes time to stop}
  soft_start_sinks:
    only_if: soft_is_owed and not broken and not setting_fault and selection_steady
    because: &current a fault on the string or on ISET leaves the current open
  led_current: {only_if: not broken and dim_steady and not setting_fault and selection_steady, because: *current}
  sinks_pull: {only_if: not pin_to_ground and not setting_fault and selection_steady and dim_steady, because: *current}
  soft_start_switch:
    only_if: soft_is_owed and not changes(VBAT) and held(boosting, t_DISCHARGE + L * (I_LIMIT.min - I_SOFT_LIMIT.max) / 1 V)
    because: &diode the switch cannot limit a current that flows through the diode, or that a short left in the inductor
  current_limit: {only_if: "held(boosting, t_DISCHARGE) and not changes(VBAT)", because: *diode}
  regulation: {only_if: drained, because: the strings must first drain an output that is too high}
  cold_loop:
    only_if: >-
      no_faults and VOUT > VBAT + 5 V and held(not changes(VBAT), 1 ms)
      and not recently(BOOST and all(not fitted or VLED > V_LED.min / 2), 20 us)
    because: >-
      the switch cannot limit a current that flows through the diode; and an ideal loop, as ours is,
      at once holds an output that is still charged to its target
  self_heating:
    only_if: TJ.open and not changes(TA) and not changes(VIN)
    because: the die must have had time to settle
