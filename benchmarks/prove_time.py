"""`twin prove` on every built-in chip with all its channels: states, defects and CPU time."""

import sys
import time

from twin.chart import load_chart
from twin.library import builtin
from twin.prove import prove
from twin.writers.tables import markdown_table


def main() -> None:
    print(markdown_table(("chip", "channels", "states", "invariants", "defects", "CPU"), []))
    passed = True
    for name in builtin("chip"):
        start = time.process_time()
        proof = prove(load_chart(name))
        seconds = time.process_time() - start
        counts = f"{proof.states:.1e} | {len(proof.invariants)} | {len(proof.defects)}"
        print(f"| {proof.chip} | {proof.channels} | {counts} | {seconds:.1f} s |", flush=True)
        passed &= proof.passed
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
