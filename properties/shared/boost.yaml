# What holds for any boost converter with overvoltage protection. A table that includes this
# defines V_OVP, V_OVP_HYS, V_RELEASE, t_OFF_MIN and I_LIMIT, and the terms f_now and boost_asked.
version: 1
include: [shared/board]
parts: {L: H, ROVP: Ω, RISET: Ω, RFSET: Ω}

signals:
  BOOST: {}
  FSW: {unit: Hz}

terms:
  ripple: supply * (1 - supply / max(VOUT + 0.4 V, supply, 1 V)) / (L * max(FSW, 10 kHz))
  peak_current: IIN + ripple / 2
  E_inductor: 0.5 * L * I_LIMIT.max * I_LIMIT.max
  inductor_overrun:
    about: no pin shows the inductor's energy, so it is bounded only while the switch limits the current
    is: latch(IIN > I_LIMIT.max, false)
  demand:
    each: channel
    about: the most that a string draws on the way to OVP; a grounded pin does not limit it
    is: >-
      0 A if not fitted else I_LED.max if not pin_to_ground else
      at + max(V_OVP.max - series * vf, 0 V) / max(series * rd, 1 mΩ) + (100 A if leds_shorted else 0 A)
  V_enough:
    about: from this supply up, the weakest part can still drive every string to OVP
    is: >-
      max(1.05 * V_OVP.max * t_OFF_MIN.max * f_now.max,
          V_OVP.max * board(sum(demand)) / 0.8 /
          max(I_LIMIT.min - supply_nominal / (2 * L * f_now.min), 1 mA))
  supply_suits: >-
    supply >= V_enough and
    (stage == sepic or supply < board(max(series * vf)) * 0.85 and supply < V_RELEASE.min)

  # OVP lies somewhere in a wide range. Where the switching stops for no other reason shows it.
  ovp_stop: surely(fell(BOOST) and boost_asked and VOUT in V_OVP and not recently(ovp_open, 10 us))
  ovp_stopped: latch(ovp_stop, not boost_asked or ovp_open or held(BOOST, 100 ns))
  V_stopped_at: sample(VOUT, ovp_stop, V_OVP)
  V_ovp_now: between(max(V_OVP.min, V_stopped_at.min * 0.97), V_OVP.max)
  below_release: VOUT < V_RELEASE.min or VOUT < V_RELEASE and VOUT < V_stopped_at - V_OVP_HYS + between(0 V, 20 mV)
  V_resumed_at: sample(VOUT, rose(BOOST))

rules:
  overvoltage_release:
    title: Switching resumes once VOUT has fallen by the hysteresis
    source: Overvoltage Protection
    applies: first_chip
    when: ovp_stopped and BOOST and not hard_fault
    expect: >-
      V_stopped_at - V_resumed_at in V_OVP_HYS + between(-20 mV, 20 mV) and
      V_resumed_at in V_RELEASE + between(-20 mV, 20 mV)
  switching_frequency:
    title: The converter switches at the frequency that is set
    source: Electrical Characteristics, switching frequency
    applies: first_chip
    when: BOOST and frequency_known
    within: t_AT_ONCE
    expect: FSW in f_now
