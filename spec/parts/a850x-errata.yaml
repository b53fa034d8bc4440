# What the A8500 and A8504 datasheets both leave open or say twice, and what the charts make of it.
version: 1
errata:
  pwm_low:
    kind: assumption
    about: Whether PWM low forgets the strings that were removed as open
    says:
      Open LED Protection: Re-enabling the chip restores a removed string.
      On/off Control: PWM low shuts the chip down at once.
    chosen: It forgets them, so each PWM pulse repeats soft start and the climb to OVP.
    because: No timer tells a dimming gap from a shutdown.
    pins: With a string open, VOUT swings up to OVP in every pulse and short pulses come out dim.
    reading: pwm_low
  pwm_low_capacitors:
    kind: assumption
    about: What survives PWM low
    chosen: The logic resets, while COUT and COMP keep their charge. Soft start then ends at once.
    because: The dimming waveforms show current within microseconds and little output ripple.
    pins: Only the first pulse has a visible soft start.
  ovp_range:
    kind: contradiction
    about: The highest OVP level
    says:
      Functional Description; Terminal List: A resistor sets up to 47 V.
      Overvoltage Protection: A resistor sets up to 45 V, and a Zener 47 V.
    chosen: The formula holds at any level; the design rules stop at 45 V and 47 V.
  frequency_range:
    kind: contradiction
    about: The lowest switching frequency
    says:
      Features and Benefits: 200 kHz.
      Functional Description: 600 kHz.
    chosen: The formula holds, and SKIP divides it by 4. The largest RFSET gives 651 kHz, or 163 kHz with SKIP.
  iset_injection:
    kind: contradiction
    about: The current that RA feeds into ISET
    says:
      Application Information, first equation: VA / RA.
      Application Information, second equation: (VA − VSET) / RA.
    chosen: The second, as the pin stands at VSET.
    pins: The LED current under analog dimming.
  ovp_action:
    kind: assumption
    about: What OVP does
    chosen: It stops the switch and leaves the sinks on. While VOUT is at OVP, a string out of regulation is removed; lower in the hysteresis, only one with no current while another regulates. A removed string that carries its current during OVP is restored.
    because: That gives the documented restoration by an OVP on another pin, and the sinks must drain VOUT for OVP to release.
    pins: BOOST pauses while the healthy strings stay lit.
  open_in_soft_start:
    kind: assumption
    about: A string that is open at start-up
    chosen: OVP removes it during soft start, and soft start ends without it.
    because: Soft start waits for every enabled pin, so it could never end otherwise.
    pins: The other strings stay at the soft-start current until VOUT has touched OVP.
  no_steering_pin:
    kind: assumption
    about: Every string removed
    chosen: The boost has no demand, so VOUT decays. A string that is reconnected after OVP has released stays dark until a restart or another OVP event.
    pins: VOUT and the LED currents.
  thermal_restart:
    kind: assumption
    about: What thermal shutdown keeps
    chosen: It ends only on cooling by 40 °C or on UVLO, whatever the enable pins do. It forgets removed strings and restarts through soft start.
    pins: PWM pulses give no light between 165 °C and 125 °C on the way down.
  select_pins:
    kind: assumption
    about: When SEL1 to SEL3 are read
    chosen: All the time.
    pins: A change turns channels on or off at once.
  priority:
    kind: assumption
    about: Which fault wins
    chosen: UVLO, then shutdown, thermal shutdown, OVP and the switch limit.
  switch_breakdown:
    kind: assumption
    about: The switch when VOUT passes its 50 V rating, as with an open string and no OVP
    chosen: It avalanches in each cycle at its current limit, and the die takes that power.
    because: Nothing else stops the boost, and only the rating is published.
    pins: VOUT stays near 50 V, with a large input current and a hot die. A real switch may fail.
  no_short_protection:
    kind: assumption
    about: Shorted LEDs, a shorted output, and open or shorted ISET and FSET pins
    chosen: Nothing detects them, as none is described. There is no FAULT pin and no soft-start timeout.
    pins: The sinks burn the extra voltage, and an output short draws from VBAT through the diode.
