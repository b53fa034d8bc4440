# The A8435's design rules. docs/guide/design-rules.md describes the format, and the names that come from the board.
version: 1
include: [supply-design]
design:
  sink_current: (A_FULL if two_wire else A_SERIAL) * i_set
  input_current: I_IN_max

  figures:
    Current and output voltage:
      I_sink: {is: I_LED, spread: true, about: current in each sink, source: Setting LED Current}
      RSET_needed: {is: (A_FULL if two_wire else A_SERIAL) * V_ISETBIAS / I_LED, when: targeted, about: RSET for the LED current, source: Setting LED Current}
      V_OUT: {is: string_max + V_LED, about: output in 1.5× with the highest Vf, source: Electrical Characteristics}
      V_step_up: {is: string_max + V_Trans + R_OUT_1X * I_OUT, spread: true, about: supply under which 1.5× takes over, source: Electrical Characteristics}
      V_OUT_reach: {is: 1.5 * supply_min - R_OUT_1X5 * I_OUT, about: highest output from the lowest supply, source: Electrical Characteristics}
      I_IN_max: {is: (1.5 if supply_min < V_step_up else 1) * I_OUT + I_Q, about: input current at the lowest supply, source: Electrical Characteristics}
      V_ripple: {is: I_OUT / (2 * f_osc * COUT), about: output ripple in 1.5×, assumed: the load drains COUT for half of each cycle}
    Heat:
      P_die:
        is: "max(supply_max, 1.5 * min(V_step_up, supply_max) if supply_min < V_step_up else 0) * I_OUT - string_min * I_OUT + supply_max * I_Q"
        about: dissipation at the worst supply
        assumed: all that the LEDs do not take
      T_die: {is: ambient + RTHJA * P_die, spread: true, about: die temperature, source: Package Thermal Characteristics}

  rules:
    supply_low: {about: lowest supply, value: supply_min, min: 2.7 V, otherwise: the chip is not specified there and nears UVLO, source: "Electrical Characteristics, Input Voltage Range"}
    supply_high: {about: highest supply, value: supply_max, max: 5.5 V, otherwise: VIN nears its 6 V rating, source: "Electrical Characteristics, Input Voltage Range"}
    ambient_range: {about: ambient temperature, value: ambient, min: -40 °C, max: 85 °C, otherwise: the chip is not rated for it, source: Absolute Maximum Ratings}
    iset_range: {about: ISET current, typical: true, value: i_set, min: 40 uA, max: 140 uA, otherwise: the LED current is not specified; change RSET, source: "Electrical Characteristics, ISET Current Range"}
    sink_rating: {about: current in each sink, typical: true, value: I_LED, max: 30 mA, advice: true, otherwise: "it is above the advertised current, as is the datasheet's own 4.3 kΩ test", source: Features and Benefits}
    output_rating: {about: total output current, typical: true, value: I_OUT, max: 120 mA, advice: true, otherwise: it is above the advertised continuous current, source: Features and Benefits}
    led3_used: {about: LEDs on LED3, value: "mod(floor(pin_mask / 4), 2)", min: 1, otherwise: "LED3 cannot be disabled; leave LED1, LED2 or LED4 unused instead", source: Disabling Unused LEDs}
    headroom: {about: 1.5× reaches the LEDs' need, value: V_OUT_reach, min: V_OUT, otherwise: "from {supply_min} the LEDs with the highest Vf run dim", source: "Electrical Characteristics, Open Loop Output Resistance"}
    ovp_margin: {about: OVP above the LEDs' need, value: V_OVP, min: V_OUT, otherwise: the output clamps before the LEDs regulate, source: "Electrical Characteristics, Output Overvoltage Protection"}
    output_ripple: {about: output ripple, value: V_ripple, max: V_LED, advice: true, otherwise: the sinks drop out in each cycle; raise COUT, assumed: a sink has half its regulation voltage to spare}
    die_temperature: {about: die temperature, value: T_die, max: 150 °C, otherwise: the die is above its rating and nears thermal shutdown, source: Absolute Maximum Ratings}
