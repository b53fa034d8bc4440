# An open-drain pin reads as its line: low while either side pulls. The chip's own pull makes edges.
pins: {SDA: {kind: logic, pulled_low_by: ack}}
counters: {falls: {max: 9}}
outputs: {ack: {}}
regions:
  r:
    states:
      idle: {transitions: [{to: pulling, if: SDA and falls == 1 and since(SDA.rises) >= 2 us}]}
      pulling: {outputs: {ack: true}, transitions: [{to: waiting, after: 10 us}]}
      waiting: {transitions: [{to: idle, on: SDA.rises}]}
  count:
    states:
      only: {transitions: [{on: SDA.falls, do: falls += 1}]}
---
- {at: 1 us, set: {SDA: 1}, expect: [SDA]}
- {at: 10 us, set: {SDA: 0}, moves: [10 µs count.only]}
- {at: 20 us, set: {SDA: 1}}
- {at: 25 us, moves: [22 µs r.pulling, 22 µs count.only], expect: [not SDA, not SDA_LINE, falls == 2]}
- {at: 30 us, set: {SDA: 0}}
- {at: 40 us, moves: [32 µs r.waiting], expect: [not SDA]}
- {at: 41 us, set: {SDA: 1}, moves: [41 µs r.idle], expect: [SDA, falls == 2]}
