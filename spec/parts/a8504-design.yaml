# The A8504's own design rules.
version: 1
include: [a850x-design]
design:
  rules:
    iset_range: {min: 40 uA, max: 100 uA}
    sink_rating: {about: current in each sink, typical: true, value: I_LED, max: 45 mA, otherwise: join several pins for each string, source: "Terminal List, LEDx"}
