# Where the A8507 datasheet contradicts itself or is silent, and what the chart makes of it.
version: 1
errata:
  en_low:
    kind: assumption
    about: Whether EN low clears the LED short latch
    says:
      Fault Mode: UVLO resets all latched faults; nothing else is named.
      Electrical Characteristics: With EN low the chip draws 0.1 µA.
    chosen: It does. PWM low does not.
    because: So little current keeps no logic alive.
    pins: FAULT and the LEDs after EN is toggled.
    reading: en_low
  open_string_flag:
    kind: assumption
    about: FAULT while an open string is out of the loop
    chosen: It is low only during the OVP event, and released afterwards.
    because: An open string has no row in the fault table.
    pins: Firmware that polls FAULT misses an open string.
    reading: open_string_flag
  soft_start_boost:
    kind: contradiction
    about: PWM low during soft start
    says:
      Startup Sequence: The first PWM edge triggers soft start, and the current toggles with PWM once VOUT has risen.
      PWM Dimming: The sinks are off whenever PWM is low.
    chosen: Soft start runs on through PWM low.
    because: The standby current is specified only with soft start completed.
    pins: How long a dimmed start takes, and a faint glow as it ends.
    reading: soft_start_boost
  ovp_action:
    kind: contradiction
    about: What OVP does to the strings
    says:
      Overvoltage Protection: The device shuts down, and strings under regulation are disabled.
      Open LED Protection; Fault Mode: They leave the loop but go on sinking, and the chip restarts by itself.
    chosen: The switch pauses and every sink stays on.
    because: That passage is explicit, and the sinks must drain VOUT for OVP to release.
    pins: A reconnected string lights.
  soft_start_limit:
    kind: contradiction
    about: The switch limit in soft start
    says:
      Electrical Characteristics: 28.5 mV of 95 mV, which is 30 %.
      Startup Sequence: 35 %.
    chosen: 30 %. The parameter V_SENS gives the other.
    pins: The inrush current, and VOUT under a heavy overload.
  soft_start_current:
    kind: contradiction
    about: The sink current in soft start
    says:
      Electrical Characteristics: 8 %.
      Startup Sequence: 1/12.
    chosen: 8 %.
    pins: 6.3 mA against 6.6 mA with RISET = 10 kΩ.
  after_soft_start:
    kind: contradiction
    about: How soon the current is full once soft start ends
    says:
      Startup Sequence: Within a few cycles.
      Terminal List, COMP; Overcurrent Protection: COMP has 1 µF, and its own current charges it.
    chosen: COMP rises at its usual rate, and only while PWM is high. That takes about 2 ms in Figure 15.
    because: To move 1 µF by half a volt in five cycles would take 0.1 A. The amplifier's current and gain are not published; `I_COMP` and `k_COMP` change the time.
    pins: A dimmed start fades in, over about 0.2 s at 1 % duty. A real part may be faster.
  soft_start_trigger:
    kind: contradiction
    about: What starts soft start
    says:
      Startup Sequence, first paragraph: EN going high.
      Startup Sequence, second paragraph: The first PWM edge.
    chosen: EN starts pin detection, and PWM high then starts the boost. A PWM that is already high will do.
    because: Figure 12 shows both orders working.
    pins: BOOST waits for PWM.
  uvlo_restart:
    kind: contradiction
    about: Whether the chip restarts after UVLO
    says:
      Fault Mode, Auto-Restart column: It does not.
      Electrical Characteristics: The threshold has 0.1 V of hysteresis.
    chosen: It starts afresh when VIN returns with EN high.
    pins: The LEDs light again with no EN pulse.
  uvlo_level:
    kind: contradiction
    about: The UVLO threshold
    says:
      Fault Mode: 4.0 V typical.
      Electrical Characteristics: 4.0 V at most.
    chosen: 4.0 V falling and 4.1 V rising, at every corner.
  overcurrent_delay:
    kind: contradiction
    about: The capacitor that times the overcurrent fault
    says:
      Fault Mode: COUT.
      Overcurrent Protection: CCOMP.
    chosen: CCOMP, as it is COMP that rises.
    pins: The period of the restarts in an overload.
  short_while_dark:
    kind: contradiction
    about: A high LED pin while PWM is low
    says:
      LED Short Detect: Any pin above 18.7 V latches the chip off.
      Figure 19: Pins may float to their 40 V rating in normal dimming.
    chosen: Only a pin whose sink is on can show a short.
    pins: Long strings dim without latching.
  fault_pin:
    kind: contradiction
    about: Which faults pull FAULT low
    says:
      Terminal List: Any fault event.
      Fault Mode: The cycle-by-cycle limit and UVLO are faults too, and there is no column for the flag.
    chosen: An LED short, thermal shutdown, OVP while it lasts, and overcurrent until soft start ends.
    pins: FAULT stays high under the cycle-by-cycle limit and in UVLO.
  frequency_range:
    kind: contradiction
    about: The highest switching frequency
    says:
      Functional Description: 1 MHz.
      Figures 15 to 19: RFSET is 51 kΩ, which gives 1.02 MHz.
    chosen: The formula, with no clamp.
  open_judgement:
    kind: assumption
    about: When a string is judged open
    chosen: While VOUT is at OVP with the sinks on, a string out of regulation is removed; lower in the hysteresis, only one with no current while another regulates. A removed string that carries its current during OVP is restored.
    because: OVP can release below the voltage that healthy strings need.
    pins: A string that opens while the battery holds OVP gives no second pulse on FAULT.
  overcurrent_restart:
    kind: assumption
    about: How overcurrent forces soft start
    chosen: COMP is emptied, removed strings stay removed, the pins are not read again, and COMP cannot trip during soft start.
    because: A heavy overload is said to stay in soft start indefinitely.
    pins: A moderate overload flickers; a heavy one holds FAULT low with the sinks at 8 %.
  overload_at_start:
    kind: assumption
    about: FAULT when the first soft start cannot end
    says:
      Startup Sequence: With a heavy overload at start-up the chip stays in soft start indefinitely.
    chosen: FAULT stays high, as COMP is not judged during soft start.
    because: The passage names no fault, and a trip there would only restart soft start.
    pins: An output short, an open diode or a heavy overload that is there from power-up is never flagged.
  comp_windup:
    kind: assumption
    about: COMP after an OVP event or a long soft start
    chosen: Soft start clamps it at the level of the full switch limit. After OVP the switch takes no current until the pins are back at regulation.
    because: A wound-up COMP would trip OVP again and again, or end soft start in a new overcurrent fault.
    pins: An open string gives one short pulse on FAULT.
  standby:
    kind: assumption
    about: What PWM low keeps
    chosen: COMP and the removed strings. No soft start follows.
    pins: The next pulse has its full current.
  thermal_restart:
    kind: assumption
    about: What thermal shutdown keeps
    chosen: It ends only under 125 °C or on UVLO, whatever EN does. It restarts through soft start, with the same strings.
    pins: Toggling EN gives no light while the die is still hot.
  grounded_pin:
    kind: assumption
    about: A used LED pin that is grounded at start-up
    chosen: It is taken as unused. Its string conducts with nothing to control it.
    because: Grounding is how a pin is marked unused.
    pins: A large current in that string, and FAULT high.
  priority:
    kind: assumption
    about: Which fault wins
    chosen: UVLO, then EN low, the LED short latch, thermal shutdown, OVP and overcurrent.
