# Each channel has its own copy, timers included, and any/all/count look across them.
channels: 3
senses: {V: {unit: V, each: channel}}
comparators: {high: {each: channel, sets: V > 1 V}}
regions:
  lane:
    each: channel
    states:
      low: {transitions: [{to: rising, on: high.rises}]}
      rising: {transitions: [{to: up, after: channel * 1 ms}]}
      up: {}
  vote:
    states:
      none: {transitions: [{to: some, on: high.rises}]}
      some: {transitions: [{to: most, if: count(lane.up) >= 2}]}
      most: {}
---
- {at: 1 ms, set: {V: [0, 0, 2]}, moves: [1 ms lane3.rising, 1 ms vote.some]}
- {at: 2 ms, set: {V: [3, 0, 2]}, moves: [2 ms lane1.rising], expect: [any(high), not all(high)]}
- at: 9 ms
  moves: [3 ms lane1.up, 4 ms lane3.up, 4 ms vote.most]
  expect: ["lane[2].low", "V[1] == 3 V", sum(V) == 5 V, min(V) == 0, max(V) == 3 V]
