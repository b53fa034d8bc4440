# The rules for the source that feeds a board, through RSUPPLY and up to ISUPPLY.
# A file that includes this gives the design's `input_current`.
version: 1
design:
  figures:
    Supply:
      V_supplied: {is: supply_min, when: source_resistance > 0, about: lowest supply at the board, assumed: the source less the drop in RSUPPLY}
  rules:
    source_sag:
      about: drop in the source's resistance
      when: source_resistance > 0
      value: source_resistance * source_current
      max: source_min / 2
      otherwise: "from {source_min} the source cannot give this power, and collapses; lower RSUPPLY or the load"
      assumed: a source gives the most power at half its voltage
    source_current_limit:
      about: the source's limit above the input current
      when: source_limited
      value: source_limit
      min: source_current
      otherwise: "from {source_min} the source limits, and its voltage collapses; raise ISUPPLY"
      assumed: a converter draws more as its supply falls
