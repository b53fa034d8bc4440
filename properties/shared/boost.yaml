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
  V_enough:
    about: from this supply up, the weakest part can still drive every string to OVP
    is: >-
      max(1.15 * V_OVP.max * t_OFF_MIN.max * f_now.max,
          V_OVP.max * board(total(I_LED.max if fitted else 0 A)) / 0.8 /
          max(I_LIMIT.min - supply_nominal / (2 * L * f_now.min), 1 mA))
  supply_suits: >-
    supply >= V_enough and
    (stage == sepic or supply < board(highest(series * vf)) * 0.85 and supply < V_RELEASE.min)

  # OVP lies somewhere in a wide range. Where the switching stops for no other reason shows it.
  ovp_stop: surely(fell(BOOST) and boost_asked and VOUT in V_OVP)
  ovp_stopped: latch(ovp_stop, not boost_asked or ovp_open or held(BOOST, 100 ns))
  V_stopped_at: sample(VOUT, ovp_stop, V_OVP)
  V_resumed_at: sample(VOUT, rose(BOOST))

rules:
  overvoltage_release:
    title: Switching resumes once VOUT has fallen by the hysteresis
    source: Overvoltage Protection
    applies: first_chip
    when: ovp_stopped and BOOST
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
