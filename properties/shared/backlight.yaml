# What the A8500, A8504 and A8507 share: a soft start at reduced current, and open strings that
# leave the loop at OVP but stay on. A table that includes this says when the chip is `converting`,
# when it `starts_anew`, when it `forgets` open strings, and which channels are `selected`.
version: 1
include: [shared/boost]

parts: {RTHJA: °C/W}

pins:
  VBAT: {unit: V}
  PWM: {low: 0.4 V, high: 1.5 V}

signals:
  VOUT: {unseen: "between(0 V, 1000 V if recently(not no_faults or not supply_suits, 10 ms) else V_RELEASE.min - 1 V)"}

figures:
  T_TSD: {typ: 165 °C, margin: 5 °C, source: "Electrical Characteristics, Thermal Shutdown Threshold"}
  T_TSD_HYS: {typ: 40 °C, margin: 10 %, source: Thermal Shutdown}
  V_UVLO_FALL: {min: 3.7 V, max: 4.0 V, source: "Electrical Characteristics, Undervoltage Lockout Threshold", assumed: the minimum}
  V_UVLO_RISE: {min: V_UVLO_FALL + V_UVLO_HYS, max: V_UVLO_FALL + V_UVLO_HYS, source: "Electrical Characteristics, UVLO hysteresis"}
  t_WARM: {min: 0 s, max: 1 s, assumed: five thermal time constants}
  t_AT_ONCE: {min: 0 s, max: 10 us, assumed: what "immediately" allows}
  I_DARK: {min: 0 A, max: 0.2 mA, assumed: room for leakage and a detection current}

terms:
  supply: VBAT
  supply_nominal: VBAT.nominal
  alive: BOOST
  unflagged: "true"
  VIN_low: not latch(VIN > V_start, held(VIN < V_stop, between(0 s, 2 us)))
  shut_down: uvlo or overtemperature
  in_service: {each: channel, is: fitted and selected}
  steers: {each: channel, is: selected and not open_string}
  boost_asked: converting and any(steers) and not setting_fault
  reaches_regulation:
    each: channel
    about: with VOUT still charged this can happen too briefly to be seen at the pin
    is: >-
      VLED > V_LED or
      maybe(fitted and not broken and
            VOUT > max(series - leds_shorted.count, 0) * (vf + rd * (I_SOFT.min * sinks - at)) + V_LED.min)
  driving: >-
    converting and supply_suits and not stage_fault and not setting_fault and
    not changes(VBAT) and frequency_known and selection_steady
  soft:
    about: in soft start; the loop ends it within t_RISE if nothing is in its way
    is: >-
      latch(starts_anew, not starts_anew and converting and
            (all(not steers or reaches_regulation) or held(driving, t_RISE.max)) or
            maybe(not starts_anew and setting_fault))
  settled: >-
    held(driving and not soft and dim_steady and all(not selected or fitted and not broken or open_string) and
         any(steers and intact), t_FIND.max)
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

columns:
  boost:
    "off": {expect: not BOOST}
    stops: {expect: not BOOST}
    "on": {when: boost_asked and not overvoltage, expect: BOOST}
    limited: {expect: "peak_current >= (I_SOFT_LIMIT if soft else I_LIMIT).min * 0.985"}
  sinks:
    "off": {expect: all(dark)}
    "on":
      when: converting and not soft and dim_steady and not setting_fault and selection_steady
      expect: all(not in_service or broken or VLED < V_LED.min or near_level)
    this_stays_on:
      when: settled and intact and any(steers and intact) and in_service
      expect: at_level
  loop:
    others_steer:
      when: settled
      within: t_FIND
      expect: min(VLED if steers else 99 V) in V_LED

faults:
  overvoltage:
    title: Overvoltage protection
    source: Overvoltage Protection
    type: auto_restart
    cause: VOUT > V_OVP and not ovp_open
    until: VOUT < V_RELEASE or ovp_open or maybe(not converting)
    ruled_out_by: held(BOOST, 100 ns)
    within: 2 us
    response: {boost: stops}
  open_string:
    title: Open LED protection
    source: Open LED Protection
    about: The string leaves the loop and its sink stays on. Another string's OVP restores it.
    each: channel
    type: auto_restart
    cause: >-
      maybe(selected and near_ovp and VLED < V_LED.min and recently(converting, 5 us) and
            (cut_off or ovp_open or setting_fault or VBAT > V_RELEASE.min or V_OVP.min < string_drop + V_LED.max))
      or held(cut_off and driving, t_RISE.max)
      or held(cut_off and converting and VOUT > V_OVP.max and not ovp_open and not setting_fault, t_AT_ONCE.max)
    until: >-
      forgets or maybe(not cut_off and near_ovp) or maybe(not selected)
      or held(not cut_off and driving and any(seeks_ovp), t_RISE.max)
    within: t_AT_ONCE
    response: {boost: "on", sinks: this_stays_on, loop: others_steer}
  cycle_limit:
    title: Pulse-by-pulse current limit
    source: Overcurrent Protection
    type: auto_restart
    cause: held(converting and only_overloaded and starved and not changes(overload.resistance), t_RISE.max)
    within: t_AT_ONCE
    response: {boost: limited}
  overtemperature:
    title: Thermal shutdown
    source: Thermal Shutdown
    type: auto_restart
    cause: too_hot
    armed: doubted(not VIN_low, not enabled)
    until: cooled or VIN_low or maybe(not enabled)
    ruled_out_by: held(BOOST, 20 us)
    within: t_AT_ONCE
    response: {boost: "off", sinks: "off"}
  uvlo:
    title: VIN undervoltage lockout
    source: "Electrical Characteristics, Undervoltage Lockout Threshold"
    type: auto_restart
    cause: VIN_low
    within: 1 us
    response: {boost: "off", sinks: "off"}

rules:
  off_means_off:
    title: Nothing switches or sinks unless the chip is on
    source: Functional Description
    when: not converting
    within: 1 us
    expect: not BOOST and all(dark)
  boost_runs:
    title: The converter runs while the chip is on
    source: Functional Description
    when: boost_asked and not overvoltage
    within: 2 us
    expect: BOOST
  unselected:
    title: A channel that is not in use stays dark
    source: Channel selection
    each: channel
    when: not selected
    within: t_AT_ONCE
    expect: dark
  soft_start_sinks:
    title: In soft start the sinks carry a fraction of the set current
    source: "Electrical Characteristics, Soft Start"
    each: channel
    applies: fitted
    when: soft and converting and selected and not broken and not setting_fault and selection_steady
    within: 1 us
    expect: (VLED < V_LED.max * 0.6 or sunk >= I_SOFT.min) and sunk <= I_SOFT.max
  soft_start_switch:
    title: In soft start the switch has a lower current limit
    source: "Electrical Characteristics, Soft Start"
    when: soft and BOOST and not hard_fault and VOUT > VBAT + 1 V and not changes(VBAT)
    within: 5 us
    expect: (IIN < ripple / 2 or peak_current <= I_SOFT_LIMIT.max * 1.015) and IIN <= I_SOFT_LIMIT.max
  current_limit:
    title: The switch current stays under its limit
    source: Overcurrent Protection
    when: BOOST and not hard_fault and VOUT > VBAT + 1 V and not changes(VBAT)
    within: 5 us
    expect: (IIN < ripple / 2 or peak_current <= I_LIMIT.max * 1.015) and IIN <= I_LIMIT.max
  led_current:
    title: After soft start a sink with headroom carries the set current
    source: LED Current Setting
    each: channel
    applies: fitted
    when: >-
      converting and not soft and selected and not broken and dim_steady and not setting_fault and
      selection_steady and (VLED >= V_LED.min or settled and steers)
    within: t_AT_ONCE
    expect: near_level
  regulation:
    title: The lowest pin in the loop is held at the regulation voltage
    source: "Electrical Characteristics, LEDx Regulation Voltage"
    when: settled
    within: t_FIND
    expect: min(VLED if steers else 99 V) in V_LED
  open_string_found_at_ovp:
    title: An open string is given up only at OVP
    source: Open LED Protection
    each: channel
    when: latch(cut_off and not open_string and driving, not cut_off or not driving) and open_string
    expect: latch(VOUT >= V_OVP.min, surely(not open_string))
  open_string_found_in_surge:
    title: A string that opens while the battery holds OVP does not drive VOUT to OVP again
    source: Open LED Protection
    when: opened_in_surge
    expect: count_rises(ovp_stop and VBAT < VOUT, not opened_in_surge) <= 0
  sinks_pull:
    title: A sink that is on pulls its pin down until current flows
    source: Open LED Protection, the note
    each: channel
    applies: fitted
    when: converting and selected and not pin_to_ground and not setting_fault and selection_steady and dim_steady
    within: t_AT_ONCE
    expect: not dark or VLED < V_LED.max
  cold_loop:
    title: After VIN has been removed, the switch current builds up from nothing
    source: Absolute Maximum Ratings
    about: It is assumed that COMP cannot keep its charge while the chip has no supply.
    when: >-
      BOOST and latch(held(VIN < 0.3 V, 1 ms), held(BOOST, 10 us)) and no_faults and
      VOUT > VBAT + 5 V and held(not changes(VBAT), 1 ms)
    expect: IIN <= I_SOFT_LIMIT.min * 0.1
  self_heating:
    title: The supply current warms the die
    source: Electrical Characteristics, Supply Current; thermal resistance
    about: The current in VIN is no signal, so only the die temperature shows it.
    when: held(idles and TJ.open and not changes(TA) and not changes(VIN), t_WARM)
    expect: TJ >= TA + 0.95 * RTHJA * VIN * I_IDLE.min

sequences:
  open_blip: [{inject: {fault: string_open, channel: b}, wait: t_START}, {clear: {fault: string_open, channel: b}, wait: t_START}]
  heat: [{set: {TJ: T_TSD.max + 1 °C}, wait: 1 ms}, {set: {TJ: 25 °C}, wait: t_START}]
  by_VIN: [{set: {VIN: 3 V}, wait: 1 ms}, {set: {VIN: VIN.nominal}, wait: t_START}]
  drain: [{inject: {fault: overload, resistance: 1 ms / COUT}, wait: 4 ms}, {clear: overload, wait: 10 us}]

trials:
  start-up:
    shows: [off_means_off, boost_runs, soft_start_switch, led_current, regulation]
    steps: [{do: start}]
  a soft start with unequal strings:
    shows: [soft_start_sinks]
    steps: [{inject: {fault: leds_shorted, channel: a, count: 2}}, {do: start}]
  an open string:
    shows: [open_string, open_string_found_at_ovp, sinks_pull, overvoltage_release]
    steps: [{do: start}, {do: open_blip}, {do: restart}]
  an open string at start-up:
    steps: [{inject: {fault: string_open, channel: a}}, {do: start}, {clear: {fault: string_open, channel: a}, wait: t_START}, {do: restart}]
  an open string across a stop:
    for: {stop: [restart, heat, by_VIN, pwm_blip]}
    steps: [{do: start}, {inject: {fault: string_open, channel: b}, wait: t_START}, {do: $stop}]
  the battery above OVP:
    shows: [overvoltage]
    steps:
      - {do: start, set: {TJ: 25 °C, VBAT: {to: V_OVP.max + 1.5 V, over: 4 ms}}, wait: 5 ms}
      - {set: {VBAT: {to: VBAT.nominal, over: 4 ms}}, wait: t_START}
      - {do: restart}
  a string that opens with the battery above OVP:
    shows: [open_string_found_in_surge]
    steps:
      - {do: start, set: {TJ: 25 °C, VBAT: {to: V_OVP.max + 1.5 V, over: 4 ms}}, wait: 6 ms}
      - {inject: {fault: string_open, channel: b}, wait: 1 ms}
      - {set: {VBAT: VBAT.nominal}, wait: t_START}
  an overload:
    shows: [cycle_limit, current_limit, overcurrent, limit_before_overcurrent]
    steps:
      - {do: start, inject: {fault: overload, resistance: R_starving}, wait: t_START}
      - {inject: {fault: overload, resistance: R_soft_starving}, wait: t_START}
      - {clear: overload, wait: t_START}
  a start into an overload:
    steps: [{inject: {fault: overload, resistance: R_soft_starving}}, {do: start}, {clear: overload, wait: t_START}]
  a restart from a drained output:
    for:
      pin, stopping, released: [[TJ, T_TSD.max + 1 °C, 25 °C], [VIN, 3 V, VIN.nominal]]
    steps:
      - {do: start, inject: {fault: leds_shorted, channel: a, count: 2}, set: {$pin: $stopping}, wait: 100 us}
      - {do: drain, set: {$pin: $released}, wait: t_START}
  a stop during soft start:
    for: {stop: [restart, heat, by_VIN, pwm_blip]}
    steps: [{inject: {fault: overload, resistance: R_soft_starving}}, {do: start}, {do: $stop}, {clear: overload, wait: t_START}]
  a power cut:
    shows: [cold_loop]
    steps:
      - {do: start, set: {VIN: 0 V}, wait: 1.1 ms}
      - {inject: {fault: overload, resistance: 1 ms / COUT}, wait: 100 us}
      - {clear: overload, set: {VIN: VIN.nominal}, wait: t_START}
  warming up:
    shows: [self_heating]
    steps: [{do: idle, wait: t_WARM.max + 10 ms}]
  a fault of the power stage:
    for: {fault: [vout_short, diode_open, inductor_open, pin_to_ground]}
    steps: [{do: start}, {inject: {fault: $fault, channel: b}, wait: t_START}, {clear: {fault: $fault, channel: b}, wait: t_START}]

random:
  starts: [start, start, power]
  set:
    VIN: [VIN.nominal, 0 V, V_UVLO_FALL.min - 10 mV, V_UVLO_FALL.max + 10 mV, V_UVLO_RISE.max + 10 mV, 5.5 V]
    VBAT: [VBAT.nominal, 0 V, 5 V, 8 V, 18 V, {to: V_OVP.max + 1 V, over: 2 ms}]
    TJ: [25 °C, auto, T_TSD.max + 1 °C, T_TSD.min - 1 °C, T_TSD.min - T_TSD_HYS.max - 1 °C, 165 °C]
    TA: [25 °C, 85 °C, -40 °C]
  faults:
    leds_shorted: {count: [1, 2, 6, all]}
    overload: {resistance: [R_starving, R_soft_starving, 1 kΩ]}
  waits: [t_FIND.max, t_RISE.max, t_START]
