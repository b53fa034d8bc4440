"""Dim a backlight in FMPy with 5 ms steps, and open a string.

Run with `python examples/fmi/dimming_fmpy.py`.
"""

import tempfile
from pathlib import Path

import numpy as np
from fmpy import simulate_fmu

from twin.adapters.fmi import export_fmu

COLUMNS = [("time", float), ("PWM.duty", float), ("fault.string_open2", bool)]
# FMPy joins these rows with straight lines, so a step is two rows at one time.
INPUTS = [
    (0.00, 0.8, False),
    (0.03, 0.8, False),
    (0.03, 0.2, False),
    (0.05, 0.2, False),
    (0.05, 0.2, True),
    (0.07, 0.2, True),
]

with tempfile.TemporaryDirectory() as folder:
    fmu = Path(folder, "backlight.fmu")
    export_fmu("a80604-boost", fmu)  # as `twin fmu a80604-boost -o backlight.fmu` does
    result = simulate_fmu(
        str(fmu),
        stop_time=0.07,
        output_interval=0.005,
        start_values={"VIN": 12, "EN": True, "PWM.frequency": 1000, "RISET": 14.3e3},
        input=np.array(INPUTS, dtype=COLUMNS),
        output=["ILED1.mean", "ILED2.mean", "FAULT"],
    )

print("   time  ILED1.mean  ILED2.mean  FAULT")
for time, first, second, fault in result[["time", "ILED1.mean", "ILED2.mean", "FAULT"]]:
    print(f"{time * 1e3:4.0f} ms {first * 1e3:8.1f} mA {second * 1e3:8.1f} mA {fault:6d}")
