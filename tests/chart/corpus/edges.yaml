# An edge lasts one microstep, and is lost on a region that is not listening then.
pins: {A: {kind: logic}}
regions:
  r:
    states:
      a: {transitions: [{to: b, on: A.rises}]}
      b: {transitions: [{to: c, on: A.rises}]}
      c: {transitions: [{to: a, on: A.falls}]}
---
- {at: 1 ms, set: {A: 1}, moves: [1 ms r.b]}
- {at: 2 ms, set: {A: 1}}
- {at: 3 ms, set: {A: 0}}
- {at: 4 ms, set: {A: 1}, moves: [4 ms r.c]}
- {at: 5 ms, set: {A: 0}, moves: [5 ms r.a]}
