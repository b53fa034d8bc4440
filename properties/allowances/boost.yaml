# What shared/boost must allow for, beyond any datasheet's words.
version: 1

figures:
  V_RESTART_ERROR: {min: -20 mV, max: 20 mV, widest: "between(-0.5 V, 0.5 V)", assumed: the restart level is only approximate}

terms:
  ripple: supply * (1 - supply / max(VOUT + 0.4 V, supply, 1 V)) / (L * max(FSW, 10 kHz))
  peak_current: IIN + ripple / 2
  E_inductor: 0.5 * L * I_LIMIT.max * I_LIMIT.max
  inductor_overrun:
    about: no pin shows the inductor's energy, so it is bounded only while the switch limits the current
    is: surely(latch(IIN > I_LIMIT.max, false))
  demand:
    each: channel
    about: the most that a string draws on the way to OVP; a grounded pin does not limit it
    is: >-
      0 A if not fitted else I_LED.max if not pin_to_ground else
      at + max(V_OVP.max - series * vf, 0 V) / max(series * rd, 1 mΩ) + (100 A if leds_shorted else 0 A)
  V_enough:
    about: from this supply up, the weakest part can still drive every string to OVP
    is: >-
      max(1.05 * V_OVP.max * off_share / (1 - off_share if stage == sepic else 1),
          V_OVP.max * board(sum(demand)) / 0.8 /
          max(I_LIMIT.min - supply_nominal / (L * f_now.min) * (1 if stage == sepic else 0.5) -
              (board(sum(demand)) if stage == sepic else 0 A), 1 mA))
  off_share: min(t_OFF_MIN.max * f_now.max, 0.9)
  supply_suits: >-
    supply >= V_enough and
    (stage == sepic or supply < board(max(series * vf)) * 0.85 and supply < V_RELEASE.min)

  # OVP lies somewhere in a wide range. Where the switching stops for no other reason shows it.
  ovp_stop: surely(fell(BOOST) and boost_asked and VOUT in V_OVP and not recently(ovp_open, 10 us))
  ovp_stopped: latch(ovp_stop, not boost_asked or ovp_open or held(BOOST, 100 ns))
  V_stopped_at: sample(VOUT, ovp_stop, V_OVP)
  V_ovp_now: between(max(V_OVP.min, V_stopped_at.min * 0.97), V_OVP.max)
  below_release: VOUT < V_RELEASE.min or VOUT < V_RELEASE and VOUT < V_stopped_at - V_OVP_HYS + between(0 V, V_RESTART_ERROR.max)
  V_resumed_at: sample(VOUT, rose(BOOST))
  resumed_at_release: >-
    V_stopped_at - V_resumed_at in V_OVP_HYS + V_RESTART_ERROR and V_resumed_at in V_RELEASE + V_RESTART_ERROR

  # Where nothing shows whether the converter switches, the peak of VOUT still shows OVP.
  steady_supply: held(not changes(supply) and supply < V_OVP.min and not stage_fault and not setting_fault, 1 ms)
  V_overshoot: >-
    sqrt((V_OVP.max - supply_nominal) ** 2 + L * I_LIMIT.max ** 2 / COUT) - (V_OVP.max - supply_nominal) + 2 % * V_OVP.max

  # The inductor's current falls no faster than the voltage across it allows.
  boosting: not hard_fault and VOUT > supply + 1 V
  t_DISCHARGE: L * max(sample(IIN, rose(surely(boosting)), 0 A).max - I_LIMIT.min, 0 A) / 1 V

handicaps:
  - when: stage == boost and supply_nominal >= board(max(series * vf)) * 0.85
    because: the nominal supply is so near the strings' voltage that the loop need not be in control
  - when: supply < V_enough
    because: from the nominal supply the weakest part may not reach OVP, so the loop is not surely in control

allowances:
  overvoltage_release: {only_if: not hard_fault, because: a short moves VOUT faster than the comparator}
  switching_frequency: {only_if: frequency_known, because: a fault on FSET or a change of clock leaves it open}
  output_limit:
    only_if: latch(VOUT < V_OVP.max and steady_supply, not steady_supply) and supply <= supply_nominal and VOUT > 1 V
    because: a surge or a fault may have left VOUT higher
