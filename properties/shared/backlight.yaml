# What the A8500, A8504 and A8507 share: a soft start at reduced current, and open strings that
# leave the loop at OVP but stay on. A table that includes this says when the chip is `converting`,
# when it `starts_anew`, when it `forgets` open strings, and which channels are `selected`.
version: 1
include: [shared/boost, allowances/backlight]

parts: {RTHJA: °C/W, DZ: {unit: V, default: 0}}

pins:
  VBAT: {unit: V}
  PWM: {low: 0.4 V, high: 1.5 V}

figures:
  T_TSD: {typ: 165 °C, margin: 5 °C, source: "Electrical Characteristics, Thermal Shutdown Threshold"}
  T_TSD_HYS: {typ: 40 °C, margin: 10 %, source: Thermal Shutdown}
  V_UVLO_FALL: {min: 3.7 V, max: 4.0 V, source: "Electrical Characteristics, Undervoltage Lockout Threshold", assumed: the minimum}
  V_UVLO_RISE: {min: V_UVLO_FALL + V_UVLO_HYS, max: V_UVLO_FALL + V_UVLO_HYS, source: "Electrical Characteristics, UVLO hysteresis"}

terms:
  supply: VBAT
  supply_nominal: VBAT.nominal
  alive: BOOST
  unflagged: "true"
  shut_down: uvlo or overtemperature
  in_service: {each: channel, is: fitted and selected}
  steers: {each: channel, is: selected and not open_string}

words:
  enabled: the chip is enabled
  converting: the chip is on
  boost_asked: the chip is on with a string in the loop
  selected: the channel is in use
  steers: the string is in the loop
  soft: the chip is in soft start
  found_open: VOUT is at OVP, {V_OVP}, and the string's pin is below regulation
  forgets: the chip is re-enabled
  restored: the string is whole again when another takes VOUT to OVP
  overloaded: the load is more than the switch can feed at {I_LIMIT}
  has_headroom: its pin is at the regulation voltage or above
  at_soft_level: the sink is at {I_SOFT}
  within_soft_limit: the peak switch current is at most {I_SOFT_LIMIT}
  within_limit: the peak switch current is at most {I_LIMIT}
  lowest_pin: the lowest pin in the loop
  given_up: the string is newly out of the loop
  reached_ovp: VOUT is known to have reached {V_OVP}
  opened_in_surge: a string is found open while the battery holds VOUT above OVP
  no_second_trip: VOUT is not driven to OVP again
  just_powered: the converter is in its first 10 µs since VIN was removed
  idles: the chip is drawing its supply current
  drained: the loop is settled and the output is down from OVP
  only_overloaded: the overload is the only fault
  I_SOFT_LIMIT if soft else I_LIMIT: the limit in force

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
      expect: all(not in_service or broken or VLED < V_HEADROOM or near_level)
    this_stays_on:
      when: settled and intact and any(steers and intact) and in_service
      expect: at_level
  loop:
    others_steer:
      when: drained
      within: t_FIND
      expect: lowest_pin in V_LED

faults:
  overvoltage:
    title: Overvoltage protection
    source: Overvoltage Protection
    type: auto_restart
    cause: VOUT > V_OVP
    until: VOUT < V_RELEASE
    within: 2 * t_PROMPT
    response: {boost: stops}
  open_string:
    title: Open LED protection
    source: Open LED Protection
    about: The string leaves the loop and its sink stays on. Another string's OVP restores it.
    each: channel
    type: auto_restart
    cause: found_open
    until: forgets or restored
    within: t_AT_ONCE
    response: {boost: "on", sinks: this_stays_on, loop: others_steer}
  cycle_limit:
    title: Pulse-by-pulse current limit
    source: Overcurrent Protection
    type: auto_restart
    cause: overloaded
    within: t_AT_ONCE
    response: {boost: limited}
  overtemperature:
    title: Thermal shutdown
    source: Thermal Shutdown
    type: auto_restart
    cause: too_hot
    armed: not VIN_low
    until: cooled or VIN_low
    within: t_AT_ONCE
    response: {boost: "off", sinks: "off"}
  uvlo:
    title: VIN undervoltage lockout
    source: "Electrical Characteristics, Undervoltage Lockout Threshold"
    type: auto_restart
    cause: VIN_low
    within: t_PROMPT
    response: {boost: "off", sinks: "off"}

rules:
  off_means_off:
    title: Nothing switches or sinks unless the chip is on
    source: Functional Description
    when: not converting
    within: t_PROMPT
    expect: not BOOST and all(dark)
  boost_runs:
    title: The converter runs while the chip is on
    source: Functional Description
    when: boost_asked and not overvoltage
    within: 2 * t_PROMPT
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
    when: soft and converting and selected
    within: t_PROMPT
    expect: at_soft_level
  soft_start_switch:
    title: In soft start the switch has a lower current limit
    source: "Electrical Characteristics, Soft Start"
    when: soft and converting
    within: t_AT_ONCE / 2
    expect: within_soft_limit
  current_limit:
    title: The switch current stays under its limit
    source: Overcurrent Protection
    when: converting
    within: t_AT_ONCE / 2
    expect: within_limit
  led_current:
    title: After soft start a sink with headroom carries the set current
    source: LED Current Setting
    each: channel
    applies: fitted
    when: converting and not soft and selected and has_headroom
    within: t_AT_ONCE
    expect: near_level
  regulation:
    title: The lowest pin in the loop is held at the regulation voltage
    source: "Electrical Characteristics, LEDx Regulation Voltage"
    when: settled
    within: t_FIND
    expect: lowest_pin in V_LED
  open_string_found_at_ovp:
    title: An open string is given up only at OVP
    source: Open LED Protection
    each: channel
    when: given_up
    expect: reached_ovp
  open_string_found_in_surge:
    title: A string that opens while the battery holds OVP does not drive VOUT to OVP again
    source: Open LED Protection
    assumed: the datasheet does not describe a string that opens while OVP lasts
    when: opened_in_surge
    expect: no_second_trip
  sinks_pull:
    title: A sink that is on pulls its pin down until current flows
    source: Open LED Protection, the note
    each: channel
    applies: fitted
    when: converting and selected
    within: t_AT_ONCE
    expect: not dark or VLED < V_LED.max
  cold_loop:
    title: After VIN has been removed, the switch current builds up from nothing
    source: Functional Description
    assumed: COMP cannot keep its charge while the chip has no supply
    when: just_powered
    expect: IIN <= I_SOFT_LIMIT.min * 0.1
  self_heating:
    title: The supply current warms the die
    source: Electrical Characteristics, Supply Current; thermal resistance
    within: t_WARM
    assumed: the die follows our thermal model
    about: The current in VIN is no signal, so only the die temperature shows it.
    when: idles
    expect: TJ >= TA + 0.95 * RTHJA * VIN * I_IDLE.min

sequences:
  open_blip: [{inject: {fault: string_open, channel: b}, wait: t_START}, {clear: {fault: string_open, channel: b}, wait: t_START}]
  heat: [{set: {TJ: T_TSD.max + 1 °C}, wait: 1 ms}, {set: {TJ: 25 °C}, wait: t_START}]
  by_VIN: [{set: {VIN: 3 V}, wait: 1 ms}, {set: {VIN: VIN.nominal}, wait: t_START}]
  drain: [{inject: {fault: overload, resistance: 1 ms / COUT}, wait: 4 ms}, {clear: overload, wait: 10 us}]

trials:
  start-up:
    shows: [off_means_off, output_limit, boost_runs, soft_start_switch, led_current, regulation]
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
