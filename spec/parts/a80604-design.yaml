# The A80604's design procedure (Appendix A) and the rules that a board must keep.
# docs/guide/design-rules.md describes the format, and the names that come from the board.
version: 1
include: [supply-design]
design:
  sink_current: A_ISET * trim * i_iset
  input_current: I_IN_max

  inputs:
    efficiency: {default: 90 %, about: at the nominal supply, source: "Appendix A, step 4b"}
    efficiency_low: {default: 85 %, about: at the lowest supply, source: "Appendix A, step 4d"}
    gate_charge_nC: {default: 10, about: of the boost switch, source: "Appendix A, step 6"}
    f_PWM: {default: 200 Hz, about: the lowest dimming frequency, source: "Appendix A, step 10"}
    hot_leakage: {default: 110 uA, about: from the output while PWM is low, source: "Appendix A, step 10"}
    droop_allowed: {default: 250 mV, about: of VOUT while PWM is low, source: "Appendix A, step 10"}
    COUT_kept: {default: 100 %, about: share of COUT that is left under DC bias, source: "Appendix A, step 10"}
    supply_response: {default: 25 us, about: of the source that feeds the board, source: "Appendix A, step 11"}
    supply_dip_allowed: {default: 200 mV, about: at a PWM edge, source: "Appendix A, step 11"}
    cascode_plateau: {default: 2 V, about: gate plateau of the cascode transistors, assumed: usual for a small-signal MOSFET}

  figures:
    Oscillator:
      f_switch: {is: f_resistor, spread: true, about: switching frequency, source: Equation 1}
      RFSET_needed: {is: 21.5 MHz * 1 kΩ / f_switch - 0.2 kΩ, when: targeted, about: RFSET for it, source: Step 1}
      dither_rate: {is: 25 kHz * 1 nF / CDITH if CDITH > 0 else 0, when: RDITH < open and CDITH > 0, about: dithering rate, source: Equation 2}
      CDITH_needed: {is: 25 kHz * 1 nF / dither_rate, when: targeted and dither_rate > 0, about: CDITH for it, source: Step 1a}
      dither_range: {is: 20 % * RFSET / RDITH if RDITH < open else 0, show: "%", about: "dithering range, ±", source: Equation 3}
      RDITH_needed: {is: 20 % * RFSET / dither_range, when: targeted and dither_range > 0, about: RDITH for it, source: Step 1b}
      f_lowest: {is: f_switch * (1 - dither_range), when: dither_range > 0, about: lowest dithered frequency, source: Step 1b}
      f_highest: {is: f_switch * (1 + dither_range), when: dither_range > 0, about: highest dithered frequency, source: Step 1b}
    Current and output voltage:
      I_sink: {is: I_LED, spread: true, about: current in each sink, source: Equation 4}
      I_sink_hot: {is: I_LED * foldback, when: foldback < 1, spread: true, about: folded back at the highest ambient, source: Figure 32}
      RISET_needed: {is: A_ISET.typ * V_ISET.typ / I_LED, when: targeted and foldback >= 1, about: RISET for the LED current, source: Step 2}
      V_REG: {is: V_LED, about: LED pin regulation voltage, source: Step 3}
      V_OUT: {is: string_max + V_REG, about: output with the highest Vf, source: Step 3}
      V_OVP_advised: {is: 1.1 * V_OUT, about: OVP 10 % above it, source: Step 3}
      ROVP_needed: {is: (V_OVP_advised - V_OVP_TH) / I_OVP_TH, about: ROVP for that, source: Step 3}
      V_OVP_set: {is: V_OVP, spread: true, about: OVP with the fitted ROVP, source: Equation 7}
      D_limit: {is: "max(1 - t_SW_OFF * f_highest, 0)", show: "%", about: highest duty, source: Step 3a}
      V_OUT_reach: {is: supply_min * (D_limit if sepic else 1) / (1 - D_limit) - VD, about: highest output from the lowest supply, source: Step 3a}
    Inductor:
      # The switch node stands at the output plus a diode, and in a SEPIC plus the supply too.
      D_nom: {is: "max(1 - supply_nom / (V_OUT + VD + sepic * supply_nom), 0)", show: "%", about: duty at the nominal supply, source: Step 4a}
      I_IN_nom: {is: V_OUT * I_OUT / (supply_nom * efficiency), about: input current there, source: Step 4b}
      ripple_advised: {is: 30 % * I_IN_nom, about: 30 % ripple, source: Step 4c}
      L_needed: {is: D_nom * supply_nom / (f_switch * ripple_advised), about: inductance for that, source: Step 4c}
      I_IN_max: {is: V_OVP_set * I_OUT / (supply_min * efficiency_low), about: input current at the lowest supply and OVP, source: Step 4d}
      D_low: {is: "max(1 - supply_min / (V_OVP_set + VD + sepic * supply_min), 0)", show: "%", about: duty there, source: Step 4d}
      ripple_low: {is: D_low * supply_min / (f_switch * L), about: inductor ripple there, source: Step 4d}
      I_peak: {is: I_IN_max + sepic * I_OUT + ripple_low / 2, about: peak switch current there, source: Step 4d}
      I_saturation: {is: 1.2 * I_peak, about: least saturation current, source: Step 4d}
      I_IN_min: {is: V_OUT * I_OUT / (supply_max * efficiency), about: input current at the highest supply, source: Step 4d}
      D_high: {is: "max(1 - supply_max / (V_OUT + VD + sepic * supply_max), 0)", show: "%", about: duty there, source: Step 4d}
      ripple_high: {is: D_high * supply_max / (f_switch * L), about: inductor ripple there, source: Step 4d}
      I_valley: {is: I_IN_min + sepic * I_OUT - ripple_high / 2, about: valley current there, source: Step 4d}
      slope_added: {is: "3 A * f_switch * clamp(supply_min, 9 V, 15 V) / 12 V", show: A/µs, about: slope compensation at the lowest supply, source: Step 5}
      slope_falling: {is: ripple_low * f_switch / (1 - D_low), show: A/µs, about: falling slope of the inductor current, source: Step 5}
    Switches:
      I_gate: {is: f_highest * gate_charge_nC * 1 nF * 1 V, about: gate-drive current, source: Equation 6}
      f_gate_limit: {is: 25 mA / (gate_charge_nC * 1 nF * 1 V), about: highest frequency that VDRV can feed, source: Appendix C}
      V_switch: {is: "max(V_OVP_set + VD + sepic * supply_max, supply_max)", about: highest switch voltage, source: Appendix C}
      RCS_needed: {is: V_CS_LIM1 / I_saturation, about: RCS for a limit 20 % above the peak, source: Step 7}
      I_limit: {is: V_CS_LIM1 / RCS, spread: true, about: cycle-by-cycle limit with the fitted RCS, source: Step 7}
      I_trip_advised: {is: 1.2 * I_limit, when: RSC > 0, about: input trip 20 % above it, source: Step 8}
      RSC_needed: {is: V_SENSETRIP / I_trip_advised, when: RSC > 0, about: RSC for that, source: Step 8}
      RADJ_needed: {is: "max(V_SENSETRIP - RSC * I_trip_advised, 0) / I_ADJ", when: RSC > 0, about: RADJ for that with the fitted RSC, source: Step 8}
      I_trip: {is: (V_SENSETRIP - I_ADJ * RADJ) / RSC, when: RSC > 0, spread: true, about: input trip with the fitted parts, source: Step 8}
      I_diode_peak: {is: V_CS_LIM2 / RCS, about: least peak rating of the diode, source: Step 9}
    Capacitors:
      COUT_needed: {is: hot_leakage / (f_PWM * droop_allowed), about: output capacitance for the allowed droop, source: Step 10}
      droop: {is: hot_leakage / (f_PWM * COUT * COUT_kept), about: droop with the fitted COUT, source: Step 10}
      V_ripple: {is: I_OUT * D_low / (f_switch * COUT * COUT_kept), about: switching ripple on the output, assumed: the load drains COUT for each on-time}
      CIN_needed: {is: ripple_low / (8 * f_switch * 1 % * supply_min), about: input capacitance for 1 % ripple, source: Step 11}
      CIN_bulk: {is: I_IN_max * supply_response / (8 * supply_dip_allowed), about: bulk input capacitance for dimming, source: Step 11}
    Pins and heat:
      V_OUT_top: {is: "V_OVP_set if sepic else max(V_OVP_set, supply_max - VD)", about: highest output, source: Overvoltage Protection}
      V_pin_lit: {is: "V_REG if sepic else max(V_REG, supply_max - VD - string_min)", about: lowest LED pin at the highest supply, source: Overvoltage Protection}
      P_die: {is: "sinks * I_LED * foldback * (V_pin_lit + mismatch) + supply_max * max(I_OP, I_Q + I_gate)", about: dissipation in the chip, assumed: "the sinks, the bias current and the gate drive"}
      T_die: {is: ambient + RTHJA * P_die, spread: true, about: die temperature, source: Thermal Characteristics}

  rules:
    supply_low: {about: lowest supply, value: supply_min, min: 4.5 V, otherwise: the chip may not start, source: "Electrical Characteristics, Operating Input Voltage Range"}
    supply_high: {about: highest supply, value: supply_max, max: 40 V, otherwise: VIN is above its rating, source: Absolute Maximum Ratings}
    ambient_range: {about: ambient temperature, value: ambient, min: -40 °C, max: 125 °C, otherwise: the chip is not rated for it, source: Absolute Maximum Ratings}
    iset_range: {about: ISET current, typical: true, value: i_iset, min: 20 uA, max: 144 uA, otherwise: the LED current is not specified; change RISET, source: "Electrical Characteristics, Allowable ISET Current"}
    iset_folded: {about: ISET current at the highest ambient, when: foldback < 1, typical: true, value: i_iset * foldback, min: 20 uA, advice: true, otherwise: the LED current's error grows, source: Analog Dimming with External Voltage}
    frequency_range: {about: switching frequency, typical: true, value: 21.5 MHz * 1 kΩ / (RFSET + 0.2 kΩ), min: 195 kHz, max: 2.3 MHz, otherwise: the oscillator is not specified there; change RFSET, source: "Terminal List, FSET; 110 kΩ is listed as 200 kHz"}
    dither_width: {about: dithering range, when: dither_range > 0, typical: true, value: dither_range, show: "%", max: 10 %, advice: true, otherwise: a wider range gains nothing and costs duty; raise RDITH, source: Switching Frequency Dithering}
    dither_speed: {about: dithering rate, when: dither_range > 0, typical: true, value: dither_rate, min: 1 kHz, max: 22 kHz, advice: true, otherwise: CDITH is outside its range, source: "Terminal List, DITH"}
    ovp_margin:
      about: OVP above the strings' need
      value: V_OVP_set
      min: V_OUT
      otherwise: "with the highest Vf (cold LEDs) VOUT reaches OVP before the strings regulate, so they run dim or are all dropped as open; ROVP should be about {ROVP_needed}"
      source: "Appendix A, step 3"
    ovp_tolerance:
      about: OVP 7 % low and still above the strings' need
      typical: true
      value: 93 % * (V_OVP_TH.typ + I_OVP_TH.typ * ROVP)
      min: V_OUT
      advice: true
      otherwise: "some parts reach OVP with healthy strings; ROVP should be about {ROVP_needed}"
      source: "Electrical Characteristics, OVP Variation at Output"
    duty_limit:
      about: the duty limit lets VOUT reach the strings' need
      value: V_OUT_reach
      min: V_OUT
      otherwise: "from {supply_min} the LEDs are dim or dark, with no fault flagged; lower the frequency or raise the supply"
      source: "Appendix A, step 3a"
    duty_limit_ovp:
      about: the duty limit lets VOUT reach OVP
      value: V_OUT_reach
      min: V_OVP_set
      otherwise: "from {supply_min} an open string is never found; lower the frequency"
      source: "Appendix A, step 3a"
    step_down: {about: the highest supply stays under the output, when: not sepic, value: supply_max - VD, max: string_min + V_REG, advice: true, otherwise: the boost stops and the sinks burn the difference, source: "Appendix B, SEPIC Configuration"}
    sense_resistor: {about: switch sense resistor, typical: true, value: RCS, min: 1 mΩ, otherwise: the current loop has no signal and nothing limits the switch, assumed: the least that can be laid out}
    switch_limit: {about: switch limit above the peak current, value: I_limit, min: I_peak, otherwise: "from {supply_min} the LEDs dim or an open string is never found; RCS should be under {RCS_needed}", source: "Appendix A, step 7"}
    switch_limit_margin: {about: switch limit 20 % above the peak current, typical: true, value: I_limit, min: I_saturation, advice: true, otherwise: "a part with a low threshold may limit; RCS should be under {RCS_needed}", source: "Appendix A, step 7"}
    input_trip: {about: input trip above the input current, when: RSC > 0, value: I_trip, min: I_IN_max, otherwise: the input switch latches off in normal use; lower RSC or RADJ, source: "Appendix A, step 8"}
    input_trip_margin: {about: input trip 20 % above the switch limit, when: RSC > 0, typical: true, value: I_trip, min: I_trip_advised, advice: true, otherwise: an overload may latch the chip off before the switch limit acts, source: "Appendix A, step 8"}
    slope_stable: {about: slope compensation above half the falling slope, when: D_low > 50 %, value: slope_added, show: A/µs, min: slope_falling / 2, otherwise: the current loop oscillates at half the switching frequency; raise L, assumed: the usual bound for peak current mode}
    slope_compensation: {about: slope compensation above the falling slope, value: slope_added, show: A/µs, min: slope_falling, advice: true, otherwise: the datasheet asks for a larger L, source: "Appendix A, step 5"}
    continuous_conduction: {about: inductor ripple leaves a valley current, value: I_valley, min: 0, advice: true, otherwise: "conduction is discontinuous at {supply_max}, which adds EMI; raise L", source: "Appendix A, step 4d"}
    output_droop: {about: output ripple while dimming, value: droop, max: droop_allowed, advice: true, otherwise: "ceramic capacitors may be heard; COUT should keep {COUT_needed} under bias", source: "Appendix A, step 10"}
    output_ripple: {about: switching ripple on the output, value: V_ripple, max: V_REG, advice: true, otherwise: the sinks drop out in each cycle; raise COUT, assumed: a sink has half its regulation voltage to spare}
    input_capacitor: {about: input capacitor, when: source_resistance > 0 or source_limited, value: input_capacitance, min: CIN_bulk, advice: true, otherwise: "the supply dips by more than {supply_dip_allowed} at a PWM edge; raise CIN", source: "Appendix A, step 11"}
    gate_capacitor: {about: gate capacitor of the input switch, when: RSC > 0, typical: true, value: CG, min: 4.7 nF, max: 22 nF, advice: true, otherwise: "with less the inrush may latch the chip off, and more slows the turn-off in a fault", source: Input Overcurrent Protection and Disconnect Switch}
    compensation: {about: compensation capacitor, typical: true, value: CZ, max: 470 nF, advice: true, otherwise: a larger CZ is not recommended, source: "Appendix A, step 12"}
    pre_boost: {about: PEB delay of three switching cycles, when: RPEB < open, typical: true, value: peb_delay, min: 3 / f_switch, advice: true, otherwise: VOUT dips at each PWM pulse; lower RPEB, source: Pre-Emptive Boost}
    master_slave: {about: plain A80604s on one boost, when: chips > 1 and I_EA_SRC.typ <= I_EA_SINK.typ, typical: true, value: chips, max: 1, otherwise: only the A80604-1 can be a master or slave, source: "Appendix B, Master/Slave Design"}
    gate_drive: {about: gate-drive current, value: I_gate, max: 25 mA, otherwise: "VDRV may sag; stay under {f_gate_limit} or pick a switch with less gate charge", source: "Appendix C, Gate Charge"}
    switch_voltage: {about: switch rating above its voltage, value: VBREAK, min: V_switch, otherwise: the boost switch breaks down before OVP acts, source: "Appendix C, Breakdown Voltage"}
    switch_voltage_margin: {about: switch rating 20 % above its voltage, typical: true, value: VBREAK, min: 1.2 * V_switch, advice: true, otherwise: ringing may break the switch down, source: "Appendix C, Breakdown Voltage"}
    pin_rating:
      about: LED pin with its string shorted
      value: "min(V_OUT_top, VGCAS) if VGCAS > 0 else V_OUT_top"
      max: 40 V
      otherwise: a shorted string overstresses its pin; fit cascodes
      source: Absolute Maximum Ratings; Appendix B
    cascode_rail: {about: cascode rail lets a short be seen, when: VGCAS > 0, typical: true, value: VGCAS, min: cascode_plateau + V_LEDSD.max, otherwise: a shorted string is not detected, source: Appendix B}
    string_spread:
      about: LED pin of the lowest Vf beside the highest
      typical: true
      when: sinks > 1
      value: V_REG + string_max - string_min
      max: V_LEDSD.min
      advice: true
      otherwise: strings from both ends of the Vf range would be taken for a partial short; bin the LEDs
      source: LED String Partial-Short Detect
    die_temperature: {about: die temperature, value: T_die, max: 150 °C, otherwise: the die is above its rating and nears thermal shutdown, source: Absolute Maximum Ratings}
