# Where the A8435 datasheet contradicts itself or is silent, and what the chart makes of it.
version: 1
errata:
  longest_low:
    kind: contradiction
    about: The longest low pulse on EN1
    says:
      Electrical Characteristics: 500 µs.
      Dimming: 500 ms.
    chosen: 500 µs. A longer low still counts, with a warning, until it lasts tSHDN.
    because: Shutdown comes after 2 ms.
    pins: A long low shuts the chip down and restores 100 %.
  en2_in_serial_mode:
    kind: contradiction
    about: EN2 while CTRL is low
    says:
      Electrical Characteristics, note 6: It is not used.
      Terminal List; Dimming; Shutdown: High, it prevents shutdown.
    chosen: It prevents shutdown, does not wake the chip, and has no effect on counting.
    because: Three places agree.
    pins: With EN2 high the LEDs stay lit, and any long low on EN1 is one step.
  shutdown_delay:
    kind: contradiction
    about: The low time that shuts the chip down
    says:
      Table 1: More than 2 ms.
      Electrical Characteristics: 2 ms typical and 3 ms at most.
    chosen: 2 ms, and 3 ms at the max corner.
    pins: A low between the two resets only some parts.
  pulses_in_soft_start:
    kind: contradiction
    about: Pulses during soft start
    says:
      Electrical Characteristics: They may begin 100 µs after the enabling edge.
      Dimming: The level is 100 % when the 2 ms soft start ends.
    chosen: They count from 100 µs on. Earlier ones are lost.
    pins: The first level after a start.
  transition_voltage:
    kind: contradiction
    about: The pin voltage that brings in 1.5×
    says:
      Electrical Characteristics: 100 mV.
      Electrical Characteristics, note 3: 80 mV.
    chosen: 100 mV. The other is a test condition.
  serial_levels:
    kind: assumption
    about: The eleven serial levels
    chosen: Each rising edge of EN1 after the enabling one steps through 100, 90 and so on to 10, then 5 %, and wraps to 100 %. The level survives thermal shutdown, but not shutdown or UVLO.
    because: The text gives only the two ends, and Figure 3 is missing from the copy that the chart was written from.
    pins: The current after 1 to 9 pulses, and after 11.
  return_to_1x:
    kind: assumption
    about: When the pump goes back to 1×
    chosen: When 1× would leave every used pin above 200 mV. Every start is in 1×.
    because: The return is not described, and 1.5× holds the lowest pin at 150 mV whatever the supply.
    pins: PUMP and the input current as the supply rises.
  soft_start:
    kind: assumption
    about: The shape of soft start, and PWM dimming
    chosen: VOUT ramps in 1× for 2 ms. A start that finds VOUT above 2 V skips that, unless it is the first since UVLO. Either way, for the next millisecond VOUT rises at most twice as fast, or three times in 1.5×.
    because: Soft start is said to limit the inrush. PWM dimming is offered, and each of its lows is a shutdown.
    pins: The LEDs light late in the first 2 ms, and at once in later PWM pulses. A dimmed start needs about 1.5 ms of on-time.
  step_up_delay:
    kind: assumption
    about: How soon the pump steps up
    chosen: At once when a pin is under 100 mV and 1× could not lift it above that. Otherwise, as in an overload, after 10 µs.
    because: The threshold is published with no delay, and PWM with no shortest pulse.
    pins: Pulses of a few microseconds have their full current from a low battery. A real part may need longer ones.
  unused_pins:
    kind: assumption
    about: How unused pins are found
    chosen: Once at each start, a pin near VOUT or above it is turned off, except LED3. Its 30 µA is added to the supply current.
    pins: An LED that shorts goes on carrying its current, and is taken as unused from the next start.
  output_short:
    kind: assumption
    about: What short-circuit protection does
    chosen: The pump stays in 1× and limits its current, and recovers through soft start.
    because: It is advertised with no figures.
    pins: The input current and the die temperature in a short.
  ovp_action:
    kind: assumption
    about: What OVP does
    chosen: It clamps VOUT and latches nothing. An open LED stays in the loop and keeps the pump in 1.5×.
    pins: VOUT rises to 1.5 × VIN or to the clamp, and the other LEDs stay lit.
  ctrl_sampled:
    kind: assumption
    about: When CTRL is read
    chosen: At each start.
    pins: A change while the chip runs waits for the next shutdown.
  thermal_restart:
    kind: assumption
    about: How thermal shutdown ends
    chosen: Only on cooling by 20 °C or on UVLO, and through soft start.
    pins: PWM pulses give no light between 165 °C and 145 °C on the way down.
  dropout:
    kind: simplification
    about: The shape of a sink's dropout
    chosen: The current is 10 % down at 40 mV, as published. The sink is a resistor there, so it is full from 44 mV up.
    pins: The LED current in the last tens of millivolts of headroom.
  priority:
    kind: assumption
    about: Which fault wins
    chosen: UVLO, then shutdown, thermal shutdown, an output short, OVP and the choice of gain.
