# What the A8500's rows must allow for, beyond the datasheet's words.
version: 1

figures:
  t_ON: {min: 1 us, max: 10 us, assumed: "some turn-on delay, at most that of the A8504"}
  t_DIM: {min: 0 s, max: 3 ms, assumed: for a filter that leaves 5 % ripple at 20 kHz to settle}

terms:
  # The delays count periods, so they are held to this part's oscillator once FSW has shown it.
  f_seen: >-
    sample(FSW * (4 if SKIP else 1), surely(rose(held(BOOST and frequency_known, 1 us)) and FSW in f_now), f_OSC)

  timed_out: held(all_low, between(t_SHDN.min - (50 us if recently(APWM.clocked, 400 us) else 0 s), t_SHDN.max))
  mixed:
    about: only one way of dimming may be used at a time, so nothing is promised for a mixture
    is: >-
      latch(recently(EN, t_SHDN.max) and (PWM or not apwm_low) or
            recently(not apwm_low, t_SHDN.max) and (PWM or EN) or fset_short or fset_open,
            held(all_low and not fset_short and not fset_open, t_SHDN.max + 1 us) or
            VIN_low and (not EN and not PWM or not EN and apwm_low or not PWM and apwm_low))
  apwm_on: >-
    latch(held((apwm_high or maybe(APWM.clocked and recently(apwm_high, 50 us))) and not VIN_low, t_INIT),
          VIN_low or timed_out)
  enabled: doubted(serial_on or apwm_on or pwm_on, mixed) or maybe(mixed and not VIN_low)
  forgets: >-
    VIN_low or forgets_in_heat or doubted(fell(surely(serial_on or apwm_on)) and maybe(true), mixed) or
    latch(serial_on or apwm_on, PWM and not mixed or false) and not serial_on and not apwm_on and all_low or
    pwm_low == forgets_open_strings and not enabled or maybe(mixed)

  # Serial dimming: pulses are counted, and a long high commits the count and clears it.
  long_high: held(EN, t_HID)
  commit: rose(surely(long_high)) or maybe(fell(possibly(long_high) and not surely(long_high)) and not EN)
  pulse_is_legal: recently(before(was_low), 10 ns) and recently(before(not_too_low), 10 ns)
  was_low: held(not EN, t_PULSE.min - 10 ns) and latch(held(EN, t_PULSE.min - 10 ns), rose(EN))
  not_too_low: not EN and not held(not EN, t_PULSE.max + 10 ns)
  pulses: count_rises(doubted(rose(EN) and serial_on, not pulse_is_legal), before(commit) or not serial_on)
  steps_down: sample(mod(pulses, 16) if serial_on else 0, commit and pulses >= 1 or not serial_on, 0)
  committing: pulses >= 1 and long_high
  fraction: >-
    between(0, 1) if mixed else 1 - steps_down / 16 if serial_on else
    min(APWM.duty + K_APWM, 1) if APWM.clocked else 1
  dim_steady: >-
    not mixed and not committing and not (apwm_on and apwm_low) and
    (held(not committing and not mixed and not changes(APWM.set_at) and not changes(APWM.duty) and not (apwm_on and apwm_low), t_DIM.max) or
     not recently(committing or mixed or apwm_on or steps_down > 0, t_DIM.max))
  level_was: sample(1 - steps_down / 16, rose(pulses >= 1))
  level_before: {each: channel, is: "sample(ILED, rose(pulses >= 1))"}
  level_committed: latch(commit and recently(before(settled), 3 ms), not EN or not converting or not no_faults or mixed)
  duty_stepped: recently(before(settled) and APWM.clocked, 100 us) and not dim_steady
  level_at_rest: {each: channel, is: "sample(ILED, surely(settled))"}

allowances:
  serial_delay: {only_if: level_was >= 1 and steps_down >= 8, because: only a large step is plain so soon}
  apwm_filtered:
    only_if: not mixed and not shut_down and no_faults and in_service and selection_steady and held(not changes(VBAT), 200 us)
    because: anything else may move the current too
  oscillator_stops:
    only_if: not EN and not PWM and not recently(changes(APWM.set_at), 50 us) and not apwm_high
    because: the oscillator times a first pulse
