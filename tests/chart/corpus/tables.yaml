# A table steps at its keys, or draws lines between them, and is level beyond its ends.
pins: {X: {kind: voltage}, S1: {kind: logic}, S2: {kind: logic}}
tables:
  stairs: {rows: {2 V: 20 mA, 1 V: 10 mA}}
  slope: {rows: {1 V: 0, 3 V: 4 A}, interpolate: true}
  code: {rows: {0: 5, 1: 6, 2: 7, 3: 8}}
regions: {r: {states: {only: {}}}}
---
- {at: 1 ms, set: {X: 0}, expect: [stairs(X) == 10 mA, slope(X) == 0]}
- {at: 2 ms, set: {X: 1.5}, expect: [stairs(X) == 10 mA, slope(X) == 1 A]}
- {at: 3 ms, set: {X: 2}, expect: [stairs(X) == 20 mA, slope(X) == 2 A]}
- {at: 4 ms, set: {X: 7, S2: 1}, expect: [slope(X) == 4 A, code(S1 + 2 * S2) == 7]}
