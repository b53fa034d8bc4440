# Regions choose from one view, so neither sees the other move first.
pins: {GO: {kind: logic}}
regions:
  left: {states: {idle: {transitions: [{to: done, if: GO and right.idle}]}, done: {}}}
  right: {states: {idle: {transitions: [{to: done, if: GO and left.idle}]}, done: {}}}
  late: {states: {idle: {transitions: [{to: done, if: left.done}]}, done: {}}}
---
- {at: 1 ms, set: {GO: 1}, moves: [1 ms left.done, 1 ms right.done, 1 ms late.done]}
