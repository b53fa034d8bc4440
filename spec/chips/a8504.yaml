# yaml-language-server: $schema=../schemas/chart.json
version: 1
chip: A8504
title: Eight-string boost LED driver with PWM dimming
datasheet: Allegro A8504, 2007
include: [a850x-converter, a8504-design, a8504-errata, a8504-limits, a8504-invariants, a8504-modes]

readings:
  gain:
    choices: [table, prose]
    about: The table and the design example multiply the ISET current by 460; the prose says 480.
    source: Electrical Characteristics; LED Current Setting

params:
  V_OVP: {min: 28 V, typ: 30 V, max: 32 V, source: "Electrical Characteristics, Output Overvoltage Rising Limit; typ from Overvoltage Protection"}
  I_OVPH: {typ: 49 uA, source: "Electrical Characteristics, OVP Sense Current"}
  I_OVPL: {typ: 44 uA, source: "Electrical Characteristics, OVP Release Current"}
  I_SWlim: {min: 1.6 A, typ: 2 A, source: "Electrical Characteristics, Switch Current Limit"}
  V_LEDx: {typ: 800 mV, aliases: [V_LED], source: "Electrical Characteristics, LEDx Regulation Voltage"}
  A_ISET: {typ: 460, source: "Electrical Characteristics, ISET to ILEDx Current Gain"}
  A_ISET_PROSE: {typ: 480, source: LED Current Setting}
  I_SWSS: {typ: 1.2 A, source: "Electrical Characteristics, Soft Start Boost Current Limit"}
  I_LEDSS: {typ: 3 mA, about: with RISET = 14.7 kΩ, source: "Electrical Characteristics, Soft Start LEDx Current Limit"}
  t_PWM_ON: {typ: 6 us, max: 10 us, about: from PWM high to current, source: "Design Example, Dimming"}

parts:
  CIN: {unit: F, default: 2.2u, about: "the capacitor on VBAT, which the datasheet calls CBAT", source: Recommended Components Table}
  TSW: {unit: s, default: 16n, about: switching time lost in each cycle, assumed: leaves the design example about 90 % efficient}

values:
  awake: control.awake
  run_wanted: control.enabled
  forgetting: thermal.shutdown or (control.shutdown and pwm_low == forgets_open_strings)
  current_gain: A_ISET if gain == table else A_ISET_PROSE
  soft_level:
    is: I_LEDSS / (A_ISET.typ * V_ISET.typ / 14.7 kΩ)
    source: Electrical Characteristics, Soft Start LEDx Current Limit
  level: 1

regions:
  control:
    about: The PWM pin, which is also the only enable
    states:
      shutdown:
        transitions:
          - {to: turning_on, if: supply_ok and PWM, why: PWM is high, source: On/off Control}
      awake:
        transitions:
          - {to: shutdown, if: not supply_ok, why: UVLO reset the chip, source: "Electrical Characteristics, Undervoltage Lockout Threshold"}
          - {to: shutdown, if: not PWM, why: "PWM went low, which shuts the chip down at once", source: On/off Control}
        states:
          turning_on:
            transitions:
              - {to: enabled, after: t_PWM_ON, why: "the turn-on delay of {t_PWM_ON} passed", source: "Design Example, Dimming"}
          enabled: {}
