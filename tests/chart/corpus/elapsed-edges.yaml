# since() counts from an edge, or from time 0 before the first. It is 0 in the edge's own microstep.
channels: 2
pins: {A: {kind: logic}}
senses: {V: {unit: V, each: channel}}
counters:
  high: {unit: s}
  percent: {max: 100}
comparators:
  stale: {each: channel, sets: over and since(over.rises) >= 4 us}
  over: {each: channel, sets: V > 1 V}
regions:
  r:
    states:
      boot: {transitions: [{to: awake, if: since(A.falls) >= 1 us}]}
      awake:
        transitions:
          - {to: asleep, if: not A and since(A.falls) >= 1 ms}
          - {on: A.falls, do: high = since(A.rises)}
          - {on: A.rises, if: high / since(A.falls) > 0.1, do: percent = 100 * high / (high + since(A.falls))}
      asleep: {transitions: [{to: late, if: "stale[2] and since(over[2].rises) > since(over[1].rises) / 2"}]}
      late: {}
---
- {at: 10 us, set: {A: 1}, moves: [1 µs r.awake]}
- {at: 2010 us, set: {A: 0}, moves: [2.01 ms r.awake], expect: [high == 2 ms]}
- {at: 2510 us, set: {A: 1}, moves: [2.51 ms r.awake], expect: [percent == 80]}
- {at: 3 ms, set: {A: 0, V: [2, 0]}, moves: [3 ms r.awake]}
- {at: 3.003999 ms, expect: [not any(stale)]}
- {at: 3.004 ms, expect: ["stale[1] and not stale[2]"]}
- {at: 5 ms, set: {V: [2, 2]}, moves: [4 ms r.asleep]}
- {at: 9 ms, moves: [7.000001 ms r.late]}
