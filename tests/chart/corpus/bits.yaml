# A counter with `bits` is a register: what is shifted past its top is lost.
pins: {CLK: {kind: logic}, D: {kind: logic}}
params: {KEY: 0b1101}
counters:
  shift: {bits: 4, initial: 0x6}
  wide: {bits: 48, initial: 0x800000000001}
  parity: {bits: 1}
  field: {max: 0xFF}
  signed: {min: -8, max: 7, initial: -5}
regions:
  r:
    states:
      locked:
        transitions:
          - {to: opened, if: "shift == KEY and bit(shift, 3) and not bit(shift, 1)"}
          - on: CLK.rises
            do: [shift = shift << 1 | D, "parity = xor(parity, D)", wide <<= 1, wide |= D, signed >>= 1]
      opened:
        entry: ["field = bits(shift, 3, 2) << 4 | shift & 0x7", field &= -2]
---
- {at: 1 ms, set: {CLK: 1, D: 1}, moves: [1 ms r.locked, 1 ms r.opened]}
- {at: 2 ms, expect: [shift == 13, parity == 1, wide == 3, field == 0x34, signed == -3]}
- {at: 3 ms, expect: ["bits(shift, 2, 3) == 3", shift >> 99 == 0, shift << -1 == 13, (shift + 0.9) & 1 == 1]}
