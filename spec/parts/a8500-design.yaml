# The A8500's own design rules.
version: 1
include: [a850x-design]
design:
  inputs:
    ambient_rating: {default: 85 °C, about: "85 °C for range E, 105 °C for range G", source: Absolute Maximum Ratings}
  rules:
    ambient_range: {max: ambient_rating}
    iset_range: {min: 40 uA, max: 120 uA}
    sink_rating: {about: current in each sink, typical: true, value: I_LED, max: 25 mA, otherwise: join several pins for each string, source: "Terminal List, LEDx"}
