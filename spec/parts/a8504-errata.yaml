# Where the A8504 datasheet contradicts itself, and what the chart makes of it.
version: 1
include: [a850x-errata]
errata:
  gain:
    kind: contradiction
    about: The ISET gain
    says:
      Electrical Characteristics; Design Example: 460.
      LED Current Setting: 480.
    chosen: 460.
    because: Two places agree.
    pins: 39.6 mA against 41.3 mA with RISET = 14.3 kΩ.
    reading: gain
  soft_start_limit:
    kind: contradiction
    about: The switch limit in soft start
    says:
      Electrical Characteristics: 1.2 A.
      On/off Control: 1 A.
    chosen: 1.2 A. The parameter I_SWSS gives the other.
    because: The prose has the A8500's figure and looks inherited.
    pins: The inrush current.
  soft_start_current:
    kind: contradiction
    about: The sink current in soft start
    says:
      Electrical Characteristics: 3 mA with RISET = 14.7 kΩ, which is 7.8 %.
      On/off Control: 1/16, which is 2.4 mA there.
    chosen: 7.8 % of the set current. The parameter I_LEDSS gives the other.
    because: The prose has the A8500's figure and looks inherited.
    pins: The LED current until soft start ends.
  switch_limit:
    kind: contradiction
    about: The typical switch limit
    says:
      Electrical Characteristics; Overcurrent Protection: 2 A.
      Design Example, step 6: 1.8 A.
    chosen: 2 A, and 1.6 A at the min corner.
    pins: The LED current in an overload.
  regulation_voltage:
    kind: contradiction
    about: The LED pin regulation voltage
    says:
      Electrical Characteristics; Functional Description: 0.8 V.
      Design Example, equation 3: 0.5 V.
    chosen: 0.8 V.
    pins: The example's highest VOUT is 28.0 V, not 27.7 V.
  figure_1_ovp:
    kind: contradiction
    about: The OVP level of Figure 1
    says:
      Figure 1: 45 V.
      Recommended Components Table: ROVP is 270 kΩ, which gives 43.2 V.
    chosen: The formula. The caption fits the A8500's sense current.
    pins: The peak of VOUT with a string open.
  sink_rating:
    kind: contradiction
    about: The most current for one sink
    says:
      Features and Benefits; Terminal List: 45 mA.
      High Output Current Operation: 40 mA.
      Figure 7: 25 mA.
    chosen: 45 mA, as a warning only.
  iset_range:
    kind: contradiction
    about: The smallest RISET
    says:
      Terminal List: 8.45 kΩ, which gives 146 µA.
      Electrical Characteristics: At most 100 µA, so 12.3 kΩ.
    chosen: The current follows the formula, with a warning above 100 µA.
    pins: Up to 67 mA in each sink.
  pwm_unused:
    kind: contradiction
    about: An unused PWM pin
    says:
      Terminal List: Ground it when unused.
      On/off Control: It is the only enable.
    chosen: Grounded means off.
    pins: The LEDs stay dark.
  example_slips:
    kind: contradiction
    about: The arithmetic of the design example
    says:
      Design Example, as printed: RISET is 14.2 kΩ, the ripple factor 0.05, the RMS current in COUT 0.48 A, and two currents are in mA.
      Design Example, from its own formulas: 14.145 kΩ, 0.005, 0.413 A, and amperes.
    chosen: The formulas.
