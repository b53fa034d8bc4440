# yaml-language-server: $schema=../schemas/chart.json
version: 1
chip: A8435
title: Four-LED charge-pump driver, 1× and 1.5×
datasheet: Allegro A8435, 2005-2006
channels: 4
include: [a8435-design, a8435-errata, a8435-limits, a8435-invariants, a8435-modes]

params:
  # Supply and logic
  V_UVLO: {min: 2.25 V, typ: 2.45 V, max: 2.60 V, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  V_UVLOHYS: {typ: 35 mV, source: "Electrical Characteristics, UVLO Hysteresis Window"}
  V_IL: {typ: 0.4 V, source: "Electrical Characteristics, Input Low Logic Threshold"}
  V_IH: {typ: 1.6 V, source: "Electrical Characteristics, Input High Logic Threshold"}
  I_Q: {typ: 2.8 mA, max: 4 mA, source: "Electrical Characteristics, Quiescent Current, switching"}
  I_SHUTDOWN: {typ: 0.1 uA, max: 1 uA, source: "Electrical Characteristics, Quiescent Current, EN1 and EN2 low"}
  t_HI_Init: {typ: 100 us, max: 100 us, about: until pulses count; the datasheet gives it as the least that a host must wait, source: "Electrical Characteristics, Initial EN1 Pulse High Time", assumed: "typ: earlier pulses are lost"}
  t_SHDN: {typ: 2 ms, max: 3 ms, source: "Electrical Characteristics, Shutdown Delay"}

  # Current sinks
  V_ISETBIAS: {min: 0.56 V, typ: 0.6 V, max: 0.64 V, aliases: [V_ISET], source: "Electrical Characteristics, ISET Bias Voltage"}
  A_FULL: {min: 190, typ: 219, max: 245, aliases: [I_LEDx_I_ISET], about: EN1 and EN2 high; the two lower levels move with it, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_MEDIUM: {typ: 121, about: only EN1 high, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_MEDIUM_SPREAD: {typ: 16, about: from 105 to 137, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_LOW: {typ: 60, about: only EN2 high, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_LOW_SPREAD: {typ: 9, about: from 51 to 69, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  A_SERIAL: {typ: 200, about: CTRL low, source: "Electrical Characteristics, ISET to LEDx Current Ratio"}
  I_SET_CEILING: {typ: 500 uA, assumed: the ISET pin must saturate somewhere when it is shorted}
  I_UNUSED: {typ: 30 uA, source: Disabling Unused LEDs}
  V_PIN_CHECK: {typ: 1.2 V, about: the VOUT at which the pins are read, assumed: the method is not described}
  V_PIN_TIED: {typ: 0.5 V, about: a pin this close to VOUT or above it has no LED, assumed: the method is not described}

  # Charge pump
  f_osc: {typ: 1 MHz, source: "Electrical Characteristics, Oscillator Frequency"}
  V_LED: {typ: 150 mV, source: "Electrical Characteristics, Regulation Voltage at LEDx"}
  R_OUT_1X: {typ: 1.1 Ω, source: "Electrical Characteristics, Open Loop Output Resistance"}
  R_OUT_1X5: {typ: 3.6 Ω, source: "Electrical Characteristics, Open Loop Output Resistance"}
  V_Trans: {typ: 100 mV, source: "Electrical Characteristics, 1× to 1.5× Mode Transition Voltage"}
  dV_dr: {typ: 60 mV, about: this far under V_Trans a sink has lost k_DROPOUT of its current, source: "Electrical Characteristics, Transition to Dropout Voltage Difference"}
  k_DROPOUT: {typ: 10 %, source: "Electrical Characteristics, note 4"}
  t_TRANS: {typ: 10 us, about: a pin that 1× may yet lift has this long to rise, assumed: no filter time is published}
  V_RETURN: {typ: 200 mV, about: what each pin must be left with in 1× for the pump to step down, assumed: the return to 1× is not described}
  t_RETURN: {typ: 100 us, assumed: the return to 1× is not described}
  t_SS: {typ: 2 ms, source: "Electrical Characteristics, Soft-Start Completion Time"}
  V_SS: {typ: 3.6 V, about: how far VOUT ramps in t_SS, assumed: the test supply of the Electrical Characteristics}
  t_TOP_UP: {typ: 1 ms, about: "after soft start, or in its place, VOUT may rise by V_SS more in this time", assumed: soft start is said to limit the inrush current}
  V_CHARGED: {typ: 2 V, about: above this VOUT a start needs no soft start, assumed: "PWM dimming is offered, and 2 ms on each pulse would ruin it"}

  # Protection
  V_OVP: {typ: 5.74 V, source: "Electrical Characteristics, Output Overvoltage Protection"}
  V_OVP_HYS: {typ: 50 mV, assumed: no release level is published}
  I_SHORT: {typ: 300 mA, about: the most that the pump delivers, assumed: short-circuit protection has no published figures}
  V_SHORT: {typ: 1 V, assumed: short-circuit protection has no published figures}
  T_TSD: {typ: 165 °C, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
  T_TSDHYS: {typ: 20 °C, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}

parts:
  RSET: {unit: Ω, aliases: [RISET], about: sets the LED current}
  COUT: {unit: F, default: 1u, about: the output capacitor, source: Performance Characteristics}
  CIN: {unit: F, default: 1u, about: the input capacitor, source: Performance Characteristics}
  RLEAK: {unit: Ω, default: 3M, about: all leakage from the output, source: Shutdown, assumed: about 1 µA}
  RTHJA: {unit: °C/W, default: 68, about: junction to ambient, source: Package Thermal Characteristics}

pins:
  VIN: {kind: supply}
  CTRL: {kind: logic, low: V_IL, high: V_IH, may_float: true}
  EN1: {kind: logic, low: V_IL, high: V_IH}
  EN2: {kind: logic, low: V_IL, high: V_IH}

senses:
  VOUT: {unit: V}
  VLED: {unit: V, each: channel, about: the voltage at an LED pin}
  ISWITCH: {unit: A, about: the pump's output current}
  TJ: {unit: °C}
  R_ISET_PIN: {unit: Ω, stepped: true, about: the resistance from ISET to ground}

tables:
  serial_level:
    rows: {0: 100 %, 1: 90 %, 2: 80 %, 3: 70 %, 4: 60 %, 5: 50 %, 6: 40 %, 7: 30 %, 8: 20 %, 9: 10 %, 10: 5 %}
    source: "Dimming: 11 levels from 100 % to 5 %"
    assumed: the levels between the two ends are evenly spaced

counters:
  steps_down: {initial: 0, min: 0, max: 10, wraps: true, about: rising edges of EN1 since the start, source: Dimming}

values:
  i_set: {is: "min(V_ISETBIAS / R_ISET_PIN, I_SET_CEILING)", source: Setting LED Current}
  # The table has one symbol for three rows, so one parameter moves them: -1 at its minimum, 1 at its maximum.
  gain_shift: (A_FULL - A_FULL.typ) / (A_FULL.max - A_FULL.typ if A_FULL > A_FULL.typ else A_FULL.typ - A_FULL.min)
  gain_medium: max(A_MEDIUM + gain_shift * A_MEDIUM_SPREAD, 0)
  gain_low: max(A_LOW + gain_shift * A_LOW_SPREAD, 0)
  two_wire: {is: CTRL or CTRL.open, source: "Terminal List, CTRL"}
  next_level: {is: "serial_level(mod(steps_down + 1, 11))", source: Dimming}
  led_load: sink_current * count(string.in_use)
  awake: control.awake

comparators:
  supply_ok: {sets: VIN > V_UVLO + V_UVLOHYS, clears: VIN < V_UVLO, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
  both_low: {sets: not EN1 and not EN2, for: t_SHDN, source: Shutdown}
  overheated: {sets: awake and TJ > T_TSD, clears: not supply_ok or TJ < T_TSD - T_TSDHYS, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
  overvoltage: {sets: awake and VOUT > V_OVP, clears: not awake or VOUT < V_OVP - V_OVP_HYS, source: "Electrical Characteristics, Output Overvoltage Protection"}
  output_up: {sets: VOUT > V_PIN_CHECK, clears: VOUT < V_SHORT}
  # Only a run sets it and UVLO forgets it, so that every power-up has a soft start.
  output_charged: {sets: supply_ok and pump.running and VOUT > V_CHARGED, clears: not supply_ok or VOUT <= V_CHARGED}
  tied: {each: channel, sets: VLED > VOUT - V_PIN_TIED, source: Disabling Unused LEDs}
  topped_up: {sets: pump.normal, for: t_TOP_UP}
  starved: {each: channel, sets: topped_up and string.in_use and VLED < V_Trans, for: t_TRANS}
  # The pin would stay low with all that 1× can give, so there is nothing to wait for, and a short PWM pulse cannot wait.
  needs_gain: {each: channel, sets: pump.passing and string.in_use and VLED < V_Trans and VLED - VOUT + VIN - R_OUT_1X * led_load < V_Trans}
  # 1.5× holds the lowest pin at V_LED whatever VIN is, so the pin alone cannot tell when 1× would do.
  would_do: {each: channel, sets: pump.boosting and VLED > V_Trans and VLED - VOUT + VIN - R_OUT_1X * ISWITCH > V_RETURN, for: t_RETURN}

outputs:
  PUMP: {unit: "", default: 0, traced: true, about: "the gain: 0, 1 or 1.5"}
  BOOST: {default: false, traced: true}
  FSW: {unit: Hz, default: 0, traced: true}
  regulates: {default: false, about: the pump holds the lowest pin at V_LED}
  pump_resistance: {unit: Ω, default: R_OUT_1X, about: the pump's output resistance}
  ramp_rate: {unit: V/s, default: 0, about: how fast VOUT may rise; 0 for no limit}
  output_clamp: {unit: V, default: 0, about: a ceiling on VOUT; 0 for none}
  sink_on: {each: channel, default: false, combine: all, about: the pin's sink is on}
  steers: {each: channel, default: false, about: the pin takes part in the pump's loop}
  sink_current: {unit: A, default: 0, about: in each sink that is on}
  supply_current: {unit: A, default: I_Q + I_UNUSED * count(string.unused) if awake else I_SHUTDOWN, about: what the chip itself draws from VIN}

circuit:
  output_capacitance: COUT
  leakage_resistance: RLEAK
  switch_limit: I_SHORT
  regulation_voltage: V_LED
  dropout_voltage: (V_Trans - dV_dr) / (1 - k_DROPOUT)
  unused_tied_high: true
  iset_resistance: RSET
  thermal_resistance: RTHJA

regions:
  control:
    about: The supply and the control pins. CTRL is read when the chip starts
    states:
      lockout:
        about: VIN is too low; everything is forgotten
        transitions:
          - {to: shutdown, if: supply_ok, why: "VIN rose above UVLO, at {VIN}", source: "Electrical Characteristics, UVLO Hysteresis Window"}
      powered:
        transitions:
          - {to: lockout, if: not supply_ok, why: "VIN fell under UVLO, at {VIN}", source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
        states:
          shutdown:
            transitions:
              - {to: parallel, if: two_wire and (EN1 or EN2), why: CTRL is high or open and an enable pin is high, source: Table 1}
              - {to: initialising, if: not two_wire and EN1, why: "CTRL is low and EN1 is high, so the chip starts at 100 %, {A_SERIAL * i_set}", source: Dimming}
          awake:
            states:
              parallel:
                about: Two-bit and PWM dimming
                transitions:
                  - {to: shutdown, if: not EN1 and not EN2, why: "EN1 and EN2 are both low, which shuts the chip down at once", source: Table 1}
              serial:
                about: One-wire dimming. Each pulse steps down from the present level
                exit: [steps_down = 0]
                transitions:
                  - {to: shutdown, if: both_low, why: "EN1 and EN2 stayed low for tSHDN = {t_SHDN}; the next start is at 100 %", source: Shutdown}
                states:
                  initialising:
                    transitions:
                      - {to: counting, after: t_HI_Init, why: "tHI(Init) = {t_HI_Init} passed, so pulses on EN1 count", source: "Electrical Characteristics, Initial EN1 Pulse High Time"}
                  counting:
                    transitions:
                      - on: EN1.rises
                        do: [steps_down = steps_down + 1]
                        why: "a pulse on EN1 takes the level to {100 * next_level} %, {A_SERIAL * i_set * next_level}"
                        source: Dimming

  brightness:
    about: The current in each sink while it is on
    states:
      chosen:
        transitions:
          - {to: full, if: control.parallel and EN1 and EN2 and not brightness.full, why: "EN1 and EN2 set 100 %, {A_FULL * i_set}", source: Table 1}
          - {to: medium, if: control.parallel and EN1 and not EN2 and not brightness.medium, why: "EN1 alone sets 55 %, {gain_medium * i_set}", source: Table 1}
          - {to: low, if: control.parallel and EN2 and not EN1 and not brightness.low, why: "EN2 alone sets 27 %, {gain_low * i_set}", source: Table 1}
          - {to: counted, if: control.serial and not brightness.counted, why: the pulse count sets the current, source: Table 1}
          - {to: full, if: control.lockout and not brightness.full, why: UVLO reset the level, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
        states:
          full:
            outputs: {sink_current: A_FULL * i_set}
          medium:
            outputs: {sink_current: gain_medium * i_set}
          low:
            outputs: {sink_current: gain_low * i_set}
          counted:
            outputs: {sink_current: A_SERIAL * i_set * serial_level(steps_down)}

  pump:
    about: Soft start and the choice of gain
    states:
      stopped:
        outputs: {sink_on: false}
        transitions:
          - {to: passing, if: awake and not thermal.shutdown and output_charged, why: "VOUT is still at {VOUT}, so no soft start is needed", source: Dimming}
          - {to: soft_start, if: awake and not thermal.shutdown, why: "VOUT ramps from {VOUT}", source: "Electrical Characteristics, Soft-Start Completion Time"}
      cooling:
        outputs: {sink_on: false}
        transitions:
          - {to: stopped, if: not awake, why: the chip shut down, source: Shutdown}
          - {to: soft_start, if: not thermal.shutdown, why: the die has cooled, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
      running:
        outputs: {PUMP: 1, BOOST: true, FSW: f_osc, sink_on: true}
        transitions:
          - {to: stopped, if: not awake, why: the chip shut down; the output floats, source: Shutdown}
          - {to: cooling, if: thermal.shutdown, why: thermal shutdown stopped the pump and the sinks, source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
        states:
          soft_start:
            outputs: {ramp_rate: V_SS / t_SS}
            transitions:
              - {to: passing, after: t_SS, why: "soft start ended after {t_SS}, with VOUT at {VOUT}", source: "Electrical Characteristics, Soft-Start Completion Time"}
          normal:
            outputs: {ramp_rate: 0 if topped_up else V_SS / t_TOP_UP}
            transitions:
              - {to: shorted, if: not output_up, why: "VOUT is under {V_SHORT}; the pump stays in 1× and delivers at most {I_SHORT}", source: "Absolute Maximum Ratings, VOUT Short Circuit to GND"}
            states:
              passing:
                about: 1×, VIN passes to VOUT
                transitions:
                  - {to: boosting, if: any(starved or needs_gain), why: "an LED pin fell under {V_Trans} with VIN at {VIN}, so the pump steps up to 1.5×", source: "Electrical Characteristics, 1× to 1.5× Mode Transition Voltage"}
              boosting:
                about: 1.5×, the lowest pin is regulated
                source: Description
                outputs:
                  PUMP: 1.5
                  regulates: true
                  pump_resistance: R_OUT_1X5
                  ramp_rate: 0 if topped_up else 1.5 * V_SS / t_TOP_UP
                transitions:
                  - {to: passing, if: all(would_do or not string.in_use), why: "with VIN at {VIN}, 1× leaves every pin above {V_RETURN}", source: Description}
          shorted:
            kind: auto_restart
            transitions:
              - {to: soft_start, if: output_up, why: the output short is gone, source: "Absolute Maximum Ratings, VOUT Short Circuit to GND"}

  string:
    about: One LED
    each: channel
    states:
      unknown:
        outputs: {sink_on: false}
        transitions:
          - {to: unused, if: awake and output_up and tied and channel != 3, why: "LED{channel} is tied to VIN or VOUT, so it is not in use", source: Disabling Unused LEDs}
          - {to: in_use, if: awake and output_up, why: "an LED may be on LED{channel}, as the pin is not tied high", source: Disabling Unused LEDs}
      known:
        transitions:
          - {to: unknown, if: not awake, why: the next start will read the pin again, source: Shutdown}
        states:
          unused:
            outputs: {sink_on: false}
          in_use:
            outputs: {steers: true}

  overvoltage_clamp:
    about: OVP holds VOUT down; no LED is dropped
    states:
      normal:
        transitions:
          - {to: clamped, if: overvoltage, why: "VOUT reached {V_OVP}, as it does with an open LED", source: "Electrical Characteristics, Output Overvoltage Protection"}
      clamped:
        kind: auto_restart
        outputs: {output_clamp: V_OVP}
        transitions:
          - {to: normal, if: not overvoltage, why: "OVP released with VOUT at {VOUT}", source: "Electrical Characteristics, Output Overvoltage Protection"}

  thermal:
    about: Thermal shutdown
    states:
      normal:
        transitions:
          - {to: shutdown, if: overheated, why: "the die reached {TJ}", source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
      shutdown:
        kind: auto_restart
        transitions:
          - {to: normal, if: not overheated, why: "thermal shutdown ended with the die at {TJ}", source: "Electrical Characteristics, Thermal-Shutdown Threshold"}
