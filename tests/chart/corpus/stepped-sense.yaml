# `stepped` rounds a continuous quantity, so that an output may read it.
pins: {VIN: {kind: supply}}
senses: {TA: {unit: °C}}
outputs:
  rail: {unit: V, default: "stepped(VIN, 0.5 V)"}
  warmth: {unit: °C, default: "stepped(TA, 10 °C)"}
regions: {r: {states: {only: {}}}}
---
- {at: 1 ms, set: {VIN: 1.2, TA: -16}, expect: [rail == 1 V, warmth == -20 °C]}
- {at: 2 ms, set: {VIN: 1.3, TA: 14}, expect: [rail == 1.5 V, warmth == 10 °C]}
