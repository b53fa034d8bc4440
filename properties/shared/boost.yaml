# What holds for any boost converter with overvoltage protection. A table that includes this
# defines V_OVP, V_OVP_HYS, V_RELEASE, t_OFF_MIN and I_LIMIT, and the terms f_now and boost_asked.
version: 1
include: [shared/board, allowances/boost]
parts: {L: H, ROVP: Ω, RISET: Ω, RFSET: Ω}

signals:
  BOOST: {}
  FSW: {unit: Hz}

words:
  ovp_stopped: the converter is stopped by OVP
  below_release: VOUT is {V_OVP_HYS} below where it tripped
  resumed_at_release: the restart is {V_OVP_HYS} below where it stopped
  f_now: the frequency that is set
  steady_supply: the supply is steady and below OVP
  V_overshoot: what the inductor's energy adds
  peak_current: the peak switch current

rules:
  overvoltage_release:
    title: Switching resumes once VOUT has fallen by the hysteresis
    source: Overvoltage Protection
    applies: first_chip
    when: ovp_stopped and BOOST
    expect: resumed_at_release
  switching_frequency:
    title: The converter switches at the frequency that is set
    source: Electrical Characteristics, switching frequency
    applies: first_chip
    when: BOOST
    within: t_AT_ONCE
    expect: FSW in f_now
  output_limit:
    title: The converter does not drive VOUT past the overvoltage threshold
    source: Overvoltage Protection
    applies: first_chip
    when: steady_supply
    expect: VOUT <= V_OVP.max + V_overshoot
