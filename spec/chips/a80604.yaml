# yaml-language-server: $schema=../schemas/chart.json
version: 1
chip: A80604
title: Four-string boost or SEPIC LED driver, one-out-continue
datasheet: Allegro A80604 and A80604-1, revision 7
channels: 4
include: [a80604-design, a80604-errata, a80604-limits, a80604-invariants, a80604-modes]

readings:
  uvp:
    choices: [latch, retry]
    about: The prose latches output undervoltage and lists three resets; Table 6 calls it auto-restart.
    source: "Power Up: Boost Output Undervoltage; Table 6"
  fset_short_input_switch:
    choices: [closed, opened]
    about: The FSET short row keeps the input switch on in its column and turns it off in its text.
    source: Table 6, FSET/SYNC Short Protection
  partial_short_flag:
    choices: [retry, latch]
    about: Table 6 and events A to H retry a shorted string and clear FAULT; the prose holds FAULT low until a reset.
    source: Table 6; LED String Partial-Short Detect
  soft_start_boost:
    choices: [continuous, follows_pwm]
    about: Start-up time is said not to depend on PWM duty, so the ramp must run between pulses; elsewhere PWM gates the boost.
    source: Soft Start Function; Enabling the IC

params:
  # Supply and logic
  V_UVLO_RISE: {typ: 4.35 V, max: 4.45 V, source: "Electrical Characteristics, VIN UVLO Start Threshold", assumed: "typ: only a maximum is published"}
  V_UVLO_FALL: {typ: 3.95 V, max: 4.05 V, source: "Electrical Characteristics, VIN UVLO Stop Threshold", assumed: "typ: the start threshold less the 400 mV hysteresis"}
  t_UVLO: {typ: 50 us, source: Input UVLO}
  t_EN_OFF: {min: 10 ms, typ: 16 ms, max: 22 ms, source: "Electrical Characteristics, Enable Pin Shut Down Delay"}
  V_IL: {typ: 0.4 V, source: "Electrical Characteristics, Input Logic Level-Low"}
  V_IH: {typ: 1.5 V, source: "Electrical Characteristics, Input Logic Level-High"}
  V_FIL: {typ: 0.8 V, source: "Electrical Characteristics, External FAULT Input Low"}
  V_FIH: {typ: 1.5 V, source: "Electrical Characteristics, External FAULT Input High"}
  V_DD: {min: 4.05 V, typ: 4.25 V, max: 4.45 V, source: "Electrical Characteristics, Regulator Output Voltage"}
  I_OP: {typ: 22 mA, max: 32 mA, source: "Electrical Characteristics, VIN Pin Operating Current"}
  I_Q: {typ: 4 mA, max: 6 mA, source: "Electrical Characteristics, VIN Pin Quiescent Current"}
  I_SLEEP: {typ: 1 uA, max: 5 uA, source: "Electrical Characteristics, VIN Pin Sleep Current"}

  # Oscillator
  f_SW: {min: 1.95 MHz, typ: 2.108 MHz, max: 2.35 MHz, about: with RFSET = 10 kΩ, source: "Electrical Characteristics, Oscillator Frequency; typ from Equation 1"}
  f_CLAMP: {typ: 3.5 MHz, source: Frequency Selection}
  f_FSET_SHORT: {typ: 3.45 MHz, about: 150 % of 2.3 MHz, source: "Table 6, FSET/SYNC Short Protection"}
  R_FSET_OPEN: {typ: 1 MΩ, assumed: the power-up check for an open FSET pin has no published level}
  t_SYNC_LOSS: {typ: 5 us, source: Loss of External Sync Signal}
  t_FSET_SHORT: {typ: 10 us, source: Loss of External Sync Signal}
  t_SW_ON: {typ: 100 ns, max: 100 ns, source: "Electrical Characteristics, Minimum Gate Driver On-Time", assumed: "typ: only a maximum is published"}
  t_SW_OFF: {typ: 100 ns, max: 100 ns, source: "Electrical Characteristics, Minimum Gate Driver Off-Time", assumed: "typ: only a maximum is published"}

  # Current sinks and dimming
  V_LED: {min: 650 mV, typ: 750 mV, max: 850 mV, source: "Electrical Characteristics, LEDx Regulation Voltage"}
  A_ISET: {min: 1432, typ: 1466, max: 1500, source: "Electrical Characteristics, ISET to ILEDx Current Gain"}
  V_ISET: {min: 0.955 V, typ: 0.985 V, max: 1.015 V, source: "Electrical Characteristics, ISET Pin Voltage"}
  Err_LED: {typ: 0.7 %, max: 3 %, about: bounds the combined error of A_ISET and V_ISET, source: "Electrical Characteristics, LEDx Accuracy and note 4"}
  I_ISET_SHORT: {typ: 216 uA, about: 150 % of 144 µA, source: "Table 6, ISET Short Protection"}
  t_ISET_SHORT: {typ: 2 us, assumed: no filter time is published}
  R_ISET_OPEN: {typ: 1 MΩ, assumed: the power-up check for an open ISET pin has no published level}
  V_ADIM_FULL: {typ: 2 V, source: ADIM Mode}
  k_ADIM_FLOOR: {typ: 10 %, source: ADIM Mode}
  t_APWM_LOSS: {typ: 50 us, source: APWM Mode}
  t_ADIM: {typ: 0.1 ms, about: time constant of analog dimming, source: "Figure 27, settled in about 0.5 ms", assumed: five time constants}
  t_PEB: {min: 3.2 us, typ: 4.6 us, max: 6.0 us, about: with 60 µA in the PEB pin, source: "Electrical Characteristics, PEB Delay Time"}
  t_PEB_OPEN: {typ: 1 us, source: "Terminal List, PEB"}
  V_PEB: {typ: 0.83 V, source: Pre-Emptive Boost, assumed: inferred from the worked example}
  t_PWMH: {typ: 0.3 us, max: 0.4 us, source: "Electrical Characteristics, Minimum PWM On-Time"}

  # Start-up
  I_GSINK: {typ: 113 uA, source: "Electrical Characteristics, Gate Pin Sink Current"}
  V_GS: {typ: 6.7 V, source: "Electrical Characteristics, Gate Voltage"}
  V_GATE_READY: {typ: 3.3 V, source: "Powering Up: LED Detection Phase"}
  t_LEDSTG: {typ: 1.5 ms, source: "Electrical Characteristics, LED Pin Shorted-to-GND Test Duration"}
  I_DETECT: {typ: 97 uA, source: Table 1, assumed: inferred from 230 mV across 2.37 kΩ}
  V_PIN_GROUNDED: {typ: 120 mV, source: Table 1}
  V_PIN_USED: {typ: 340 mV, source: Table 1}
  t_SSRU: {min: 12.4 ms, typ: 16.4 ms, max: 20.5 ms, aliases: [t_SS], source: "Electrical Characteristics, Soft-Start Ramp-Up Time"}
  k_SS_EXIT: {typ: 93 %, source: Soft Start Function}

  # Error amplifier
  I_EA_SRC: {typ: 500 uA, source: "Electrical Characteristics, Source Current"}
  I_EA_SINK: {typ: 500 uA, source: "Electrical Characteristics, Sink Current"}
  k_COMP: {typ: 0.141, about: CS volts for each COMP volt, assumed: not published}
  V_COMP_ZERO: {typ: 0.5 V, assumed: not published}
  V_COMP_MAX: {typ: 4 V, assumed: not published}

  # Protection
  V_OVP_TH: {min: 2.2 V, typ: 2.5 V, max: 2.8 V, source: "Electrical Characteristics, OVP Pin Voltage Threshold"}
  I_OVP_TH: {min: 140 uA, typ: 150 uA, max: 160 uA, source: "Electrical Characteristics, OVP Pin Sense Current Threshold"}
  V_UVP_TH: {min: 2.4 V, typ: 2.55 V, max: 2.7 V, about: with ROVP = 188 kΩ, source: "Electrical Characteristics, Undervoltage Detection Threshold"}
  t_UVP: {typ: 5 us, assumed: no filter time is published}
  t_UVP_BLANK: {typ: 100 us, assumed: the output needs time to charge on a board with no input switch}
  V_LEDSD: {min: 4.85 V, typ: 5.5 V, max: 6.1 V, aliases: [V_LEDSC], source: "Electrical Characteristics, LED String Partial-Short Detect"}
  V_LED_NEAR: {typ: 1.2 V, about: another pin must be below this for a short to count, source: LED String Partial-Short Detect}
  t_SHORT: {typ: 2 us, source: "Partial-Short Detection in One-Out-Continue mode, event D"}
  k_REGULATING: {typ: 50 %, about: share of V_LED above which a sink carries its current, assumed: no open-string threshold is published}
  V_AT_OVP: {typ: 0.1 V, about: VOUT counts as at OVP down to this far below it, assumed: it leaks away between PWM pulses}
  k_NO_CURRENT: {typ: 2 %, about: share of V_LED under which a sink carries no current, assumed: no open-string threshold is published}
  V_CS_LIM1: {min: 175 mV, typ: 210 mV, max: 245 mV, aliases: [i_CS_LIM1], source: "Electrical Characteristics, Primary Current Sense Limit"}
  V_CS_LIM2: {typ: 300 mV, aliases: [i_CS_LIM2], source: "Electrical Characteristics, Secondary Current Sense Limit"}
  t_CSDELAY: {typ: 32 ns, source: "Electrical Characteristics, Secondary Current Sense Limit Propagation delay"}
  V_SENSETRIP: {min: 88 mV, typ: 98 mV, max: 108 mV, source: "Electrical Characteristics, VSENSE Trip Point"}
  I_ADJ: {min: 16 uA, typ: 20 uA, max: 24 uA, source: "Electrical Characteristics, VSENSE Pin Sink Current"}
  t_GATEFAULT: {typ: 3 us, max: 3 us, source: "Electrical Characteristics, Gate Shutdown Delay", assumed: "typ: only a maximum is published"}
  T_SD: {min: 155 °C, typ: 170 °C, aliases: [T_TSD], source: "Electrical Characteristics, Thermal Shutdown Threshold"}
  T_SDHYS: {typ: 20 °C, source: "Electrical Characteristics, Thermal Shutdown Hysteresis"}

parts:
  RISET: {unit: Ω, about: sets the LED current}
  RFSET: {unit: Ω, about: sets the switching frequency}
  ROVP: {unit: Ω, about: sets the overvoltage level}
  RCS: {unit: Ω, about: senses the boost switch current}
  L: {unit: H, about: the inductor}
  COUT: {unit: F, about: the output capacitor}
  CIN: {unit: F, default: 51.7u, about: the input capacitors, source: "Table 7, 4.7 µF and 47 µF"}
  RSC: {unit: Ω, default: 0, about: senses the input current; 0 on a board with no input switch}
  RADJ: {unit: Ω, default: 0, about: trims the input current limit}
  CG: {unit: F, default: 0, about: slows the gate of the input switch}
  RPEB: {unit: Ω, default: open, aliases: [RPB], about: sets the pre-emptive boost delay}
  RPT: {unit: Ω, default: open, about: "from PEB to VIN, so that the delay grows as VIN falls", source: Figure 23}
  RDITH: {unit: Ω, default: open, about: sets the dithering range}
  CDITH: {unit: F, default: 0, about: sets the dithering rate}
  RDAC: {unit: Ω, default: open, aliases: [R2], about: feeds ISET from the VDAC input}
  RNTC: {unit: Ω, default: open, about: "a thermistor at 25 °C, which feeds ISET from VDD and folds the current back as TA rises", source: Figure 31}
  BNTC: {unit: "", default: 4125, about: "the thermistor's B constant, in kelvin", assumed: the highest in the series of the datasheet's thermistor}
  RNTC_PARALLEL: {unit: Ω, default: open, about: across the thermistor, source: "Figure 31, R1"}
  RNTC_SERIES: {unit: Ω, default: 0, about: in series with the thermistor, source: "Figure 31, R2"}
  VGCAS: {unit: V, default: 0, about: gate rail of the cascodes; 0 without them}
  RUNUSED: {unit: Ω, default: 2.37k, about: from each unused LED pin to ground, source: "Terminal List, LED4 to LED1"}
  RZ: {unit: Ω, default: 280, about: compensation resistor, source: "Appendix A, step 12"}
  CZ: {unit: F, default: 68n, about: compensation capacitor, source: "Appendix A, step 12"}
  RL: {unit: Ω, default: 27m, about: the inductor's resistance, source: Table 7}
  RDS: {unit: Ω, default: 50m, about: the boost switch's resistance, source: "Appendix A, step 6"}
  RDS_IN: {unit: Ω, default: 24m, about: the input switch's resistance, source: "Appendix A, step 8"}
  VBREAK: {unit: V, default: 60, about: the boost switch's breakdown voltage, source: "Appendix A, step 6"}
  VD: {unit: V, default: 0.4, about: the diode's drop, source: "Appendix A, step 3a"}
  TSW: {unit: s, default: 11n, about: switching time lost in each cycle, assumed: leaves the design example about 90 % efficient}
  RLEAK: {unit: Ω, default: 1M, about: all leakage from the output, assumed: "about 25 µA, half the hot figure of Appendix A, step 9"}
  RTHJA: {unit: °C/W, default: 37, about: junction to ambient, source: Thermal Characteristics}

pins:
  VIN: {kind: supply}
  EN: {kind: logic, low: V_IL, high: V_IH}
  PWM: {kind: logic, low: V_IL, high: V_IH}
  ADIM: {kind: voltage, low: V_IL, high: V_IH, clock_timeout: t_APWM_LOSS, may_float: true}
  SYNC: {kind: logic, low: V_IL, high: V_IH, clock_timeout: t_SYNC_LOSS, may_float: true, default: open}
  VDAC: {kind: voltage, needs: RDAC}

senses:
  VOUT: {unit: V}
  VOVP: {unit: V, about: the output as the OVP resistor sees it}
  VLED: {unit: V, each: channel, about: the LED pin's voltage}
  VGATE: {unit: V, about: how far GATE is below VIN}
  ISENSE: {unit: A, about: the current in RSC}
  ISWITCH: {unit: A, about: the peak current in RCS}
  TJ: {unit: °C}
  TA: {unit: °C}
  R_ISET_PIN: {unit: Ω, stepped: true, about: what the ISET pin sees to ground}
  R_FSET_PIN: {unit: Ω, stepped: true, about: what the FSET pin sees to ground}

values:
  V_OVP: {is: V_OVP_TH + I_OVP_TH * ROVP, source: Equation 7}
  V_UVP:
    is: (V_OVP_TH.typ + I_OVP_TH.typ * ROVP) / 12 * V_UVP_TH / V_UVP_TH.typ
    source: "Power Up: Boost Output Undervoltage"
  r_thermistor:
    is: RNTC * 2.718281828 ** (BNTC * 1 °C * (1 / (stepped(TA, 0.25 °C) + 273.15 °C) - 1 / 298.15 °C)) if RNTC < open else open
    assumed: the thermistor is at the ambient temperature, and keeps to its B constant
  i_foldback:
    is: (V_DD - V_ISET) / (RNTC_SERIES + 1 / (1 / r_thermistor + 1 / RNTC_PARALLEL)) if RNTC < open else 0
    source: Equation 5; Figure 31
  i_iset: {is: "max(V_ISET / R_ISET_PIN - (VDAC - V_ISET) / RDAC - i_foldback, 0)", about: out of the ISET pin, source: Equations 4 and 5}
  gain_error: A_ISET / A_ISET.typ - 1
  bias_error: V_ISET / V_ISET.typ - 1
  untrimmed: (1 + gain_error) * (1 + bias_error)
  trim_limit: max(Err_LED.max, abs(gain_error), abs(bias_error))
  trim:
    is: clamp(untrimmed, 1 - trim_limit, 1 + trim_limit) / untrimmed
    source: Electrical Characteristics, note 4
  f_resistor: {is: f_SW * 10.2 kΩ / (R_FSET_PIN + 0.2 kΩ), source: Equation 1}
  f_clock: SYNC.frequency if SYNC.clocked and f_resistor < f_FSET_SHORT else min(f_resistor, f_CLAMP)
  i_peb:
    is: V_PEB / RPEB - ((stepped(VIN, 0.1 V) - V_PEB) / RPT if RPT < open else 0)
    source: Pre-Emptive Boost; Figure 23
  peb_delay:
    is: max(t_PEB_OPEN, t_PEB * (1 + 0.76 * (i_peb - 60 uA) / 40 uA))
    about: the pre-emptive boost delay
    source: Electrical Characteristics, PEB Delay Time at 60 µA and 100 µA
  awake: power.awake
  light_wanted: awake and EN and PWM
  halted: latch.latched or thermal.shutdown or fset.fault or undervoltage.retrying

comparators:
  supply_ok: {sets: VIN > V_UVLO_RISE, clears: VIN < V_UVLO_FALL, clears_for: t_UVLO, source: Input UVLO}
  pwm_idle: {sets: awake and not PWM, for: t_EN_OFF, source: Shutdown}
  light_due: {sets: light_wanted, delay: peb_delay, source: Pre-Emptive Boost}
  gate_ready: {sets: INPUT_SWITCH and VGATE >= V_GATE_READY}
  output_due: {sets: INPUT_SWITCH, for: t_UVP_BLANK}
  input_closed: {sets: output_due and VGATE >= V_GS}
  output_low: {sets: input_closed and VOVP < V_UVP, for: t_UVP}
  near_ovp: {sets: sequence.soft_start and VOVP >= k_SS_EXIT * V_OVP}
  overvoltage: {sets: awake and VOVP > V_OVP, clears: not awake or VOVP < V_OVP - V_OVP_TH, source: "Table 6, Overvoltage Protection"}
  input_overcurrent: {sets: ISENSE * RSC + I_ADJ * RADJ > V_SENSETRIP, for: t_GATEFAULT, source: Setting the Input Current Sense Resistor}
  switch_overcurrent: {sets: ISWITCH * RCS > V_CS_LIM2, for: t_CSDELAY}
  overheated: {sets: awake and TJ > T_SD, clears: not awake or TJ < T_SD - T_SDHYS}
  iset_shorted: {sets: awake and i_iset > I_ISET_SHORT, for: t_ISET_SHORT}
  iset_missing: {sets: sequence.started and not sequence.running and R_ISET_PIN > R_ISET_OPEN}
  fset_shorted: {sets: awake and f_resistor > f_FSET_SHORT, for: t_FSET_SHORT}
  # A pin is steady once it has not moved for t_SYNC_LOSS, so that much has already passed.
  sync_stuck: {sets: awake and SYNC.steady and not SYNC and not SYNC.open, clears: not awake or SYNC or SYNC.open, for: t_FSET_SHORT - t_SYNC_LOSS}
  fset_missing: {sets: sequence.started and not sequence.running and R_FSET_PIN > R_FSET_OPEN and not SYNC.clocked}
  grounded: {each: channel, sets: VLED < V_PIN_GROUNDED}
  # Keeps its verdict once the detection current stops.
  connected: {each: channel, sets: sequence.detection and VLED > V_PIN_USED, clears: sequence.detection}
  regulating: {each: channel, sets: sink_on and VLED >= k_REGULATING * V_LED}
  # An open string's pin is low too, so only a pin that carries its current qualifies a short.
  leading: {each: channel, sets: regulating and VLED < V_LED_NEAR}
  pin_high: {each: channel, sets: VLED > V_LEDSD}
  shorted: {each: channel, sets: sink_on and pin_high and any(leading), for: t_SHORT}
  # OVP can release below what healthy strings need. So lower in its hysteresis a string is open
  # only if it has no current at all while another has voltage to spare.
  open_check: {sets: overvoltage and any(sink_on) and VOVP > V_OVP - V_AT_OVP}
  no_current: {each: channel, sets: overvoltage and sink_on and VLED < k_NO_CURRENT * V_LED and any(regulating and not leading)}

outputs:
  BOOST: {default: false, combine: all, traced: true}
  INPUT_SWITCH: {default: false, combine: all, traced: true}
  FSW: {unit: Hz, default: 0, traced: true}
  CLKOUT: {unit: Hz, default: 0, combine: min, traced: true}
  VDD: {unit: V, default: 0}
  flag: {default: false, combine: any, about: pulls FAULT low}
  sink_on: {each: channel, default: false, combine: all, about: the current sink conducts}
  steers: {each: channel, default: false, about: the pin takes part in the boost loop}
  sink_current: {unit: A, default: "A_ISET * trim * min(i_iset, I_ISET_SHORT)"}
  dim_level: {unit: "", default: 1, about: the share of the set current}
  probe_current: {unit: A, default: 0, about: fed into each LED pin to tell what is on it}
  ramp_rate: {unit: V/s, default: 0, about: how fast soft start lets VOUT rise}
  pre_boost: {unit: s, default: 0, about: "for this long the boost runs on the held COMP, ahead of the sinks"}
  comp_runs: {default: false, about: the error amplifier drives COMP; else COMP holds}
  comp_reset: {default: true, about: COMP is discharged}
  supply_current: {unit: A, default: I_SLEEP}

circuit:
  inductance: L
  inductor_resistance: RL
  output_capacitance: COUT
  leakage_resistance: RLEAK
  diode_drop: VD
  switch_resistance: RDS + RCS
  switching_time: TSW
  breakdown_voltage: VBREAK
  switch_limit: V_CS_LIM1 / RCS
  min_on_time: t_SW_ON
  min_off_time: t_SW_OFF
  disconnect_resistance: RSC + RDS_IN if RSC > 0 else 0
  flag_low_voltage: V_FIL
  flag_high_voltage: V_FIH
  gate_capacitance: CG
  gate_current: I_GSINK
  gate_voltage: V_GS
  comp_capacitance: CZ
  comp_resistance: RZ
  comp_source: I_EA_SRC
  comp_sink: I_EA_SINK
  comp_gain: k_COMP / RCS
  comp_offset: V_COMP_ZERO
  comp_ceiling: V_COMP_MAX
  comp_transconductance: {is: 900 uA / 1 V, source: "Electrical Characteristics, Amplifier Gain"}
  slope_per_volt: {is: 3 A / 12 V, source: "Appendix A, step 5"}
  slope_floor: {is: 3 A * 9 / 12, source: "Appendix A, step 5"}
  slope_ceiling: {is: 3 A * 15 / 12, source: "Appendix A, step 5"}
  regulation_voltage: V_LED
  dim_time_constant: t_ADIM
  cascode_rail: VGCAS
  unused_resistance: RUNUSED
  iset_resistance: RISET
  fset_resistance: RFSET
  thermal_resistance: RTHJA

regions:
  power:
    about: The supply and the EN pin
    states:
      lockout:
        about: VIN is too low; every fault is forgotten
        transitions:
          - {to: sleep, if: supply_ok, why: "VIN rose above UVLO, at {VIN}", source: Input UVLO}
      powered:
        transitions:
          - {to: lockout, if: not supply_ok, why: "VIN stayed under UVLO for {t_UVLO}, which resets all faults", source: "Table 6, VIN UVLO"}
        states:
          sleep:
            transitions:
              - {to: enabled, if: EN, why: EN went high, source: Enabling the IC}
          awake:
            outputs:
              VDD: V_DD
              FSW: f_clock
              CLKOUT: f_clock
              supply_current: I_Q if dimming.dark or not sequence.running else I_OP
            states:
              enabled:
                transitions:
                  - {to: standby, if: not EN, why: EN went low, source: "Terminal List, EN"}
              standby:
                transitions:
                  - {to: sleep, after: t_EN_OFF, why: "EN stayed low for tEN(OFF) = {t_EN_OFF}, which resets all faults", source: Shutdown}
                  - {to: enabled, if: EN, why: EN went high again, source: "Terminal List, EN"}

  sequence:
    about: Start-up, from the input switch to regulation
    states:
      stopped:
        outputs: {sink_on: false}
        transitions:
          - {to: gate_ramp, if: awake, why: the chip woke and began to pull GATE down, source: "Figure 9, event A"}
      started:
        outputs: {INPUT_SWITCH: true, sink_on: false}
        transitions:
          - {to: stopped, if: not awake, why: the chip shut down, source: Shutdown}
        states:
          checking:
            about: Power-up checks
            states:
              gate_ramp:
                transitions:
                  - {to: awaiting_pwm, if: gate_ready, why: "GATE is {V_GATE_READY} below VIN", source: "Figure 9, event B"}
              awaiting_pwm:
                transitions:
                  - to: detecting
                    if: light_wanted and gate_ready and not halted and not iset.fault
                    why: "PWM is high, so the LED pins are checked; FAULT says nothing of the strings until soft start ends"
                    source: "Figure 9, event C"
          under_way:
            transitions:
              - {to: gate_ramp, on: pwm_idle.rises, why: "PWM stayed low for {t_EN_OFF}, which resets all faults; start-up will run again", source: Shutdown}
            states:
              detection:
                outputs: {probe_current: I_DETECT}
                states:
                  detecting:
                    transitions:
                      - {to: pin_grounded, after: t_LEDSTG, if: any(grounded), why: "an LED pin is under {V_PIN_GROUNDED}, so start-up halts; an unused pin needs 2.37 kΩ to ground", source: "Table 6, LEDx Pin Shorted to GND"}
                      - {to: waiting, after: t_LEDSTG, raise: detected, why: no LED pin is shorted to ground, source: Table 1}
                  pin_fault:
                    kind: auto_restart
                    outputs: {flag: true}
                    states:
                      pin_grounded:
                        transitions:
                          - {to: rechecking, if: not any(grounded), why: the short to ground was removed, source: Figure 8}
                      rechecking:
                        transitions:
                          - {to: pin_grounded, if: any(grounded), why: an LED pin is at ground again, source: Figure 8}
                          - {to: waiting, after: t_LEDSTG, raise: detected, why: detection ended and released FAULT, source: Figure 8}
              waiting:
                about: Ready for soft start once no fault holds it back
                transitions:
                  - to: soft_start
                    if: input_closed and not halted and not (iset.fault or iset_missing or fset_missing) and any(string.in_use)
                    why: "nothing holds start-up back; VOUT ramps from {VOUT}"
                    source: "Figure 9, event D"
              running:
                outputs: {sink_on: true, comp_reset: false}
                transitions:
                  - {to: waiting, if: halted, why: a fault stopped the boost and the sinks, source: Table 6}
                states:
                  soft_start:
                    outputs:
                      BOOST: soft_start_boost == continuous or not dimming.dark
                      ramp_rate: V_OVP / t_SSRU
                      comp_runs: true
                    transitions:
                      - {to: waiting, if: iset.fault, why: an ISET fault stopped soft start, source: "Powering Up: LED Detection Phase"}
                      - {to: normal, if: any(regulating) and all(regulating or not string.sinking), why: "every string reached its current, at {VOUT}", source: Soft Start Function}
                      - {to: normal, if: near_ovp, why: "VOUT reached {k_SS_EXIT} of OVP, at {VOUT}", source: Soft Start Function}
                      - {to: normal, after: t_SSRU, why: "the soft-start time of {t_SSRU} ran out, at {VOUT}", source: Soft Start Function}
                  normal:
                    outputs: {BOOST: not dimming.dark, comp_runs: dimming.light, pre_boost: peb_delay if dimming.pre_boost else 0}

  dimming:
    about: PWM with pre-emptive boost
    states:
      dark:
        outputs: {sink_on: false}
        transitions:
          - {to: light, if: light_due, why: a delayed pulse reached the sinks, source: Pre-Emptive Boost}
          - {to: pre_boost, if: light_wanted, why: EN and PWM are high, source: PWM Dimming}
      pre_boost:
        outputs: {sink_on: false}
        transitions:
          - {to: light, if: light_due, why: "the PEB delay of {peb_delay} passed", source: Pre-Emptive Boost}
          - {to: dark, after: peb_delay, if: not light_wanted, why: the pulse had no width, assumed: the boost must not run on with PWM low}
      light:
        transitions:
          - {to: dark, if: not light_due, why: "EN or PWM went low {peb_delay} ago", source: Pre-Emptive Boost}

  string:
    about: One LED string
    each: channel
    states:
      unknown:
        outputs: {sink_on: false}
        transitions:
          - {to: lit, on: detected, if: connected, why: "LED{channel} is above {V_PIN_USED}, so it is in use", source: Table 1}
          - {to: unused, on: detected, why: "LED{channel} is under {V_PIN_USED}, so it is not in use", source: Table 1}
      known:
        transitions:
          - {to: unknown, if: not sequence.under_way, why: a reset cleared the fault registers, source: Shutdown}
        states:
          unused:
            outputs: {sink_on: false}
          in_use:
            states:
              sinking:
                outputs: {steers: true}
                transitions:
                  - to: open
                    if: open_check and sink_on and not regulating or no_current
                    why: "VOUT reached OVP at {VOUT} with LED{channel} out of regulation"
                    source: "Table 6, LEDx Pin Open"
                  - to: short
                    if: shorted
                    why: "LED{channel} stayed at {VLED}, above {V_LEDSD}, while another pin regulated"
                    source: "Table 6, LED String Partial Short Detection"
                states:
                  lit: {}
                  on_trial:
                    kind: auto_restart
                    outputs: {flag: true}
                    states:
                      relit:
                        transitions:
                          - {to: retrying, on: light_due.rises, why: the first PWM pulse since the short went, source: "Partial-Short Detection, event G"}
                      retrying:
                        transitions:
                          - {to: lit, on: light_due.rises, if: partial_short_flag == retry, why: the second PWM pulse since the short went clears FAULT, source: "Partial-Short Detection, event H"}
              open:
                kind: latched
                outputs: {sink_on: false, flag: true}
              short:
                kind: auto_restart
                outputs: {sink_on: false, flag: true}
                transitions:
                  - {to: retrying, on: light_due.rises, why: each PWM pulse retries the string, source: "Partial-Short Detection, event E"}
                  - {to: relit, if: not pin_high, why: "LED{channel} fell below {V_LEDSD}", source: "Table 6, LED String Partial Short Detection"}

  latch:
    about: Faults that only a reset clears
    states:
      clear:
        transitions:
          - {to: switch_overcurrent, if: awake and switch_overcurrent, why: "the boost switch carried {ISWITCH}, above the secondary limit", source: "Table 6, Secondary Switch Current Limit"}
          - {to: input_overcurrent, if: awake and input_overcurrent, why: "the input current passed its limit and reached {ISENSE}", source: "Table 6, Input Disconnect Current Limit"}
          - {to: undervoltage, if: uvp == latch and awake and output_low, why: "the OVP pin sees {VOVP}, under the UVP level of {V_UVP}", source: "Power Up: Boost Output Undervoltage"}
      latched:
        kind: latched
        outputs: {flag: true, BOOST: false, sink_on: false, INPUT_SWITCH: false}
        transitions:
          - {to: clear, if: not awake, why: UVLO or a long EN low reset the latch, source: Table 6}
          - {to: clear, on: pwm_idle.rises, why: "PWM stayed low for {t_EN_OFF} and reset the latch", source: Shutdown}
        states:
          switch_overcurrent: {}
          input_overcurrent: {}
          undervoltage:
            outputs: {INPUT_SWITCH: true}
            transitions:
              - {to: input_overcurrent, if: input_overcurrent, why: "the input current passed its limit and reached {ISENSE}", source: "Table 6, Input Disconnect Current Limit"}

  overvoltage_stop:
    about: OVP pauses the boost and flags nothing
    states:
      normal:
        transitions:
          - {to: paused, if: overvoltage, why: "VOUT reached OVP at {VOUT}", source: "Table 6, Overvoltage Protection"}
      paused:
        kind: auto_restart
        outputs: {BOOST: false}
        transitions:
          - {to: normal, if: not overvoltage, why: "OVP released with VOUT at {VOUT}", source: "Table 6, Overvoltage Protection"}

  undervoltage:
    about: Output undervoltage, where it is read as auto-restart
    states:
      normal:
        transitions:
          - {to: retrying, if: uvp == retry and output_low, why: "the OVP pin sees {VOVP}, under the UVP level of {V_UVP}", source: "Table 6, Undervoltage Protection"}
      retrying:
        kind: auto_restart
        outputs: {flag: true, BOOST: false, sink_on: false}
        transitions:
          - {to: normal, if: not output_low, why: the output is no longer judged low, source: "Table 6, Undervoltage Protection"}

  thermal:
    about: Thermal shutdown
    states:
      normal:
        transitions:
          - {to: shutdown, if: overheated, why: "the die reached {TJ}", source: "Table 6, Overtemperature Protection"}
      shutdown:
        kind: auto_restart
        outputs: {flag: true, BOOST: false, sink_on: false, INPUT_SWITCH: false}
        transitions:
          - {to: normal, if: not overheated, why: "thermal shutdown ended with the die at {TJ}", source: "Table 6, Overtemperature Protection"}

  iset:
    about: The ISET pin
    states:
      normal:
        transitions:
          - {to: fault, if: iset_shorted, why: "the ISET current is above {I_ISET_SHORT}", source: "Table 6, ISET Short Protection"}
          - {to: fault, if: iset_missing, why: the power-up check found ISET open, source: Enabling the IC}
      fault:
        kind: auto_restart
        outputs: {flag: true, BOOST: false, sink_on: false}
        transitions:
          - {to: normal, if: not iset_shorted and not iset_missing, why: the ISET fault is gone, source: "Table 6, ISET Short Protection"}

  fset:
    about: The FSET pin and the clock on it
    states:
      healthy:
        transitions:
          - {to: fault, if: fset_shorted or sync_stuck, why: "FSET stayed at ground for {t_FSET_SHORT}", source: "Table 6, FSET/SYNC Short Protection"}
          - {to: fault, if: fset_missing, why: the power-up check found FSET open, source: Enabling the IC}
        states:
          internal:
            transitions:
              - {to: synchronised, if: SYNC.clocked, why: "a clock of {SYNC.frequency} drives FSET", source: Synchronization}
          synchronised:
            transitions:
              - {to: internal, if: not SYNC.clocked, why: "the sync clock was gone for {t_SYNC_LOSS}", source: Loss of External Sync Signal}
      fault:
        kind: auto_restart
        outputs:
          flag: true
          BOOST: false
          sink_on: false
          INPUT_SWITCH: sequence.started and fset_short_input_switch == closed
        transitions:
          - {to: internal, if: not (fset_shorted or sync_stuck or fset_missing), why: the FSET fault is gone, source: "Table 6, FSET/SYNC Short Protection"}

  analog_dimming:
    about: The ADIM pin
    states:
      by_voltage:
        outputs: {dim_level: "clamp(ADIM.volts / V_ADIM_FULL, k_ADIM_FLOOR, 1)"}
        transitions:
          - {to: by_clock, if: ADIM.clocked, why: a clock drives ADIM, source: APWM Mode}
      by_clock:
        outputs: {dim_level: 1 - ADIM.duty}
        transitions:
          - {to: by_voltage, if: not ADIM.clocked, why: "the APWM clock was gone for {t_APWM_LOSS}", source: APWM Mode}
