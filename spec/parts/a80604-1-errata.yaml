# What the one-out-all-out variant adds to the A80604's errata, and takes from them.
version: 1
errata:
  partial_short_flag: null
  open_string_retry: null
  retried_string: null
  short_without_pulses: null
  partial_short_all_out:
    kind: contradiction
    about: What a partial short does
    says:
      Figure 39: One string goes out and FAULT stays high.
      LED String Partial-Short Detect and Table 6: All go out, and FAULT latches low.
    chosen: All go out, latched.
    because: Two places agree, and it is the variant's purpose.
    pins: FAULT and every LED current.
  external_fault_delay:
    kind: contradiction
    about: How soon an external FAULT acts
    says:
      Table 6: At once.
      Electrical Characteristics and FAULT Status: After 8 switching cycles.
    chosen: After 8 cycles.
    pins: A shorter pulse is ignored; 8 cycles are 3.8 µs at 2.1 MHz.
  own_pull_down:
    kind: assumption
    about: The chip's own pull on the FAULT line
    chosen: It is not taken for an external fault.
    because: Otherwise an auto-restart fault would hold itself, and two chips would hold each other.
  external_fault_recovery:
    kind: assumption
    about: Recovery when the FAULT line is released
    chosen: Through soft start.
    pins: The delay until the LEDs light.
