# The boost converter, sinks and protections that the A8500 and A8504 have in common.
# A chart that includes this adds its own figures, a `control` region for its enable pins, and these values:
#   awake         the oscillator runs
#   run_wanted    the control pins ask for light
#   forgetting    strings that were removed from the loop are taken back
#   current_gain  LED amperes for each ISET ampere
#   soft_level    the share of the set current that flows during soft start
#   level         the share that flows after it
version: 1
channels: 8

readings:
  pwm_low:
    choices: [forgets_open_strings, remembers_open_strings]
    about: Re-enabling restores a removed string and PWM low shuts the chip down, so each pulse should search again; the datasheet does not say so.
    source: Open LED Protection; On/off Control

params:
  # Supply and logic
  V_UVLO: {typ: 3.9 V, max: 4 V, source: "Electrical Characteristics, Undervoltage Lockout Threshold", assumed: "typ: only a maximum is published"}
  V_UVLOhys: {typ: 0.2 V, source: "Electrical Characteristics, UVLO Hysteresis Window"}
  V_IL: {typ: 0.4 V, source: "Electrical Characteristics, Input Voltage Level Low"}
  V_IH: {typ: 1.5 V, source: "Electrical Characteristics, Input Voltage Level High"}
  I_SUP: {typ: 5 mA, source: "Electrical Characteristics, Supply Current, switching"}
  I_SHUTDOWN: {typ: 0.1 uA, max: 1 uA, source: "Electrical Characteristics, Supply Current, shutdown"}

  # Boost converter
  f_SW: {min: 1.8 MHz, typ: 2 MHz, max: 2.2 MHz, about: with RFSET = 13 kΩ, source: "Electrical Characteristics, Switching Frequency"}
  f_CEILING: {typ: 10 MHz, assumed: the oscillator must top out somewhere with FSET shorted}
  t_OFFmin: {typ: 70 ns, source: "Electrical Characteristics, Minimum Switch Off-Time"}
  t_ONmin: {typ: 70 ns, assumed: "as long as the minimum off-time; the switch limit cannot act sooner"}
  R_ds_on: {typ: 225 mΩ, source: "Electrical Characteristics, Switch On Resistance"}
  V_SW_BREAK: {typ: 50 V, source: "Absolute Maximum Ratings, SW and OVP Pins", assumed: the switch breaks down at its rating}
  I_EAsource: {typ: 280 uA, source: "Electrical Characteristics, Error Amplifier Output Source Current"}
  I_EAsink: {typ: 280 uA, source: "Electrical Characteristics, Error Amplifier Output Sink Current"}
  I_PER_COMP: {typ: 2 A, about: peak switch current for each COMP volt, assumed: not published}
  V_COMP_ZERO: {typ: 0.5 V, assumed: not published}
  V_COMP_MAX: {typ: 4 V, assumed: not published}

  # Current sinks
  V_ISET: {typ: 1.23 V, source: "Electrical Characteristics, Voltage on ISET Pin"}
  I_SET_CEILING: {typ: 500 uA, assumed: the ISET pin must saturate somewhere when it is shorted}
  k_REACHED: {typ: 95 %, about: share of V_LEDx that ends soft start, assumed: the loop only approaches its set point}
  k_REGULATING: {typ: 50 %, about: share of V_LEDx under which OVP takes a string as open, assumed: no open-string threshold is published}

  # Protection
  V_AT_OVP: {typ: 0.1 V, about: VOUT counts as at OVP down to this far below it, assumed: it leaks away between PWM pulses}
  k_NO_CURRENT: {typ: 2 %, about: share of V_LEDx under which a sink carries no current, assumed: no open-string threshold is published}
  V_OVP_HYS_MIN: {typ: 0.1 V, assumed: the release current gives no hysteresis with a Zener or with no resistor}
  T_TSD: {typ: 165 °C, source: "Electrical Characteristics, Thermal Shutdown Threshold"}
  T_TSDHYS: {typ: 40 °C, source: "Electrical Characteristics, Thermal Shutdown Threshold"}

parts:
  RISET: {unit: Ω, about: sets the LED current}
  RFSET: {unit: Ω, about: sets the switching frequency}
  ROVP: {unit: Ω, default: 0, about: raises the overvoltage level}
  DZ: {unit: V, default: 0, aliases: [VZ], about: "a Zener across ROVP, or in its place if ROVP is 0 or open; 0 without one"}
  L: {unit: H, aliases: [L1], about: the inductor}
  COUT: {unit: F, about: the output capacitor}
  CC: {unit: F, default: 100n, about: the compensation capacitor, source: Recommended Components Table}
  RA: {unit: Ω, default: open, about: feeds ISET from the VA input}
  RISETP: {unit: Ω, default: open, about: joins RISET while the Q1 input is high}
  RL: {unit: Ω, default: 50m, about: the inductor's resistance, assumed: usual for a 6 mm inductor}
  VD: {unit: V, default: 0.4, about: the diode's drop, assumed: usual for a Schottky diode}
  RLEAK: {unit: Ω, default: 2M, about: all leakage from the output, assumed: "the pins' leakage currents, and as much again in the diode"}
  RTHJA: {unit: °C/W, default: 48.5, about: junction to ambient, source: Package Thermal Characteristics}

pins:
  VIN: {kind: supply}
  VBAT: {kind: supply}
  PWM: {kind: logic, low: V_IL, high: V_IH}
  SKIP: {kind: logic, low: V_IL, high: V_IH}
  SEL1: {kind: logic, low: V_IL, high: V_IH}
  SEL2: {kind: logic, low: V_IL, high: V_IH}
  SEL3: {kind: logic, low: V_IL, high: V_IH}
  VA: {kind: voltage, needs: RA}
  Q1: {kind: logic, low: V_IL, high: V_IH, needs: RISETP}

senses:
  VOUT: {unit: V}
  VOVP: {unit: V, about: the output as the OVP resistor sees it}
  VLED: {unit: V, each: channel, about: the voltage at an LED pin}
  TJ: {unit: °C}
  R_ISET_PIN: {unit: Ω, stepped: true, about: the resistance from ISET to ground}
  R_FSET_PIN: {unit: Ω, stepped: true, about: the resistance from FSET to ground}

values:
  f_oscillator:
    is: min(26.03 MHz * 1 kΩ / R_FSET_PIN * f_SW / f_SW.typ, f_CEILING)
    source: Functional Description
  f_switching: {is: f_oscillator / 4 if SKIP else f_oscillator, source: "Terminal List, SKIP"}
  i_set:
    is: clamp(V_ISET / R_ISET_PIN + (V_ISET / RISETP if Q1 else 0) - (VA - V_ISET) / RA, 0, I_SET_CEILING)
    source: LED Current Setting; Application Circuit for 1000:1 Dimming Level
  full_current: {is: current_gain * i_set, source: LED Current Setting}
  channels_on:
    is: 1 + (1 if SEL1 else 0) + (2 if SEL2 else 0) + (4 if SEL3 else 0)
    about: one more than SEL3, SEL2 and SEL1 read as a binary number
    source: A8504 datasheet, Table 1
  zener_rules: DZ > 0 and (ROVP <= 0 or DZ < I_OVPH * ROVP)
  ovp_trip: {is: V_OVP + (DZ if zener_rules else I_OVPH * ROVP), about: the OVP pin's threshold plus the drop across its resistor or Zener, source: Overvoltage Protection}
  ovp_release:
    is: ovp_trip - V_OVP_HYS_MIN if ROVP <= 0 else min(V_OVP + I_OVPL * ROVP, ovp_trip - V_OVP_HYS_MIN)
    about: the VOUT under which an overvoltage ends
    source: Overvoltage Protection

comparators:
  supply_ok: {sets: VIN >= V_UVLO + V_UVLOhys, clears: VIN < V_UVLO, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  overheated: {sets: awake and TJ > T_TSD, clears: not supply_ok or TJ < T_TSD - T_TSDHYS, source: Thermal Shutdown Protection}
  overvoltage: {sets: awake and VOVP > ovp_trip, clears: not awake or VOVP < ovp_release, source: Overvoltage Protection}
  reached: {each: channel, sets: sink_on and VLED >= k_REACHED * V_LEDx}
  regulating: {each: channel, sets: sink_on and VLED >= k_REGULATING * V_LEDx}
  # OVP can release below what healthy strings need. So lower in its hysteresis a string is open
  # only if it has no current at all while another has its own.
  open_check: {sets: overvoltage and any(sink_on) and VOVP > ovp_trip - V_AT_OVP}
  no_current: {each: channel, sets: overvoltage and sink_on and VLED < k_NO_CURRENT * V_LEDx and any(reached)}

outputs:
  BOOST: {default: false, combine: all, traced: true}
  FSW: {unit: Hz, default: f_switching if awake else 0, traced: true}
  sink_on: {each: channel, default: false, combine: all, about: the pin's sink is on}
  steers: {each: channel, default: false, about: the pin takes part in the boost loop}
  sink_current: {unit: A, default: 0, about: in each sink that is on}
  switch_limit: {unit: A, default: I_SWSS, about: the peak current at which the switch opens}
  comp_runs: {default: false, combine: all, about: COMP follows the error; otherwise it holds}
  comp_reset: {default: false, about: COMP is emptied}
  supply_current: {unit: A, default: I_SUP if awake else I_SHUTDOWN, about: what the chip itself draws from VIN}

circuit:
  inductance: L
  inductor_resistance: RL
  output_capacitance: COUT
  leakage_resistance: RLEAK
  diode_drop: VD
  switch_resistance: R_ds_on
  switch_on_die: true
  switching_time: TSW
  breakdown_voltage: V_SW_BREAK
  min_on_time: t_ONmin
  min_off_time: t_OFFmin
  comp_capacitance: CC
  comp_source: I_EAsource
  comp_sink: I_EAsink
  comp_gain: {is: I_PER_COMP / 1 V, assumed: not published}
  comp_offset: V_COMP_ZERO
  comp_ceiling: V_COMP_MAX
  comp_transconductance: {is: 850 uA / 1 V, source: "Electrical Characteristics, Error Amplifier Transconductance"}
  regulation_voltage: V_LEDx
  unused_resistance: {is: 1e12 Ω, source: "A8504 datasheet, Design Example, step 2: left open"}
  iset_resistance: RISET
  fset_resistance: RFSET
  thermal_resistance: RTHJA

regions:
  power:
    about: The VIN supply
    states:
      lockout:
        about: VIN is too low; everything is forgotten
        outputs: {comp_reset: true}
        transitions:
          - {to: powered, if: supply_ok, why: "VIN rose above UVLO, at {VIN}", source: "Electrical Characteristics, UVLO Hysteresis Window"}
      powered:
        transitions:
          - {to: lockout, if: not supply_ok, why: "VIN fell under UVLO, at {VIN}", source: "Electrical Characteristics, Undervoltage Lockout Threshold"}

  sequence:
    about: Soft start and regulation
    states:
      stopped:
        outputs: {sink_on: false}
        transitions:
          - to: soft_start
            if: run_wanted and not overheated
            why: "VOUT starts from {VOUT}, with the switch held to {I_SWSS} and each sink to {soft_level * full_current}"
            source: On/off Control
      running:
        outputs: {BOOST: true, sink_on: true, comp_runs: true}
        transitions:
          - {to: stopped, if: not run_wanted, why: the chip shut down; COUT keeps its charge, source: On/off Control}
          - {to: stopped, if: overheated, why: thermal shutdown stopped the boost and the sinks, source: Thermal Shutdown Protection}
        states:
          soft_start:
            outputs: {sink_current: soft_level * full_current}
            transitions:
              - {to: normal, if: all(reached or not string.steering), why: "every pin in the loop reached {V_LEDx}, with VOUT at {VOUT}", source: On/off Control}
          normal:
            outputs: {sink_current: level * full_current, switch_limit: I_SWlim}

  string:
    about: One LED string
    each: channel
    states:
      deselected:
        outputs: {sink_on: false}
        transitions:
          - {to: steering, if: power.powered and channel <= channels_on, why: "the SEL pins turn on channels up to {channels_on}", source: "A8504 datasheet, Table 1"}
      selected:
        transitions:
          - {to: deselected, if: power.lockout, why: UVLO reset the chip, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
          - {to: deselected, if: channel > channels_on, why: "the SEL pins turn on channels only up to {channels_on}", source: "A8504 datasheet, Table 1"}
        states:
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
            transitions:
              - {to: steering, if: forgetting, why: "a shutdown made the chip forget that LED{channel} was open", source: "Open LED Protection, re-enabling"}
              - {to: steering, if: overvoltage and regulating, why: "an OVP event found LED{channel} carrying its current", source: "Open LED Protection, OVP on another pin"}

  overvoltage_stop:
    about: OVP pauses the boost; the sinks stay on
    states:
      normal:
        transitions:
          - {to: paused, if: overvoltage, why: "VOUT reached OVP at {VOUT}", source: Overvoltage Protection}
      paused:
        kind: auto_restart
        outputs: {BOOST: false, comp_runs: false}
        transitions:
          - {to: normal, if: not overvoltage, why: "OVP released with VOUT at {VOUT}", source: Overvoltage Protection}

  thermal:
    about: Thermal shutdown
    states:
      normal:
        transitions:
          - {to: shutdown, if: overheated, why: "the die reached {TJ}", source: Thermal Shutdown Protection}
      shutdown:
        kind: auto_restart
        transitions:
          - {to: normal, if: not overheated, why: "thermal shutdown ended with the die at {TJ}", source: Thermal Shutdown Protection}
