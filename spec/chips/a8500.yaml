# yaml-language-server: $schema=../schemas/chart.json
version: 1
chip: A8500
title: Eight-string boost LED driver with serial, PWM and analog dimming
datasheet: Allegro A8500, revision 7
include: [a850x-converter, a8500-design, a8500-errata, a8500-limits, a8500-invariants, a8500-modes]

readings:
  t_hid:
    choices: [table, prose]
    about: The table ends a pulse train after 256 cycles with SKIP low and 64 with SKIP high; the prose swaps the two.
    source: "Electrical Characteristics, Level Change Delay; Serial Dimming Through the EN Pin"

params:
  V_OVP: {min: 28 V, typ: 30 V, max: 34 V, source: "Electrical Characteristics, Output Overvoltage Rising Limit; typ from Overvoltage Protection"}
  I_OVPH: {typ: 54.9 uA, source: "Electrical Characteristics, OVP Sense Current"}
  I_OVPL: {typ: 47.8 uA, source: "Electrical Characteristics, OVP Release Current"}
  I_SWlim: {min: 1.8 A, typ: 2 A, source: "Electrical Characteristics, Switch Current Limit"}
  V_LEDx: {typ: 500 mV, aliases: [V_LED], source: "Electrical Characteristics, LEDx Regulation Voltage"}
  A_ISET: {typ: 210, source: "Electrical Characteristics, ISET to ILEDx Current Gain"}
  I_SWSS: {typ: 1 A, source: "Electrical Characteristics, Soft Start Boost Current Limit"}
  I_LEDSS: {typ: 1.345 mA, about: "with RISET = 12 kΩ: 1/16 of the set current, where the table has 1.25 mA", source: Serial Dimming Through the EN Pin}
  t_PWM_ON: {typ: 6 us, max: 10 us, about: from PWM high to current, assumed: "as the A8504, whose design example gives it"}

  # With SKIP high these last a quarter as many cycles, each four times as long.
  t_HI_init: {typ: 256, about: in switching cycles with SKIP low, source: "Electrical Characteristics, Initial EN or APWM Pulse High Time"}
  t_HID: {typ: 256, about: in switching cycles with SKIP low, source: "Electrical Characteristics, Level Change Delay"}
  t_SHDN: {typ: 256, about: in switching cycles with SKIP low, source: "Electrical Characteristics, Shutdown Delay"}

  t_APWM_FILTER: {typ: 0.5 ms, about: time constant of analog dimming, source: Analog Dimming, assumed: gives the stated 5 % ripple at 20 kHz}
  t_APWM_SLOW: {typ: 50 us, about: a clock with longer phases is followed edge by edge and not by its duty, assumed: one period at the lowest APWM frequency}

parts:
  CIN: {unit: F, default: 1u, about: "the capacitor on VBAT, which the datasheet calls CBAT", source: Recommended Components Table}
  TSW: {unit: s, default: 21n, about: switching time lost in each cycle, assumed: leaves Figure 1 about 90 % efficient}

pins:
  EN: {kind: logic, low: V_IL, high: V_IH}
  APWM: {kind: logic, low: V_IL, high: V_IH, clock_timeout: t_APWM_SLOW}

counters:
  pulses: {initial: 0, min: 0, max: 15, wraps: true, about: rising edges of EN in this train, source: Table 2}
  steps_down: {initial: 0, min: 0, max: 15, about: the count of the last finished train, source: Table 2}

values:
  awake: control.awake
  run_wanted: control.serial_mode or control.pwm_mode or control.apwm_mode
  all_low: en_and_pwm_low and apwm_low
  forgetting: >-
    thermal.shutdown or control.en_held or control.apwm_held or (control.delayed and all_low)
    or (control.shutdown and pwm_low == forgets_open_strings)
  current_gain: A_ISET
  soft_level:
    is: I_LEDSS / (A_ISET.typ * V_ISET.typ / 12 kΩ)
    source: Electrical Characteristics, Soft Start LEDx Current Limit
  level: {is: (16 - steps_down) / 16, source: Table 2}
  apwm_high: APWM and not APWM.clocked
  start_delay: t_HI_init / f_oscillator
  shutdown_delay: t_SHDN / f_oscillator
  level_delay:
    is: t_HID / f_oscillator if t_hid == table else (t_HID if SKIP else t_HID / 4) / f_switching
    source: "Electrical Characteristics, Level Change Delay; Serial Dimming Through the EN Pin"

comparators:
  references_up: {sets: supply_ok, for: start_delay, source: Serial Dimming Through the EN Pin}
  en_and_pwm_low: {sets: not EN and not PWM, for: shutdown_delay, source: "Electrical Characteristics, Shutdown Delay"}
  # A pin is steady once it has not moved for t_APWM_SLOW, so that much has already passed.
  apwm_stays_high: {sets: APWM.steady and APWM, for: "max(start_delay - t_APWM_SLOW, 0)", source: "Electrical Characteristics, Initial EN or APWM Pulse High Time"}
  apwm_low: {sets: APWM.steady and not APWM, for: "max(shutdown_delay - t_APWM_SLOW, 0)", source: "Electrical Characteristics, Shutdown Delay"}

outputs:
  dim_level: {unit: "", default: 1, about: the share of the current that APWM leaves}
  dim_time_constant: {unit: s, default: 0, about: the lag with which dim_level acts}

regions:
  control:
    about: EN, PWM and APWM. The first to go high chooses the dimming mode until shutdown
    states:
      shutdown:
        transitions:
          - {to: en_held, if: supply_ok and EN, why: "EN is high, and must stay so for tHI(init) = {start_delay}", source: Serial Dimming Through the EN Pin}
          - {to: turning_on, if: supply_ok and PWM, why: PWM is high, source: On/off Control}
          - {to: apwm_held, if: supply_ok and apwm_high, why: "APWM is high, and must stay so for tHI(init) = {start_delay}", source: Analog Dimming}
      awake:
        transitions:
          - {to: shutdown, if: not supply_ok, why: UVLO reset the chip, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
        states:
          en_held:
            transitions:
              - {to: serial_mode, after: start_delay, why: "EN stayed high for tHI(init), so the chip starts in serial mode at 100 %", source: Serial Dimming Through the EN Pin}
              - {to: shutdown, if: not EN, why: "the first EN pulse was shorter than tHI(init) = {start_delay}, so the chip did not start", source: "Electrical Characteristics, Initial EN or APWM Pulse High Time"}
          apwm_held:
            transitions:
              - {to: apwm_mode, if: apwm_stays_high and references_up, why: "APWM stayed high for tHI(init), so the chip starts in analog mode", source: Analog Dimming}
              - {to: shutdown, if: not apwm_high, why: "the first APWM pulse was shorter than tHI(init) = {start_delay}, so the chip did not start", source: Analog Dimming}
          delayed:
            about: The modes that ride through a short low
            transitions:
              - {to: shutdown, if: all_low, why: "EN, PWM and APWM stayed low for tSHDN = {shutdown_delay}; the dimming level is forgotten", source: Serial Dimming Through the EN Pin}
            states:
              serial_mode: {}
              apwm_mode:
                # Soft start ignores the duty, so the filter takes over from 100 % when it ends.
                outputs:
                  dim_level: (APWM.duty if APWM.clocked else 1 if APWM else 0) if sequence.normal else 1
                  dim_time_constant: t_APWM_FILTER if sequence.normal else 0
          immediate:
            about: The mode that stops with its pin
            transitions:
              - {to: shutdown, if: not PWM, why: "PWM went low, which shuts the chip down at once", source: On/off Control}
            states:
              turning_on:
                transitions:
                  - {to: pwm_mode, after: t_PWM_ON, why: "the turn-on delay of {t_PWM_ON} passed", source: On/off Control}
              pwm_mode: {}

  serial:
    about: Pulse trains on EN. Each train sets the level afresh from 100 %
    states:
      disabled:
        transitions:
          - {to: idle, if: control.serial_mode, why: pulses on EN count from now on, source: Figure 4}
      listening:
        exit: [pulses = 0, steps_down = 0]
        transitions:
          - {to: disabled, if: not control.serial_mode, why: the level is back at 100 % for the next start, source: Serial Dimming Through the EN Pin}
        states:
          idle:
            transitions:
              - {to: pulse_low, if: not EN, do: [pulses = 0], why: EN went low; a new train counts from zero, source: Serial Dimming Through the EN Pin}
          pulse_low:
            transitions:
              - {to: pulse_high, if: EN, do: [pulses = pulses + 1], why: EN rose and counted one pulse, source: Table 2}
          pulse_high:
            transitions:
              - to: idle
                after: level_delay
                do: [steps_down = pulses]
                why: "EN stayed high for tHID = {level_delay}, which ends the train; a count of {pulses} sets {16 - pulses}/16, {100 * (16 - pulses) / 16} % or {full_current * (16 - pulses) / 16}"
                source: Table 2
              - {to: pulse_low, if: not EN, why: the train goes on, source: Figure 4}
