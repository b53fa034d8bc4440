# time_in() counts from a state's entry and is 0 outside it. A comparison changes to the nanosecond.
channels: 2
pins: {A: {kind: logic}}
counters:
  stay: {unit: s}
  seen: {unit: s}
comparators:
  long: {each: channel, sets: time_in(each.busy) * 1 MHz >= 3 * channel}
outputs:
  blanked: {default: r.outer and time_in(r.outer) < 2 us}
regions:
  r:
    states:
      idle: {transitions: [{to: outer, if: A}]}
      outer:
        exit: [stay = time_in(r.outer)]
        transitions: [{to: outer, on: A.rises}]
        states:
          a: {transitions: [{to: b, if: time_in(r.a) >= 7 * 0.1 us}]}
          b: {transitions: [{to: c, if: time_in(r.outer) > 5 us}]}
          c: {transitions: [{to: d, if: time_in(r.outer) <= 2 * time_in(r.c)}]}
          d: {}
  each:
    each: channel
    states:
      idle: {transitions: [{to: busy, if: r.d}]}
      busy: {transitions: [{to: done, if: long}]}
      done: {}
  later: # it reads the time from before the microstep, though r has started it again
    states:
      only: {transitions: [{on: A.rises, do: seen = time_in(r.outer)}]}
---
- {at: 1 ms, set: {A: 1}, moves: [1 ms r.a, 1 ms later.only], expect: [blanked, seen == 0]}
- {at: 1.001999 ms, moves: [1.0007 ms r.b], expect: [blanked]}
- {at: 1.002 ms, set: {A: 0}, expect: [not blanked]}
- at: 2 ms
  moves:
    - 1.005001 ms r.c
    - 1.010002 ms r.d
    - 1.010002 ms each1.busy
    - 1.010002 ms each2.busy
    - 1.013002 ms each1.done
    - 1.016002 ms each2.done
  expect: [not any(long)]
- at: 3600 s
  set: {A: 1}
  moves: [3600 s r.a, 3600 s later.only]
  expect: [stay == 3599.999 s, seen == stay]
- {at: 3600.000001 s, moves: [3600.0000007 s r.b]}
