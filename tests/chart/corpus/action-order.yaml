# Exits from the inside out, then `do`, then entries from the outside in. A shared parent stays.
pins: {GO: {kind: logic}}
counters: {log: {max: 99999999}}
regions:
  r:
    states:
      top:
        exit: [log = 9]
        states:
          a:
            exit: [log = log * 10 + 2]
            states:
              a1:
                exit: [log = log * 10 + 1]
                transitions: [{to: b1, if: GO, do: [log = log * 10 + 3]}]
          b:
            entry: [log = log * 10 + 4]
            states:
              b0: {entry: [log = 0]}
              b1: {entry: [log = log * 10 + 5]}
---
- {at: 1 ms, set: {GO: 1}, moves: [1 ms r.b1], expect: [log == 12345]}
