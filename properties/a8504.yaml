# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A8504
title: Eight channels, dimmed by PWM alone
datasheet: A8504
include: [shared/integrated]

readings:
  gain: [table, prose]

figures:
  I_LED:
    typ: 1.23 V / RISET * (460 if gain == table else 480)
    margin: 3 %
    source: "Electrical Characteristics, Current Gain; LED Current Setting"
  I_SOFT: {typ: 3 mA * 14.7 kΩ / RISET, margin: 10 %, source: "Electrical Characteristics, Soft Start LEDx Current Limit"}
  V_LED: {typ: 800 mV, margin: 10 %, source: "Electrical Characteristics, LEDx Regulation Voltage"}
  I_LIMIT: {min: 1.6 A, typ: 2 A, margin: 10 %, source: "Electrical Characteristics, Switch Current Limit"}
  I_SOFT_LIMIT: {typ: 1.2 A, margin: 10 %, source: "Electrical Characteristics, Soft Start Boost Current Limit"}
  V_OVP_BASE: {min: 28 V, max: 32 V, source: "Electrical Characteristics, Output Overvoltage Rising Limit"}
  I_OVPH: {typ: 49 uA, margin: 2 %, widest: "I_OVPH.typ * between(0.8, 1.2)", source: "Electrical Characteristics, OVP Sense Current"}
  I_OVPL: {typ: 44 uA, margin: 2 %, source: "Electrical Characteristics, OVP Release Current"}
  t_ON: {typ: 6 us, max: 10 us, margin: 20 %, source: "Design Example, Dimming"}

terms:
  commanded: PWM
  enabled: held(PWM, t_ON) and held(not VIN_low, between(0 s, t_ON.max))
  forgets: VIN_low or forgets_in_heat or pwm_low == forgets_open_strings and not PWM
  level: I_LED
  dim_steady: "true"

sequences:
  power: [{set: {VIN: VIN.nominal, VBAT: VBAT.nominal, PWM: 1}}]
  start: [{do: pwm_start}]
  restart: [{set: {PWM: 0}, wait: 100 us}, {do: drain}, {set: {PWM: 1}, wait: t_START}]

random:
  waits: [t_ON, t_FIND.max, t_RISE.max, t_START]
