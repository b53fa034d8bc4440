# A raised event is heard in the next microstep only, even if outputs change in between.
pins: {A: {kind: logic}}
outputs: {busy: {}}
regions:
  listener:
    states:
      a: {transitions: [{to: b, on: ping}]}
      b: {transitions: [{to: a, on: ping}]}
  sender:
    states:
      idle: {transitions: [{to: sent, if: A, raise: ping}]}
      sent: {outputs: {busy: true}}
---
- {at: 1 ms, set: {A: 1}, moves: [1 ms sender.sent, 1 ms listener.b], expect: [busy]}
