# The A8507's own design rules. Its datasheet has no worked example, so the steps are the A8504's.
version: 1
include: [boost-design]
design:
  inputs:
    gate_charge_nC: {default: 10, about: of the boost switch at 5 V, assumed: usual for an 80 V logic-level MOSFET}
  figures:
    Inductor:
      I_limit: {is: V_SEN / RSC, source: Equation 4}
      I_limit_low: {is: V_SEN.min / RSC}
    Pins and heat:
      P_rest: {is: 5 V * (I_VIN + f_switch * gate_charge_nC * 1 nF * 1 V), assumed: the bias current and the gate drive}
  rules:
    iset_range: {min: 41 uA, max: 125 uA}
    frequency_range: {about: RFSET, typical: true, value: RFSET, min: 51 kΩ, max: 208 kΩ, otherwise: the oscillator is specified from 250 kHz to 1 MHz, source: Boost Switching Frequency Setting; Figure 15}
    ovp_tolerance: {about: OVP 5 % low and still above the strings' need, value: 95 % * V_OVP_set, assumed: only a typical OVP level is published}
    sense_resistor: {about: switch sense resistor, typical: true, value: RSC, min: 1 mΩ, otherwise: the current loop has no signal and nothing limits the switch, assumed: the least that can be laid out}
    switch_limit: {otherwise: "from {supply_min} COMP trips and soft start runs again and again; lower RSC", source: Overcurrent Protection}
    switch_voltage: {about: switch rating above its voltage, value: VBREAK, min: V_OUT_top + VD, otherwise: the boost switch breaks down before OVP acts, source: Overvoltage Protection}
    pin_rating: {when: RBLEED >= open, max: 40 V}
    bleeders: {about: output with no bleeders on the LED pins, when: RBLEED >= open, typical: true, value: V_OUT, max: 40 V, advice: true, otherwise: "while PWM is low the pins may float above their rating; fit RBLEED, 25 kΩ from each to ground", source: Figure 19}
    pin_rating_shorted: {max: 40 V}
    false_short:
      about: LED pin of a lit string
      value: max(V_pin_lit, V_REG + string_max - string_min)
      max: V_SC
      otherwise: healthy strings latch the chip off as an LED short
      source: LED Short Detect
    false_short_at_ovp:
      about: LED pin of a healthy string at OVP
      value: V_OVP_set - string_min
      max: V_SC
      advice: true
      otherwise: one open string latches the chip off as an LED short; lower the OVP level
      source: LED Short Detect; Open LED Protection
