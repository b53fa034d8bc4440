# Where the A80604 datasheet contradicts itself or is silent, and what the chart makes of it.
version: 1
errata:
  uvp:
    kind: contradiction
    about: Whether output undervoltage latches
    says:
      "Power Up: Boost Output Undervoltage": The chip latches off until one of three resets.
      Table 6: It restarts by itself once the fault is gone, and the input switch stays on.
    chosen: It latches, with the input switch on.
    because: The prose goes into the three resets in detail. The preference is weak.
    pins: FAULT stays low and the LEDs stay dark after the fault is gone.
    reading: uvp
  partial_short_flag:
    kind: contradiction
    about: Whether a partial short latches FAULT
    says:
      LED String Partial-Short Detect: FAULT stays low until a reset.
      Table 6 and events A to H: Each PWM pulse retries the string, and the second clean one releases FAULT.
    chosen: The string is retried and FAULT clears.
    because: Two places agree.
    pins: FAULT after the short is gone.
    reading: partial_short_flag
  fset_short_input_switch:
    kind: contradiction
    about: The input switch during an FSET short
    says:
      Table 6, Description: It turns off.
      Table 6, Disconnect Switch: It stays on.
    chosen: It stays on.
    because: It does so for an ISET short.
    pins: GATE, and whether VOUT stays at VIN less a diode.
    reading: fset_short_input_switch
  soft_start_boost:
    kind: contradiction
    about: Whether the boost runs between PWM pulses during soft start
    says:
      Soft Start Function: Start-up takes the same time at any PWM duty.
      Pre-Emptive Boost: PWM turns the boost on and off.
    chosen: The boost runs throughout soft start, whether PWM, EN or both are low.
    because: A ramp that paused with PWM could not keep its time, and EN may be tied to PWM.
    pins: VOUT, and the delay to first light at a low duty. After EN falls for good, a ramp that has begun runs on with the LEDs dark.
    reading: soft_start_boost
  open_at_start_up:
    kind: contradiction
    about: When an open string is found
    says:
      Table 6: In normal operation.
      Overvoltage Protection, case 1: At start-up too.
    chosen: In both.
    because: Figures 40 and 41 show it at start-up.
    pins: FAULT goes low when the first climb of VOUT reaches OVP.
  open_string_retry:
    kind: contradiction
    about: Whether an open string comes back by itself
    says:
      Table 6, Type: The one-out-continue fault is auto-restart.
      Table 6, Description: The string is disabled, and nothing retries it.
    chosen: Its sink stays off and FAULT stays low until a reset.
    because: No retry is described anywhere.
    pins: A mended string stays dark.
  soft_start_end:
    kind: contradiction
    about: How far soft start takes VOUT
    says:
      Soft Start Function: It ends at 93 % of OVP.
      Electrical Characteristics, tSSRU: It runs until OVP trips.
    chosen: It ends at 93 %, and the loop climbs from there. That exit is no fault.
    pins: The slope of the last volts before OVP.
  short_qualifier:
    kind: contradiction
    about: What must hold of the other pins for a partial short to count
    says:
      LED String Partial-Short Detect: One pin is at its regulation voltage.
      Table 6: One other pin is under about 1.2 V.
    chosen: Another pin is under 1.2 V and carries its current.
    because: An open string's pin is under 1.2 V too, so on the way to OVP the table's rule could turn off every healthy string.
    pins: Healthy strings stay lit after an open. A board with one string, or equal shorts in all, flags nothing.
  short_threshold:
    kind: contradiction
    about: The partial-short threshold
    says:
      Electrical Characteristics: 5.5 V.
      Figures 38 and 39: About 5 V.
    chosen: 5.5 V, which `V_LEDSD` changes.
    because: The figures' value lies inside the table's range.
    pins: Whether a pin between the two is flagged.
  pin_to_ground:
    kind: contradiction
    about: When an LED pin at ground is recognised
    says:
      Table 6: At start-up.
      Fault Protection During Operation: It is among the faults found while running.
    chosen: At start-up. Later it is taken for an open string.
    pins: The string goes on conducting, with nothing to limit its current.
  retried_string:
    kind: contradiction
    about: Which string a PWM pulse retries
    says:
      Partial-Short Detection, events B and D: The short is in string 2.
      Partial-Short Detection, events E and G: String 1 is retried.
    chosen: The shorted one.
    because: String 1 never stopped.
  frequency_range:
    kind: contradiction
    about: The lowest switching frequency
    says:
      Frequency Selection: 260 kHz.
      Terminal List, FSET: 200 kHz by resistor, 260 kHz by sync.
    chosen: The terminal list.
    pins: None; it decides when a warning is given.
  frequency_at_10k:
    kind: contradiction
    about: The frequency that RFSET = 10 kΩ gives
    says:
      Electrical Characteristics: 2.15 MHz.
      Equation 1: 2.108 MHz.
    chosen: Equation 1.
    because: It covers every resistor, and the two differ by 2 %.
    pins: CLKOUT.
  iset_voltage:
    kind: contradiction
    about: The ISET pin's voltage
    says:
      Electrical Characteristics and Equation 4: 0.985 V.
      Equation 5: 1.0 V.
    chosen: 0.985 V.
    pins: 1.5 % of the LED current.
  regulation_voltage:
    kind: contradiction
    about: The LED pins' regulation voltage
    says:
      Electrical Characteristics: 0.75 V, and 0.86 V on the A80604-1.
      Appendix A, step 3: 0.85 V.
    chosen: The table's value for each variant.
    pins: Up to 0.1 V of VOUT.
  lowest_supply:
    kind: contradiction
    about: The lowest supply once started
    says:
      Electrical Characteristics, note 3: It runs down to 4 V.
      Electrical Characteristics, VIN UVLO Stop Threshold: It may stop at 4.05 V.
    chosen: It stops at 3.95 V, and at 4.05 V in the max corner.
    pins: Whether a dip to 4 V resets the chip.
  peb_delay:
    kind: contradiction
    about: The pre-emptive boost delay
    says:
      Electrical Characteristics: 4.6 µs at 60 µA and 8.1 µs at 100 µA, so 6.35 µs at 80 µA.
      Pre-Emptive Boost: 5.88 µs at 80 µA.
    chosen: A straight line through the table's two points.
    pins: About 0.5 µs between PWM and the LED current.
  ntc_foldback:
    kind: contradiction
    about: The current in the thermistor example
    says:
      Analog Dimming with External Voltage: With 8.45 kΩ on ISET, it falls from 97 mA at 25 °C to 34 mA at 125 °C.
      Equations 4 and 5: The same parts give 151 mA and 51 mA.
    chosen: The equations, with R1 across the thermistor and R2 in series with both, from VDD to ISET.
    because: That wiring gives the example's ratio, and a gain near 950 in place of 1466 would give both its currents.
    pins: The LED current. RISET = 12.5 kΩ and RNTC_SERIES = 39.2 kΩ give 97 mA and 34 mA.
  apwm_law:
    kind: contradiction
    about: How APWM duty sets the current
    says:
      APWM Mode, text: In inverse proportion.
      APWM Mode, examples: 25 % duty gives 75 %.
    chosen: The current is 1 − duty.
    pins: The LED current.
  short_pulses:
    kind: contradiction
    about: Regulation with very short PWM pulses
    says:
      PWM Dimming: It regulates down to 0.3 µs.
      Soft Start Function: Very short pulses leave the loop open and VOUT at OVP.
    chosen: VOUT does not park at OVP, and nothing is flagged.
    because: The pulse width at which the loop opens is not published.
    pins: A real VOUT may be higher, up to OVP. After a deeply dimmed start ours can sag for tens of pulses, since COMP charges only during them.
  open_set_pins:
    kind: contradiction
    about: An open ISET or FSET pin
    says:
      Enabling the IC: Both are checked at power-up.
      Table 6: Only shorts are listed.
    chosen: Before each soft start an open pin pulls FAULT low and holds the start until it is mended. While the converter runs it is not checked.
    pins: FAULT.
  iset_recovery:
    kind: contradiction
    about: How the chip recovers from an ISET short
    says:
      "Powering Up: LED Detection Phase": With soft start.
      Table 6: Straight to regulation.
    chosen: With soft start if the short came before soft start ended, and otherwise directly.
    pins: The delay until the LEDs light.
  pair_current:
    kind: contradiction
    about: The load of the master and slave design
    says:
      Appendix B, text: Four strings at 100 mA.
      Figure 55: Eight strings at 210 mA.
    chosen: Eight strings at 101 mA.
    because: The parts list has 80 LEDs and RISET = 14.3 kΩ.
    pins: The currents on the board `a80604-1-pair`.

  blank_boost_cells:
    kind: assumption
    about: The two Boost Switch cells of Table 6 that are blank in our copy
    chosen: Off for an ISET short, and on for a one-out-continue partial short.
    because: Each row's description says so.
  resets:
    kind: assumption
    about: What a reset clears
    chosen: UVLO, a long EN low and a long PWM low each clear every latch and dropped string, and LED detection runs again. A shorter low clears nothing.
    pins: EN tied to PWM at a low frequency can reset the chip in every period.
  pwm_reset:
    kind: assumption
    about: The reset by a long PWM low
    chosen: It takes tEN(OFF), with the same spread, acts once, and leaves the input switch on.
    because: Both resets are given as about 16 ms.
    pins: GATE while PWM stays low.
  open_judgement:
    kind: assumption
    about: When a string is judged open
    chosen: For as long as VOUT is at OVP with the sinks on, any string out of regulation is open. Lower in the hysteresis, only one with no current while another pin is above 1.2 V.
    because: OVP can release below the voltage that healthy strings need, so one test for the whole event would drop them all.
    pins: A string that opens during a load dump is flagged at once.
  short_without_pulses:
    kind: assumption
    about: A shorted string at 100 % PWM
    chosen: It stays off until a PWM edge, or until its pin falls below the threshold. Releasing FAULT takes two rising edges.
    because: Events G and H count pulses.
    pins: With PWM held high, FAULT stays low after the short is gone.
  detection:
    kind: assumption
    about: LED detection between the levels of Table 1
    chosen: A pin between 120 and 340 mV is unused. The 1.5 ms wait runs even if no pin reaches 120 mV. With every pin unused the chip idles.
  soft_start:
    kind: assumption
    about: The soft-start ramp
    chosen: It starts from whatever VOUT has and rises by the OVP level in tSSRU. The sinks are set to full current. Running out of time is no fault.
    pins: From a 12 V supply the design example lights in about half of tSSRU.
  uvp_blanking:
    kind: assumption
    about: When output undervoltage is judged
    chosen: Only while the input switch is fully on, and no sooner than 100 µs after it was turned on. The input current limit stays armed.
    pins: On the design example a hard output short ends in the secondary limit while the boost runs, and otherwise in the input limit.
  restart_path:
    kind: assumption
    about: Recovery from thermal shutdown
    chosen: Through soft start. Latches and dropped strings are kept.
    pins: The delay until the LEDs light.
  priority:
    kind: assumption
    about: Several faults at once
    chosen: Any fault pulls FAULT low, and any request to turn an output off wins. UVLO and the resets come before all. Among latches the order is secondary switch limit, input limit, undervoltage.
  pre_boost_current:
    kind: assumption
    about: What the boost delivers during the PEB delay
    chosen: The current that COMP held at the end of the last pulse.
    because: COMP floats while PWM is low, and nothing else is said to set the current.
    pins: The bump and the dip of VOUT at a PWM rise.
  adim_fallback:
    kind: assumption
    about: ADIM after its clock stops
    chosen: It is read as a voltage, so stuck high gives 100 % and stuck low 10 %. A voltage under 0.2 V gives 10 %.
    pins: The LED current.
  sync_stuck_high:
    kind: assumption
    about: A sync signal that stops high
    chosen: As if it floated, the chip goes on at the frequency of RFSET, with no flag.
    because: Only floating and stuck low are described.
    pins: A real oscillator may stop, since the pin then carries no current out.
  short_levels:
    kind: assumption
    about: What "150 % of max current" means for ISET and FSET
    chosen: 150 % of 144 µA, and the current that would set 150 % of 2.3 MHz.
  current_corners:
    kind: assumption
    about: The LED current with AISET and VISET both at a corner
    chosen: It stays within ±3 %.
    because: Note 4 of the Electrical Characteristics says that trimming cancels the two.
    pins: The LED current with `--corner min` or `max`.

  vdd_uvlo:
    kind: simplification
    about: VDD undervoltage
    chosen: It is left out, and VDD is either at its level or at 0 V.
    because: The filter on VIN trips first.
    pins: An overloaded or shorted VDD resets nothing.
  dithering:
    kind: simplification
    about: Frequency dithering
    chosen: FSW and CLKOUT show the centre frequency.
    pins: The real CLKOUT sweeps around it.
  pulse_width:
    kind: simplification
    about: Pulses and clocks outside the timing limits
    chosen: The twin obeys them as if they were legal, and warns.
    pins: A real part may miss them.
