"""A backlight on a car's battery through a cold crank and a load dump.

Run with `python examples/simpy/cold_crank.py`. The profile is made up, in the manner of the usual
automotive supply tests.
"""

import simpy

from twin import Twin
from twin.adapters.simpy import TwinProcess

# What happens, the volts that it goes to, and the milliseconds that it takes and then holds.
PROFILE = [
    ("ignition on", 12.0, 1, 100),
    ("the starter engages", 3.2, 5, 15),
    ("cranking", 6.5, 50, 1000),
    ("the engine runs", 14.0, 100, 5000),
    ("load dump", 35.0, 5, 50),
    ("the surge decays", 14.0, 350, 60_000),
]


def log(env, text):
    print(f"{env.now:10.3f} ms  {text}")


def battery(env, board):
    for name, volts, ramp_ms, hold_ms in PROFILE:
        log(env, f"battery: {name}")
        board.set(VIN={"to": volts, "over": f"{ramp_ms} ms"})
        yield env.timeout(ramp_ms + hold_ms)
        readings = f"VOUT {board['VOUT']:.1f} V, ILED1 {board['ILED1'] * 1e3:.0f} mA"
        log(env, f"    at {volts} V: {readings}, die {board['TJ']:.0f} °C")


def watch(env, board, signal):
    while True:
        value = yield board.changed(signal)
        log(env, f"    {signal} -> {value}")


def main():
    env = simpy.Environment()
    board = TwinProcess(env, Twin("a80604-boost"), time_unit="1 ms")
    board.set(EN=1, PWM=1)
    for signal in ("state.power", "state.sequence", "state.overvoltage_stop", "FAULT"):
        env.process(watch(env, board, signal))
    env.run(env.process(battery(env, board)))
    print(f"{env.now / 1e3:.0f} s took {board.wakes} wake-ups")


if __name__ == "__main__":
    main()
