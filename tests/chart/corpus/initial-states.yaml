# Entering a state enters its initial child: the first, or the one named. Power-on runs entry.
pins: {GO: {kind: logic}}
counters: {n: {max: 99}}
regions:
  r:
    initial: start
    states:
      group:
        initial: chosen
        states:
          other: {}
          chosen: {states: {deep: {}, deeper: {}}}
      start:
        entry: [n = 7]
        states:
          waiting: {entry: [n += 1], transitions: [{to: group, if: GO}]}
---
- {at: 0 s, expect: [r.waiting, r.start, n == 8]}
- {at: 1 ms, set: {GO: 1}, moves: [1 ms r.deep], expect: [r.group and r.chosen]}
