# Between its two conditions a comparator keeps its value. If both hold, `sets` wins.
senses: {T: {unit: °C}}
comparators:
  hot: {sets: T > 170 °C, clears: T < 150 °C}
  overlapping: {sets: T > 100 °C, clears: T < 200 °C}
regions: {r: {states: {only: {}}}}
---
- {at: 1 ms, set: {T: 170}, expect: [not hot, overlapping]}
- {at: 2 ms, set: {T: 171}, expect: [hot, overlapping]}
- {at: 3 ms, set: {T: 150}, expect: [hot]}
- {at: 4 ms, set: {T: 149}, expect: [not hot]}
- {at: 5 ms, set: {T: 99}, expect: [not overlapping]}
