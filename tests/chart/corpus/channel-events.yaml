# An event raised on a channel reaches that channel, and the regions that have one copy.
channels: 2
senses: {HIT: {each: channel}}
regions:
  sender:
    each: channel
    states: {idle: {transitions: [{to: done, if: HIT, raise: hit}]}, done: {}}
  near:
    each: channel
    states:
      idle: {transitions: [{to: done, on: hit}]}
      done: {}
  shared: {states: {idle: {transitions: [{to: done, on: hit, raise: told}]}, done: {}}}
  everyone:
    each: channel
    states: {idle: {transitions: [{to: done, on: told}]}, done: {}}
---
- at: 1 ms
  set: {HIT: [0, 1]}
  moves: [1 ms sender2.done, 1 ms near2.done, 1 ms shared.done, 1 ms everyone1.done, 1 ms everyone2.done]
