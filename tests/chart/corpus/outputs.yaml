# The innermost state's value stands; regions combine; the default is for when none speaks.
channels: 2
pins: {A: {kind: logic}, B: {kind: logic}}
outputs:
  level: {unit: V, default: 9 V}
  run: {default: false, combine: all}
  alarm: {default: true, combine: any}
  limit: {unit: A, default: 1 A, combine: max}
  lit: {each: channel, combine: all}
  echo: {unit: V, default: 2 * level}
regions:
  main:
    states:
      idle: {transitions: [{to: active, if: A}]}
      active:
        outputs: {level: 1 V, run: true, alarm: false, limit: 0.2 A, lit: true}
        states:
          plain: {transitions: [{to: special, if: B}]}
          special: {outputs: {level: 2 V}}
  veto:
    each: channel
    states:
      quiet: {transitions: [{to: loud, if: B and channel == 2}]}
      loud: {outputs: {run: false, alarm: true, limit: 0.3 A, lit: false}}
---
- {at: 0 s, expect: [level == 9 V, not run, alarm, limit == 1 A, not any(lit), echo == 18 V]}
- at: 1 ms
  set: {A: 1}
  moves: [1 ms main.plain]
  expect: [level == 1 V, run, not alarm, limit == 0.2 A, all(lit), echo == 2 V]
- at: 2 ms
  set: {B: 1}
  moves: [2 ms main.special, 2 ms veto2.loud]
  expect: [level == 2 V, not run, alarm, limit == 0.3 A, "lit[1] and not lit[2]"]
