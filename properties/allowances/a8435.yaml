# What the A8435's rows must allow for, beyond the datasheet's words.
version: 1

figures:
  V_RETURN: {min: 150 mV, max: 250 mV, assumed: the return to 1x is not described}
  t_AT_ONCE: {min: 0 s, max: 10 us, assumed: what "immediately" allows}
  t_MODE: {min: 0 s, max: 300 us, assumed: for a change of gain to settle}
  I_DARK: {min: 0 A, max: 10 uA, assumed: room for leakage}
  K_SERIAL: {min: 1, max: 1, widest: "between(0.3, 1.08)", assumed: the serial levels between 100 % and 5 % are steps of 10 %}

  # How far another's part may be from these typical values, where the rest of the datasheet bounds them.
  T_TSD: {widest: "between(150 °C, 300 °C)"}
  V_OVP: {widest: "between(5 V, 6.5 V)"}
  t_SHDN: {widest: "between(t_LO.max, 3 ms)"}

terms:
  hard_fault:
    about: an unused pin is tied to VOUT, so grounding it shorts the output
    is: vout_short or any(pin_to_ground and (leds_shorted or not fitted))
  in_service:
    each: channel
    about: a pin whose LED is shorted at the start looks like an unused one, tied to VOUT
    is: doubted(fitted, latch(leds_shorted and not started, not enabled))
  VIN_low: not latch(VIN > V_start, held(VIN < V_stop, between(0 s, 2 us)))
  rewired:
    about: CTRL is a strap, so nothing is promised if it moves while the chip is on
    is: latch((rose(parallel) or fell(parallel)) and before(lately_on), timed_out or VIN_low)
  lately_on: not VIN_low and recently(not both_low, t_SHDN.max)
  serial_on: latch(held(EN1 and not parallel and not VIN_low, t_HI_INIT), timed_out or VIN_low or parallel)
  enabled: doubted(not VIN_low and (parallel and not both_low or serial_on), rewired) or maybe(rewired)

  # The levels between 100 % and 5 % are in a figure; steps of 10 % and a wrap are assumed.
  was_low: held(not EN1, t_LO.min - 10 ns) and latch(held(EN1, t_LO.min - 10 ns), rose(EN1))
  not_too_low: not EN1 and (EN2 or not held(not EN1, t_LO.max + 10 ns))
  pulses: >-
    count_rises(doubted(rose(EN1) and before(was_serial),
                  not recently(before(was_low), 10 ns) or not recently(before(not_too_low), 10 ns)),
          not serial_on)
  serial_share: max(1 - mod(pulses, 11) / 10, 5 %) * (K_SERIAL if 1 <= pulses <= 9 else 1)
  was_serial: serial_on and not EN1
  gain: >-
    between(0, A_FULL.max) if rewired else
    A_SERIAL * serial_share if not parallel else
    A_FULL if EN1 and EN2 else A_EN1 if EN1 else A_EN2
  I_seen:
    about: the serial levels are fractions of this part's own full current, once that has been seen
    is: sample(max(ILED) * between(0.99, 1.01), surely(fell(EN1) and pulses < 1 and before(serial_settled)), I_SET * A_SERIAL)
  serial_settled: recently(serial_on and before(settled) and no_faults, 10 ns)
  level: I_seen * serial_share if serial_on and not rewired else I_SET * gain
  level_steady: not changes(gain.max) and not rose(EN1) and not rewired
  started: held(running and not stage_fault and not setting_fault, t_SS.max + t_MODE.max)
  need: max(series * (vf + rd * (I_LED.max * sinks - at)))
  supply_suits: 1.5 * VIN - R_15X.max * I_LED.max * strings > need + V_LED.max and VIN <= 5.5 V
  settled: >-
    started and held(supply_suits and level_steady and not changes(VIN) and
                     all(not pin_to_ground and not fell(string_open)), t_MODE.max)
  pin_at_1x: min(VLED + VIN - R_1X * load - VOUT if fitted else 9 V)
  stepped_up: >-
    latch(running and (any(in_service and VLED < V_TRANS) and held(running, between(0 s, t_SS.max)) and
                       (pin_at_1x < V_TRANS.max or not no_faults) or maybe(stage_fault)),
          not running or held(pin_at_1x > V_RETURN and no_faults, t_MODE) or maybe(changes(gain.max)),
          held(PUMP < 1.25, t_MODE.max))
  was_started: recently(before(started), 10 ns)
  short_came_late: latch(rose(vout_short) and was_started, rose(vout_short) and not was_started or not running)
  t_DRAIN:
    about: for the dimmest LED to take the output's charge after the battery has dropped
    is: COUT * 3 V / (4 % * I_LED.min)
  short_removed: >-
    latch(fell(vout_short) and recently(before(output_short), 10 ns) and short_came_late and VOUT < 0.1 V,
          not running or changes(VIN) or not no_faults)
  left_out:
    each: channel
    about: a pin that stays dark with voltage on it was read as unused
    is: latch(surely(held(leds_shorted and started and level_steady and not broken and dark and VLED > 1 V, t_MODE.max)), not enabled)
  cooled_down: latch(rose(PUMP > 0.5) and recently(overtemperature, 10 ns) and held(enabled, t_SS.max) and recently(surely(overtemperature), 1 ms), not running)
  cold_start: latch(rose(running) and VOUT < 0.1 V, not running or changes(VIN) or not no_faults)
  cold_ramp: cold_start and not held(cold_start, t_SS.min) and VOUT < V_knee
  soft_line: max(VIN, 3.6 V) * (time - sample(time, rose(cold_start))) / t_SS.min
  soft_line_again: max(VIN, 3.6 V) * (time - sample(time, rose(short_removed))) / t_SS.min
  lowest_used_pin: min(VLED if not left_out else 9 V)
  lowest_pin: min(VLED if fitted else 9 V)
  undisturbed: no_faults and not changes(VIN) and not overtemperature and not VIN_low and not rewired and supply_suits and parallel
  dimmed_by_pwm: parallel and running and level_steady and recently(settled, 5 ms) and held(undisturbed, 8 ms)
  pulse_began: >-
    EN1 and EN2 and recently(both_low, 100 us) and recently(settled, 5 ms) and held((EN1 and EN2 or both_low) and undisturbed, 8 ms)
  overdrawn: held(IIN - 1.5 * load > I_Q.max + 1 mA + 1.5 * COUT * 5.5 V / max(t_SS.min, 0.1 ms), t_MODE.max)
  short_of_headroom: any(in_service and VLED < V_TRANS.min) or held(VIN < V_knee - 0.2 V and started and no_faults, t_DRAIN)
  gain_changed: recently(rose(PUMP > 1.25) or fell(PUMP > 1.25), 100 us)

silences:
  serial_wrap: {when: pulses >= 11, assumed: the eleventh pulse wraps round to 100 %}
  led_shorted: {when: any(leds_shorted or pin_to_ground), assumed: the datasheet does not describe a shorted LED or pin}

allowances:
  open_led: {only_if: not changes(VIN), because: &step the output takes a moment to follow a step of VIN}
  open_led_low_supply:
    only_if: settled and all(not leds_shorted) and not changes(sum(1 if string_open else 0))
    because: the load must be steady
  overtemperature:
    only_if: doubted(true, not enabled)
    also_ends: maybe(not enabled)
    ruled_out_by: held(PUMP > 0.5, 20 us)
    because: a disabled chip may not watch its temperature
  inrush: {only_if: "latch(rose(held(running, 1 us)), not cold_start or not level_steady)", because: a change of level draws current of its own}
  soft_start_after_short: {only_if: "not held(short_removed, t_SS.min / 2)", because: &over soft start may be over}
  soft_start_after_heat:
    only_if: not held(cooled_down, t_SS.min) and not latch(both_low and overtemperature, held(cooled_down, t_SS.min))
    because: soft start may be over, and a chip that was shut down meanwhile needs none while VOUT is up
  unused_pin_ignored: {only_if: any(intact) and all(left_out or intact and in_service), because: another fault may steer the pump}
  unused_pins: {only_if: no_faults and not changes(VIN), because: &load a fault or a step of VIN draws current of its own}
  level_at_once:
    only_if: level_steady and not broken and not setting_fault and (started or parallel)
    because: a fault on the LED or on ISET leaves the current open
  one_times_drop: {only_if: no_faults and VOUT <= VIN, because: *load}
  steps_up: {only_if: all(not pin_to_ground), because: a grounded pin may be read as unused}
  regulation: {only_if: no_faults, because: *load}
  no_hunting: {only_if: "held(settled and no_faults, t_MODE.max)", because: *step}
  overvoltage: {only_if: "not latch(VIN > V_OVP.min, false)", because: at 1x the output follows a supply that is too high}
