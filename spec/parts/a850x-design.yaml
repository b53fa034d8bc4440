# The design rules that the A8500 and A8504 have in common.
version: 1
include: [boost-design]
design:
  figures:
    Inductor:
      I_limit: {is: I_SWlim}
      I_limit_low: {is: I_SWlim.min}
    Pins and heat:
      P_rest:
        is: D_max * I_BAT_max ** 2 * R_ds_on + V_OUT * I_BAT_max * TSW * f_switch + 5 V * I_SUP
        assumed: "the switch's conduction and switching losses at the lowest supply, and the bias current"
  rules:
    supply_low: {about: lowest VBAT, value: supply_min, min: 5 V, advice: true, otherwise: the datasheet describes no lower battery, source: Functional Description}
    supply_high: {about: highest VBAT, value: supply_max, max: 25 V, otherwise: the datasheet allows no higher battery, source: Functional Description}
    frequency_range: {about: RFSET, typical: true, value: RFSET, min: 13 kΩ, max: 40 kΩ, otherwise: the oscillator is not specified there, source: "Terminal List, FSET"}
    channels_selected: {about: channels that SEL1 to SEL3 turn on, value: channels_on, min: last_pin, otherwise: a fitted string stays dark, source: "A8504 datasheet, Table 1"}
    channels_fitted: {about: channels turned on against the pins in use, value: channels_on, max: sinks, advice: true, otherwise: an empty channel sends VOUT to OVP at every start, source: Open LED Protection}
    ovp_range: {about: OVP level, typical: true, value: V_OVP_set - V_OVP + V_OVP.typ, max: 47 V if zener_rules else 45 V, otherwise: tolerances take SW and OVP too near their 50 V rating, source: Overvoltage Protection}
    pin_rating: {max: 23 V}
    pin_rating_shorted: {max: 23 V}
