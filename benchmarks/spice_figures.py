"""The twin's side of the comparison with the netlists in benchmarks/spice.

Each function sets a twin up like one netlist and gives figures under that netlist's names.
The netlists count conduction losses only, so the twin's other losses are turned off.
"""

from itertools import pairwise

from twin import Twin

# No input switch, switching loss or chip supply; the netlists' guess at the minimum off-time.
A80604_PARTS = {"RSC": 0, "RADJ": 0, "TSW": 0, "RPEB": "open"}
A80604_PARAMS = {"I_OP": 0, "I_Q": 0, "t_SW_OFF": "70 ns"}

FACTOR_OF_2 = None
# The figure, its unit, and its relative tolerance. Times that depend on the netlists'
# guessed COMP gain and offset need only agree within a factor of 2.
STEADY = {
    "vout_ss": ("VOUT", "V", 0.02),
    "iled_ss": ("LED current", "A", 0.02),
    "iin_ss": ("input current", "A", 0.02),
    "eff_boost": ("efficiency", "", 0.02),
    "il_peak": ("peak inductor current", "A", 0.02),
}
OPEN_STRING = {
    "vout_peak": ("open string: peak VOUT", "V", 0.02),
    "t_ovp": ("opening to OVP", "s", FACTOR_OF_2),
}
FIGURES = {
    "a8504-example": {
        **STEADY,
        "vout_soft": ("soft start: VOUT at its end", "V", 0.02),
        "t_soft": ("soft start: duration", "s", FACTOR_OF_2),
        **OPEN_STRING,
        "t_fall": ("OVP to within 2 %, first entry", "s", FACTOR_OF_2),
        "t_settle": ("OVP to within 2 %, last entry", "s", FACTOR_OF_2),
    },
    "a80604-boost": {
        **STEADY,
        "iled_dim": ("dimming: mean LED current", "A", 0.02),
        "iin_dim": ("dimming: mean input current", "A", 0.02),
        "vout_dim": ("dimming: mean VOUT", "V", 0.02),
        **OPEN_STRING,
        "t_fall": ("OVP to within 2 %, first entry", "s", 0.25),
    },
    "a80604-boost-6v": STEADY,
    # In current limit the inductor current is subharmonic, which an average cannot follow.
    "a80604-boost-ilim": {
        **STEADY,
        "iled_ss": ("LED current", "A", 0.10),
        "iin_ss": ("input current", "A", 0.10),
    },
}


def agrees(ours, theirs, tolerance):
    if tolerance is FACTOR_OF_2:
        return 0.5 <= ours / theirs <= 2
    return abs(ours / theirs - 1) <= tolerance


def twin_figures(netlist):
    if netlist == "a8504-example":
        return _a8504()
    if netlist == "a80604-boost-6v":
        return _steady(_a80604(6), "VIN")
    if netlist == "a80604-boost-ilim":
        return _steady(_a80604(4.5, RCS="100m"), "VIN")
    twin = _a80604(12)
    return _steady(twin, "VIN") | _dimming(twin) | _open_string(twin)


def _a80604(volts, **parts):
    twin = Twin("a80604-boost", parts=A80604_PARTS | parts, params=A80604_PARAMS, record=True)
    twin.set(VIN=volts, EN=1, PWM=1)
    twin.advance("30 ms")
    return twin


def _a8504():
    twin = Twin("a8504-example", parts={"TSW": 0, "RL": 0}, record=True)
    twin.set(VIN=5, VBAT=12)
    twin.advance("1 ms")
    twin.set(PWM=1)
    twin.advance("5 ms")
    end = _entered(twin, "sequence", "normal", 0)
    soft = {"t_soft": end / 1e9 - 1e-3, "vout_soft": twin.trace.at("VOUT", end)}
    return soft | _steady(twin, "VBAT") | _open_string(twin)


def _steady(twin, supply):
    load = sum(twin[name] for name in twin.ports if name.startswith("ILED"))
    return {
        "vout_ss": twin["VOUT"],
        "iled_ss": twin["ILED1"],
        "iin_ss": twin["IIN"],
        "eff_boost": twin["VOUT"] * load / (twin[supply] * twin["IIN"]),
        "il_peak": twin["ISWITCH"],
    }


def _dimming(twin):
    twin.set(PWM={"frequency": "1 kHz", "duty": "50 %"})
    twin.advance("2 ms")
    start = twin.now_ns
    twin.advance("1 ms")
    twin.set(PWM=1)
    names = {"iled_dim": "ILED1", "iin_dim": "IIN", "vout_dim": "VOUT"}
    figures = {figure: _mean(twin, name, start) for figure, name in names.items()}
    twin.advance("1 ms")
    return figures


def _open_string(twin):
    opened, near = twin.now_ns, twin["VOUT"]
    twin.inject("string_open", channel=2)
    twin.advance("5 ms")
    tripped = _entered(twin, "overvoltage_stop", "paused", opened)
    points = _points(twin, "VOUT", tripped)
    entries = [
        t0 + (t1 - t0) * (edge - v0) / (v1 - v0)
        for (t0, v0), (t1, v1) in pairwise(points)
        for edge, sign in ((1.02 * near, 1), (0.98 * near, -1))
        if sign * v0 > sign * edge >= sign * v1
    ]
    return {
        "vout_peak": max(volts for _, volts in points),
        "t_ovp": (tripped - opened) / 1e9,
        "t_fall": (entries[0] - tripped) / 1e9,
        "t_settle": (entries[-1] - tripped) / 1e9,
    }


def _entered(twin, region, state, since):
    changes = (each for each in twin.trace.changes if each.time_ns >= since)
    return next(each.time_ns for each in changes if (each.region, each.target) == (region, state))


def _points(twin, name, since):
    trace = twin.trace
    return [
        point for point in zip(trace.times, trace.column(name), strict=True) if point[0] >= since
    ]


def _mean(twin, name, since):
    area = sum((b[0] - a[0]) * (a[1] + b[1]) / 2 for a, b in pairwise(_points(twin, name, since)))
    return area / (twin.now_ns - since)
