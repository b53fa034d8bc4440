# Where the A8500 datasheet contradicts itself or is silent, and what the chart makes of it.
version: 1
include: [a850x-errata]
errata:
  t_hid:
    kind: contradiction
    about: How long EN must stay high to end a pulse train
    says:
      Electrical Characteristics: 256 cycles with SKIP low, 64 with SKIP high.
      Serial Dimming Through the EN Pin: 64 with SKIP low, 256 with SKIP high.
    chosen: The table, which gives 236 µs either way with RFSET = 24 kΩ.
    because: The prose would end a train after 59 µs, within a legal 100 µs high.
    pins: When the level changes, and whether a slow train is taken as several.
    reading: t_hid
  apwm_in_pwm_mode:
    kind: contradiction
    about: APWM while the PWM pin dims
    says:
      On/off Control; Terminal List: APWM is low.
      Figures 12 and 15: APWM is high.
    chosen: Low. Held high, APWM starts the chip in analog mode, and PWM low no longer stops it.
    pins: The LEDs stay lit through PWM low.
  serial_entry:
    kind: contradiction
    about: The pins that select serial mode
    says:
      Serial Dimming Through the EN Pin: It can be read as EN and PWM both high.
      Terminal List: Unused control pins are grounded.
    chosen: EN high, with PWM and APWM low.
  en_low:
    kind: contradiction
    about: When EN low stops the chip
    says:
      Terminal List: EN low disables it.
      Serial Dimming Through the EN Pin: It runs on until EN, PWM and APWM have all been low for tSHDN.
    chosen: After tSHDN in serial and analog mode, and at once in PWM mode.
    pins: The LEDs stay lit for 236 µs with RFSET = 24 kΩ.
  soft_start_current:
    kind: contradiction
    about: The sink current in soft start
    says:
      Electrical Characteristics: 1.25 mA with RISET = 12 kΩ.
      Serial Dimming Through the EN Pin: 1/16, which is 1.35 mA there.
    chosen: 1/16 of the full current, whatever the dimming level.
    because: The table's figure is 1/16 of a nominal 20 mA.
    pins: The LED current until soft start ends.
  figure_1_current:
    kind: contradiction
    about: The LED current of Figure 1
    says:
      Figure 1: 20 mA.
      LED Current Setting: Its 12 kΩ gives 21.5 mA.
    chosen: The formula, with a constant gain. Figure 3's change of gain with RISET is left out.
    pins: The LED current, by 7.6 %.
  figure_1_ovp:
    kind: contradiction
    about: The lowest OVP level of Figure 1
    says:
      Figure 1: 40.5 V.
      Electrical Characteristics: 28 V and 270 kΩ give 42.8 V.
    chosen: The formula, from 42.8 V to 48.8 V across the corners.
    pins: The peak of VOUT with a string open.
  apwm_threshold:
    kind: contradiction
    about: The high level of APWM
    says:
      Terminal List: 1.2 V.
      Electrical Characteristics: 1.5 V.
    chosen: 1.5 V.
    pins: A drive between the two does not start the chip.
  iset_range:
    kind: contradiction
    about: The smallest RISET
    says:
      Terminal List: 10 kΩ, which gives 123 µA and 25.8 mA.
      Electrical Characteristics: At most 120 µA, and 25 mA in the prose.
    chosen: The current follows the formula, with a warning above 120 µA.
  channel_table:
    kind: assumption
    about: What SEL1 to SEL3 select
    chosen: As on the A8504, 1 + SEL1 + 2 SEL2 + 4 SEL3 channels from LED1 up.
    because: Table 1 is missing from the copy that the chart was written from.
    pins: Which strings light.
  several_control_pins:
    kind: assumption
    about: More than one of EN, PWM and APWM high
    chosen: The first to rise owns the mode until shutdown. A tie goes to EN, then PWM.
    because: Only one method may be used at a time, and no priority is given.
    pins: The other pins do not dim, though in serial and analog mode they hold off shutdown.
  serial_pulses:
    kind: assumption
    about: What counts as a pulse
    chosen: Each rising edge of EN, however short the pulse, unless the low lasted tSHDN. The level survives thermal shutdown, but not shutdown or UVLO.
    pins: Pulses outside tLO and tHI are counted, with a warning.
  first_pulse:
    kind: assumption
    about: A first EN or APWM pulse shorter than tHI(init)
    chosen: The chip does not start. The boost and the sinks wait for the end of tHI(init).
    pins: A free-running APWM clock never lights the LEDs.
  apwm_after_soft_start:
    kind: simplification
    about: The APWM filter during soft start
    chosen: It starts from 100 % when soft start ends, and then settles to the duty.
    pins: The current overshoots the dimmed level for about a millisecond after each start.
