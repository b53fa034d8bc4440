# yaml-language-server: $schema=../schemas/chart.json
version: 1
invariants:
  one_out_continues: null
  one_out_all_out:
    when: any(string.open or string.short)
    holds: flag and not BOOST and not any(sink_on)
    source: "Table 6, LEDx Pin Open and LED String Partial Short Detection (One-Out-All-Out)"
  fault_pulled_low_stops_the_light:
    when: external_fault
    holds: not BOOST and not any(sink_on)
    source: "Table 6, FAULT pin pulled Low Externally"
