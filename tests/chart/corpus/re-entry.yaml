# A transition to its own state, or into it, leaves and enters it again. An internal one does not.
pins: {SELF: {kind: logic}, CHILD: {kind: logic}, STAY: {kind: logic}}
counters: {entries: {max: 9}, pokes: {max: 9}}
regions:
  r:
    states:
      watchdog:
        entry: [entries += 1]
        transitions:
          - {to: watchdog, on: SELF.rises}
          - {to: second, on: CHILD.rises}
          - {on: STAY.rises, do: [pokes += 1]}
          - {to: bitten, after: 10 ms}
        states: {first: {}, second: {}}
      bitten: {}
---
- {at: 5 ms, set: {SELF: 1}, moves: [5 ms r.first], expect: [entries == 2]}
- {at: 12 ms, set: {CHILD: 1}, moves: [12 ms r.second], expect: [entries == 3]}
- {at: 20 ms, set: {STAY: 1}, moves: [20 ms r.second], expect: [entries == 3, pokes == 1]}
- {at: 40 ms, moves: [22 ms r.bitten]}
