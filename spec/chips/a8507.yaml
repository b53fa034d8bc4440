# yaml-language-server: $schema=../schemas/chart.json
version: 1
chip: A8507
title: Six-string boost LED controller for monitors and televisions
datasheet: Allegro A8507, 2009-2010
channels: 6
include: [a8507-design, a8507-errata, a8507-limits, a8507-invariants, a8507-modes]

readings:
  en_low:
    choices: [clears_latch, keeps_latch]
    about: UVLO is the only documented reset of the LED short latch, but with EN low the chip draws 0.1 µA, too little to remember it.
    source: Fault Mode; Electrical Characteristics, Supply Current
  open_string_flag:
    choices: [released, held]
    about: FAULT is said to pull low at a fault event; whether it stays low while a string is out of the loop is not said.
    source: "Terminal List, FAULT; Open LED Protection"
  soft_start_boost:
    choices: [continuous, follows_pwm]
    about: The first PWM edge triggers soft start and the current follows PWM only after it; elsewhere PWM low always turns the sinks off.
    source: Startup Sequence; PWM Dimming

params:
  # Supply and logic
  V_UVLO: {typ: 4.0 V, max: 4.0 V, source: "Electrical Characteristics, Undervoltage Lockout Threshold; typ from Fault Mode"}
  V_UVLOHYS: {typ: 0.1 V, source: "Electrical Characteristics, Undervoltage Lockout Hysteresis"}
  V_IL: {typ: 0.4 V, source: "Electrical Characteristics, Input Voltage Level Low"}
  V_IH: {typ: 1.5 V, source: "Electrical Characteristics, Input Voltage Level High"}
  I_VIN: {typ: 7 mA, source: "Electrical Characteristics, Supply Current, switching"}
  I_STANDBY: {typ: 1 mA, max: 2 mA, source: "Electrical Characteristics, Supply Current, standby"}
  I_SHUTDOWN: {typ: 0.1 uA, max: 1 uA, source: "Electrical Characteristics, Supply Current, shutdown"}

  # Boost controller
  f_SW: {min: 0.8 MHz, typ: 1 MHz, max: 1.25 MHz, about: with RFSET = 52 kΩ, source: "Electrical Characteristics, Switching Frequency"}
  f_CEILING: {typ: 10 MHz, assumed: the oscillator must top out somewhere with FSET shorted}
  t_OFFmin: {typ: 72 ns, source: "Electrical Characteristics, Minimum Switch Off-Time"}
  t_ONmin: {typ: 72 ns, source: "Electrical Characteristics, Minimum Switch On-Time"}
  V_SEN: {min: 80 mV, typ: 95 mV, max: 110 mV, source: "Electrical Characteristics, Sense Overcurrent Threshold Voltage"}
  I_COMP: {typ: 280 uA, about: the error amplifier's source and sink current, assumed: as the A8504}
  k_COMP: {typ: 0.045, about: sense volts for each COMP volt, assumed: puts COMP near 1.5 V in Figure 15}
  V_COMP_ZERO: {typ: 0.5 V, assumed: not published}
  V_COMP_MAX: {typ: 4 V, assumed: not published}

  # Current sinks
  V_LEDx: {typ: 1 V, aliases: [V_LED], source: "Electrical Characteristics, LEDx Pin Regulation Voltage"}
  A_ISET: {typ: 640, source: "Electrical Characteristics, ISET to ILEDx Current Gain"}
  V_ISET: {typ: 1.235 V, source: "Electrical Characteristics, ISET Pin Voltage"}
  Err_ILEDx: {min: -3 %, typ: 0 %, max: 3 %, source: "Electrical Characteristics, LEDx Accuracy"}
  I_SET_CEILING: {typ: 500 uA, assumed: the ISET pin must saturate somewhere when it is shorted}
  t_PWM_ON: {typ: 3 us, about: from PWM high to current, source: PWM Dimming}

  # Start-up
  t_DETECT: {typ: 512, about: in switching cycles, source: Startup Sequence}
  I_DETECT: {typ: 100 uA, assumed: "called only a small current; it must lift the 25 kΩ bleeders of Figure 19"}
  V_PIN_USED: {typ: 100 mV, source: Startup Sequence}
  V_SENS: {typ: 28.5 mV, source: "Electrical Characteristics, Soft Start Sense Threshold Voltage"}
  I_LED_SS: {typ: 8 %, source: "Electrical Characteristics, Soft Start LEDx Current Limit"}
  k_REACHED: {typ: 95 %, about: share of V_LEDx that ends soft start, assumed: the loop only approaches its set point}

  # Protection
  V_OVP: {typ: 36 V, source: "Electrical Characteristics, Output Overvoltage Threshold"}
  I_OVPH: {typ: 240 uA, source: "Electrical Characteristics, Overvoltage Protection Sense Current"}
  V_OVP_HYS: {typ: 1 V, assumed: no release level is published}
  k_REGULATING: {typ: 50 %, about: share of V_LEDx under which OVP takes a string as open, assumed: no open-string threshold is published}
  V_AT_OVP: {typ: 0.1 V, about: VOUT counts as at OVP down to this far below it, assumed: it leaks away between PWM pulses}
  k_NO_CURRENT: {typ: 2 %, about: share of V_LEDx under which a sink carries no current, assumed: no open-string threshold is published}
  V_SC: {typ: 18.7 V, source: "Electrical Characteristics, Short Circuit Detect Voltage"}
  t_SHORT: {typ: 5 us, assumed: no filter time is published}
  V_COMP_OC: {typ: 3.4 V, source: Overcurrent Protection}
  t_DISCHARGE: {typ: 100 us, about: COMP is emptied before soft start runs again, assumed: the restart is not described}
  T_TSD: {typ: 165 °C, source: "Electrical Characteristics, Thermal Shutdown Threshold"}
  T_TSDHYS: {typ: 40 °C, about: it recovers at 125 °C, source: Thermal Shutdown}

parts:
  RISET: {unit: Ω, about: sets the LED current}
  RFSET: {unit: Ω, about: sets the switching frequency}
  ROVP: {unit: Ω, default: 0, about: raises the overvoltage level}
  DZ: {unit: V, default: 0, aliases: [VZ, D2], about: "a Zener across ROVP, or in its place if ROVP is 0 or open; 0 without one"}
  RSC: {unit: Ω, about: senses the boost switch current}
  L: {unit: H, aliases: [L1], about: the inductor}
  COUT: {unit: F, about: the output capacitor}
  CIN: {unit: F, default: 10u, about: the capacitor on VBAT, assumed: the value is only in the figures}
  CCOMP: {unit: F, default: 1u, about: the compensation capacitor, source: "Terminal List, COMP"}
  RBLEED: {unit: Ω, default: open, about: from each LED pin to ground, source: Figure 19}
  RL: {unit: Ω, default: 30m, about: the inductor's resistance, assumed: usual for a 4 A inductor}
  RDS: {unit: Ω, default: 100m, about: the boost switch's resistance, assumed: usual for an 80 V logic-level MOSFET}
  VBREAK: {unit: V, default: 80, about: the boost switch's breakdown voltage, assumed: usual for an 80 V logic-level MOSFET}
  VD: {unit: V, default: 0.4, about: the diode's drop, assumed: usual for a Schottky diode}
  TSW: {unit: s, default: 32n, about: switching time lost in each cycle, assumed: leaves Figure 15 about 90 % efficient}
  RLEAK: {unit: Ω, default: 1M, about: all leakage from the output, assumed: mostly the diode's}
  RTHJA: {unit: °C/W, default: 28, about: "junction to ambient: 28 for package LP; 35 or 51 for LB on four or two layers", source: Thermal Characteristics}

pins:
  VIN: {kind: supply}
  VBAT: {kind: supply}
  EN: {kind: logic, low: V_IL, high: V_IH}
  PWM: {kind: logic, low: V_IL, high: V_IH}

senses:
  VOUT: {unit: V}
  VOVP: {unit: V, about: the output as the OVP resistor sees it}
  VLED: {unit: V, each: channel, about: the voltage at an LED pin}
  VCOMP: {unit: V}
  TJ: {unit: °C}
  R_ISET_PIN: {unit: Ω, stepped: true, about: the resistance from ISET to ground}
  R_FSET_PIN: {unit: Ω, stepped: true, about: the resistance from FSET to ground}

values:
  f_switching: {is: "min(f_SW * 52 kΩ / R_FSET_PIN, f_CEILING)", source: Equation 2}
  i_set: {is: "min(V_ISET / R_ISET_PIN, I_SET_CEILING)", source: Equation 1}
  full_current: {is: A_ISET * i_set * (1 + Err_ILEDx), source: LED Current Setting}
  zener_rules: DZ > 0 and (ROVP <= 0 or DZ < I_OVPH * ROVP)
  ovp_trip: {is: V_OVP + (DZ if zener_rules else I_OVPH * ROVP), about: the OVP pin's threshold plus the drop across its resistor or Zener, source: Equation 3; Figure 19}
  awake: power.enabled
  halted: latch.led_short or thermal.shutdown
  soft_start_runs: soft_start_boost == continuous or dimming.light

comparators:
  supply_ok: {sets: VIN > V_UVLO + V_UVLOHYS, clears: VIN < V_UVLO, source: VIN Undervoltage Lockout}
  overheated: {sets: awake and TJ > T_TSD, clears: not supply_ok or TJ < T_TSD - T_TSDHYS, source: Thermal Shutdown}
  overvoltage: {sets: awake and VOVP > ovp_trip, clears: not awake or VOVP < ovp_trip - V_OVP_HYS, source: Overvoltage Protection}
  comp_saturated: {sets: VCOMP > V_COMP_ZERO + V_SEN / k_COMP, about: COMP asks for the whole switch limit, assumed: "soft start clamps COMP here, or it would end in a new overcurrent fault"}
  comp_high: {sets: VCOMP > V_COMP_OC, source: Overcurrent Protection}
  connected: {each: channel, sets: sequence.detecting and VLED >= V_PIN_USED, clears: sequence.detecting, source: Startup Sequence}
  reached: {each: channel, sets: sink_on and VLED >= k_REACHED * V_LEDx}
  regulating: {each: channel, sets: sink_on and VLED >= k_REGULATING * V_LEDx}
  # Just under the set point, so that the loop meets it from below and COMP has nothing to overshoot with.
  near_regulation: {each: channel, sets: sink_on and VLED < k_REACHED * V_LEDx}
  # A pin floats high while its sink is off, so only a sinking pin can show a short.
  shorted: {each: channel, sets: sink_on and VLED > V_SC, for: t_SHORT, source: LED Short Detect}
  # OVP can release below what healthy strings need. So lower in its hysteresis a string is open
  # only if it has no current at all while another has its own.
  open_check: {sets: overvoltage and any(sink_on) and VOVP > ovp_trip - V_AT_OVP}
  no_current: {each: channel, sets: overvoltage and sink_on and VLED < k_NO_CURRENT * V_LEDx and any(reached)}

outputs:
  BOOST: {default: false, combine: all, traced: true}
  FSW: {unit: Hz, default: 0, traced: true}
  flag: {default: false, combine: any, about: pulls FAULT low}
  sink_on: {each: channel, default: false, combine: all, about: the pin's sink is on}
  steers: {each: channel, default: false, about: the pin takes part in the boost loop}
  sink_current: {unit: A, default: I_LED_SS * full_current, about: in each sink that is on}
  switch_limit: {unit: A, default: V_SENS / RSC, combine: min, about: the peak current at which the switch opens}
  probe_current: {unit: A, default: 0, about: lifts each LED pin to see whether it is grounded}
  pre_boost: {unit: s, default: 0, about: "for this long the boost runs on the held COMP, ahead of the sinks"}
  comp_runs: {default: false, combine: all, about: COMP follows the error; otherwise it holds}
  comp_reset: {default: false, combine: any, about: COMP is emptied}
  supply_current: {unit: A, default: I_SHUTDOWN, about: what the chip itself draws from VIN}

circuit:
  inductance: L
  inductor_resistance: RL
  output_capacitance: COUT
  leakage_resistance: RLEAK
  diode_drop: VD
  switch_resistance: RDS + RSC
  switching_time: TSW
  breakdown_voltage: VBREAK
  min_on_time: t_ONmin
  min_off_time: t_OFFmin
  comp_capacitance: CCOMP
  comp_source: I_COMP
  comp_sink: I_COMP
  comp_gain: k_COMP / RSC
  comp_offset: V_COMP_ZERO
  comp_ceiling: V_COMP_MAX
  comp_transconductance: {is: 850 uA / 1 V, assumed: as the A8504}
  regulation_voltage: V_LEDx
  unused_resistance: {is: 0 Ω, source: Channel Selection}
  bleeder_resistance: RBLEED
  iset_resistance: RISET
  fset_resistance: RFSET
  thermal_resistance: RTHJA

regions:
  power:
    about: The supply and the EN pin
    states:
      lockout:
        about: VIN is too low; every fault is forgotten
        outputs: {comp_reset: true}
        transitions:
          - {to: shutdown, if: supply_ok, why: "VIN rose above UVLO, at {VIN}", source: VIN Undervoltage Lockout}
      powered:
        transitions:
          - {to: lockout, if: not supply_ok, why: "VIN fell under UVLO, at {VIN}, which resets all faults", source: "Fault Mode, VIN UVLO"}
        states:
          shutdown:
            transitions:
              - {to: enabled, if: EN, why: EN is high, source: Enable}
          enabled:
            outputs:
              FSW: f_switching
              supply_current: I_VIN if BOOST else I_STANDBY
            transitions:
              - {to: shutdown, if: not EN, why: EN went low, source: Enable}

  sequence:
    about: Start-up, from pin detection to regulation
    states:
      stopped:
        outputs: {sink_on: false}
        transitions:
          - {to: detecting, if: awake, why: "a small current lifts the LED pins for {t_DETECT} cycles, {t_DETECT / f_switching}", source: Startup Sequence}
      started:
        outputs: {sink_on: false}
        transitions:
          - {to: stopped, if: not awake, why: the chip shut down, source: Enable}
        states:
          detecting:
            outputs: {probe_current: I_DETECT}
            transitions:
              - {to: waiting, after: t_DETECT / f_switching, raise: detected, why: the LED pins were read, source: Startup Sequence}
          waiting:
            about: Ready for soft start at the next PWM high
            transitions:
              - to: soft_start
                if: PWM and not halted
                why: "PWM is high; VOUT starts from {VOUT}, with the switch held to {V_SENS / RSC} and each sink to {I_LED_SS * full_current}"
                source: Startup Sequence
          running:
            transitions:
              - {to: waiting, if: halted, why: a fault stopped the boost and the sinks, source: Fault Mode}
            states:
              soft_start:
                outputs: {BOOST: soft_start_runs, sink_on: soft_start_runs, comp_runs: soft_start_runs and not comp_saturated}
                transitions:
                  - {to: normal, if: all(reached or not string.steering), why: "every pin in the loop reached {V_LEDx}, with VOUT at {VOUT}", source: Startup Sequence}
              normal:
                outputs:
                  BOOST: not dimming.standby
                  sink_on: dimming.light
                  comp_runs: dimming.light
                  pre_boost: t_PWM_ON if dimming.turning_on else 0
                  sink_current: full_current
                  switch_limit: V_SEN / RSC
                transitions:
                  - {to: discharging, if: comp_high, why: "the boost could not hold its pins in regulation, and COMP passed {V_COMP_OC} with VOUT at {VOUT}", source: Overcurrent Protection}
              discharging:
                outputs: {BOOST: soft_start_runs, sink_on: soft_start_runs, comp_reset: true}
                transitions:
                  - {to: soft_start, after: t_DISCHARGE, why: "COMP is empty; soft start runs again, and lasts as long as a heavy overload does", source: Overcurrent Protection; Startup Sequence}

  dimming:
    about: The PWM pin
    states:
      standby:
        transitions:
          - {to: turning_on, if: awake and PWM, why: PWM is high, source: PWM Dimming}
      wanted:
        transitions:
          - {to: standby, if: not (awake and PWM), why: EN or PWM went low, source: PWM Dimming}
        states:
          turning_on:
            transitions:
              - {to: light, after: t_PWM_ON, why: "the turn-on delay of {t_PWM_ON} passed", source: Figure 13}
          light: {}

  string:
    about: One LED string
    each: channel
    states:
      unknown:
        outputs: {sink_on: false}
        transitions:
          - {to: steering, on: detected, if: connected, why: "LED{channel} rose above {V_PIN_USED}, so it is in use", source: Startup Sequence}
          - {to: unused, on: detected, why: "LED{channel} is at ground, so it is taken as unused", source: Channel Selection}
      known:
        transitions:
          - {to: unknown, if: not awake, why: the next start will read the pin again, source: "Open LED Protection, re-enabling"}
        states:
          unused:
            outputs: {sink_on: false}
          steering:
            outputs: {steers: true}
            transitions:
              - to: removed
                if: open_check and sink_on and not regulating or no_current
                why: "VOUT reached OVP at {VOUT} with LED{channel} out of regulation; it leaves the loop, and its sink stays on"
                source: Open LED Protection
          removed:
            about: Out of the loop, but still sinking
            kind: auto_restart
            outputs: {flag: open_string_flag == held}
            transitions:
              - {to: steering, if: overvoltage and regulating, why: "an OVP event found LED{channel} carrying its current", source: "Open LED Protection, OVP on another pin"}

  latch:
    about: The fault that only a reset clears
    states:
      clear:
        transitions:
          - {to: led_short, if: awake and any(shorted), why: "a sinking LED pin stayed above {V_SC}, with VOUT at {VOUT}", source: LED Short Detect}
      led_short:
        kind: latched
        outputs: {flag: true}
        transitions:
          - {to: clear, if: power.lockout, why: UVLO reset the latch, source: "Fault Mode, VIN UVLO"}
          - {to: clear, if: power.shutdown and en_low == clears_latch, why: EN low reset the latch, source: Enable}

  overvoltage_stop:
    about: OVP pauses the boost; the sinks stay on
    states:
      normal:
        transitions:
          - {to: paused, if: overvoltage, why: "VOUT reached OVP at {VOUT}", source: Overvoltage Protection}
      paused:
        kind: auto_restart
        outputs: {flag: true, BOOST: false, comp_runs: false}
        transitions:
          - {to: unwinding, if: not overvoltage, why: "OVP released with VOUT at {VOUT}", source: "Fault Mode, Over-voltage Protection"}
      unwinding:
        about: The switch takes no current until the pins are back down, so that a wound-up COMP cannot trip OVP again
        assumed: the loop is only said to return to normal
        outputs: {switch_limit: 0}
        transitions:
          - {to: paused, if: overvoltage, why: "VOUT reached OVP at {VOUT}", source: Overvoltage Protection}
          - {to: normal, if: any(string.steering and near_regulation) or not any(string.steering), why: "the loop takes over with VOUT at {VOUT}", source: Open LED Protection}

  overcurrent:
    about: FAULT from a COMP overcurrent until soft start ends
    states:
      normal:
        transitions:
          - {to: restarting, if: sequence.discharging, why: the overcurrent fault forces soft start, source: "Fault Mode, Overcurrent Protection"}
      restarting:
        kind: auto_restart
        outputs: {flag: true}
        transitions:
          - {to: normal, if: sequence.normal or not awake, why: soft start ended or the chip shut down, source: "Fault Mode, Overcurrent Protection"}

  thermal:
    about: Thermal shutdown
    states:
      normal:
        transitions:
          - {to: shutdown, if: overheated, why: "the die reached {TJ}", source: Thermal Shutdown}
      shutdown:
        kind: auto_restart
        outputs: {flag: awake}
        transitions:
          - {to: normal, if: not overheated, why: "thermal shutdown ended with the die at {TJ}", source: Thermal Shutdown}
