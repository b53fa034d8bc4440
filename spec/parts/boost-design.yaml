# The boost design procedure of the A8504's Design Example, which suits the A8500 and A8507 too.
# A file that includes this gives the inputs left without a default here, and its own supply and pin rules.
# docs/guide/design-rules.md describes the format, and the names that come from the board.
version: 1
include: [supply-design]
design:
  sink_current: full_current
  input_current: I_BAT_max

  inputs:
    efficiency: {default: 90 %, about: at the lowest supply, source: "A8504 Design Example, step 6"}
    COUT_kept: {default: 100 %, about: share of COUT that is left under DC bias, source: "A8504 Design Example, step 7"}
    ripple_allowed: {default: 0.5 %, about: switching ripple on the output, source: "A8504 Design Example, step 7"}

  figures:
    Current, frequency and output voltage:
      I_sink: {is: I_LED, spread: true, about: current in each sink, source: LED Current Setting}
      RISET_needed: {is: RISET * full_current / I_LED, when: targeted, about: RISET for the LED current, source: A8504 step 3}
      f_switch: {is: f_switching, spread: true, about: switching frequency, source: A8504 step 4}
      RFSET_needed: {is: RFSET * f_switching / f_switch, when: targeted, about: RFSET for it, source: A8504 step 4}
      V_REG: {is: V_LEDx, about: LED pin regulation voltage, source: A8504 step 5}
      V_OUT: {is: string_max + V_REG, about: output with the highest Vf, source: A8504 step 5}
      V_OVP_advised: {is: 1.15 * V_OUT, about: OVP 15 % above it, source: A8504 step 5}
      ROVP_needed: {is: "max(V_OVP_advised - V_OVP, 0) / I_OVPH", about: ROVP for that, source: A8504 step 5}
      V_OVP_set: {is: ovp_trip, spread: true, about: OVP with the fitted parts, source: Overvoltage Protection}
      D_limit: {is: "max(1 - t_OFFmin * f_switch, 0)", show: "%", about: highest duty, source: Electrical Characteristics}
      V_OUT_reach: {is: supply_min / (1 - D_limit) - VD, about: highest output from the lowest supply, assumed: a boost with no losses}
    Inductor:
      D_max: {is: "max(1 - supply_min * efficiency / V_OUT, 0)", show: "%", about: duty at the lowest supply, source: A8504 step 6}
      t_on: {is: D_max / f_switch, about: on-time there, source: A8504 step 6}
      I_BAT_max: {is: V_OUT * I_OUT / (supply_min * efficiency), about: input current there, source: A8504 step 6}
      ripple_advised: {is: 60 % * I_BAT_max, about: 60 % ripple, source: A8504 step 6}
      L_needed: {is: supply_min * t_on / ripple_advised, about: inductance for that, source: A8504 step 6}
      I_peak_advised: {is: I_BAT_max + ripple_advised / 2, about: peak current with that ripple, source: A8504 step 6}
      ripple: {is: supply_min * t_on / L, about: ripple with the fitted L, source: A8504 step 6}
      I_peak: {is: I_BAT_max + ripple / 2, about: peak current with the fitted L, source: A8504 step 6}
      I_peak_ovp:
        is: V_OVP_set * I_OUT / (supply_min * efficiency) + supply_min * max(1 - supply_min * efficiency / V_OVP_set, 0) / (2 * f_switch * L)
        about: peak current on the way to OVP
        source: A8504 step 6
      I_limit: {spread: true, about: switch limit, source: Electrical Characteristics}
      I_limit_low: {about: lowest switch limit of any part, source: Electrical Characteristics}
    Capacitors:
      V_ripple_allowed: {is: ripple_allowed * V_OUT, about: allowed output ripple, source: A8504 step 7}
      COUT_needed: {is: I_OUT * t_on / V_ripple_allowed, about: output capacitance for that, source: A8504 step 7}
      V_ripple: {is: I_OUT * t_on / (COUT * COUT_kept), about: output ripple with the fitted COUT, source: A8504 step 7}
      I_COUT_rms: {is: I_OUT * sqrt((D_max + (ripple_advised / I_BAT_max) ** 2 / 12) / (1 - D_max)), about: RMS current in COUT, source: A8504 step 7}
      CBAT_needed: {is: ripple_advised / (8 * f_switch * 1 % * supply_min), about: input capacitance for 1 % ripple, source: A8504 step 8}
      I_CBAT_rms: {is: I_OUT * (ripple_advised / I_BAT_max) / ((1 - D_max) * sqrt(12)), about: RMS current in it, source: A8504 step 8}
    Pins and heat:
      V_OUT_top: {is: "max(V_OVP_set, supply_max - VD)", about: highest output, source: Overvoltage Protection}
      V_pin_lit: {is: "max(V_REG, supply_max - VD - string_min)", about: lowest LED pin at the highest supply, source: Functional Description}
      V_pin_dark: {is: "max(V_OUT_top - 75 % * string_min, 0)", about: highest LED pin while PWM is low, assumed: an LED keeps 75 % of its drop with no current}
      P_sinks: {is: sinks * I_LED * (V_pin_lit + mismatch), about: dissipation in the sinks, source: Functional Description}
      P_rest: {about: other dissipation in the chip}
      T_die: {is: ambient + RTHJA * (P_sinks + P_rest), spread: true, about: die temperature, source: Thermal Characteristics}

  rules:
    ambient_range: {about: ambient temperature, value: ambient, min: -40 °C, max: 85 °C, otherwise: the chip is not rated for it, source: Absolute Maximum Ratings}
    iset_range: {about: ISET current, typical: true, value: i_set, otherwise: the LED current is not specified; change RISET, source: "Electrical Characteristics, ISET Allowable Current Range"}
    ovp_margin:
      about: OVP above the strings' need
      value: V_OVP_set
      min: V_OUT
      otherwise: "with the highest Vf (cold LEDs) VOUT reaches OVP before the strings regulate, so they run dim or are all dropped as open; ROVP should be about {ROVP_needed}"
      source: "A8504 Design Example, step 5"
    ovp_tolerance:
      about: lowest OVP above the strings' need
      typical: true
      value: V_OVP_set - V_OVP + V_OVP.min
      min: V_OUT
      advice: true
      otherwise: "some parts reach OVP with healthy strings; ROVP should be about {ROVP_needed}"
      source: Electrical Characteristics
    duty_limit:
      about: the duty limit lets VOUT reach the strings' need
      value: V_OUT_reach
      min: V_OUT
      otherwise: "from {supply_min} the LEDs are dim or dark; lower the frequency or raise the supply"
      source: "Electrical Characteristics, Minimum Switch Off-Time"
    duty_limit_ovp:
      about: the duty limit lets VOUT reach OVP
      value: V_OUT_reach
      min: V_OVP_set
      otherwise: "from {supply_min} an open string is never found, and blocks soft start; lower the frequency"
      source: Open LED Protection
    step_down: {about: the highest supply stays under the output, value: supply_max - VD, max: string_min + V_REG, advice: true, otherwise: the boost stops and the sinks burn the difference, source: Functional Description}
    switch_limit: {about: switch limit above the peak current, value: I_limit, min: I_peak, otherwise: "from {supply_min} the LEDs run dim", source: "A8504 Design Example, step 6"}
    switch_limit_margin: {about: lowest switch limit above the peak at OVP, typical: true, value: I_limit_low, min: I_peak_ovp, advice: true, otherwise: "from {supply_min} some parts may run dim or not find an open string", source: Electrical Characteristics; Open LED Protection}
    inductor_ripple: {about: inductor ripple, typical: true, value: ripple, max: ripple_advised, advice: true, otherwise: "it is above 60 % of the input current; L should be {L_needed}", source: "A8504 Design Example, step 6"}
    output_ripple: {about: switching ripple on the output, value: V_ripple, max: V_ripple_allowed, advice: true, otherwise: "COUT should keep {COUT_needed} under bias", source: "A8504 Design Example, step 7"}
    input_capacitor: {about: input capacitor, when: source_resistance > 0 or source_limited, value: input_capacitance, min: CBAT_needed, advice: true, otherwise: the supply's ripple is above 1 %; raise CIN, source: "A8504 Design Example, step 8"}
    pin_rating: {about: LED pin while PWM is low, value: V_pin_dark, otherwise: the pins float above their rating; fit a bleeder from each to ground, source: Absolute Maximum Ratings}
    pin_rating_shorted: {about: LED pin with its string shorted, value: V_OUT_top, advice: true, otherwise: a string that shorts from end to end overstresses its pin, source: Absolute Maximum Ratings}
    die_temperature: {about: die temperature, value: T_die, max: 150 °C, otherwise: the die is above its rating and nears thermal shutdown, source: Absolute Maximum Ratings}
    die_temperature_spread:
      about: die temperature with only one string at the top Vf
      value: T_die + RTHJA * (sinks - 1) * I_LED * max(string_max - string_min - mismatch, 0)
      max: 150 °C
      advice: true
      otherwise: strings from both ends of the Vf range overheat the die; bin the LEDs
      source: Absolute Maximum Ratings
