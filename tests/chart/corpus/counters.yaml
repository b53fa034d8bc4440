# A counter stops at its ends, or wraps. A region with one copy sets every channel's counter.
channels: 2
pins: {A: {kind: logic}}
counters:
  stops: {min: 1, max: 2}
  wraps: {initial: 1, max: 2, wraps: true}
  down: {max: 3, wraps: true}
  each: {max: 9, each: channel}
regions:
  r:
    states:
      only: {transitions: [{on: A.rises, do: [stops += 1, wraps += 1, down -= 1, each += channel]}]}
---
- {at: 1 ms, set: {A: 1}, moves: [1 ms r.only], expect: [stops == 2, wraps == 2, down == 3]}
- {at: 2 ms, set: {A: 0}}
- {at: 3 ms, set: {A: 1}, moves: [3 ms r.only], expect: [stops == 2, wraps == 0, "each[2] == 4"]}
