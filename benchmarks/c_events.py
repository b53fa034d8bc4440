"""Chart events a second: the generated C against the Python Runner, in one run.

An event is a change of pins or a deadline, and all the microsteps until the chart has settled. Both
take the same events, hear of every transition, and must count as many. The C is built with -O2.
"""

import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from twin import Twin
from twin.adapters.c import export_c
from twin.chart import Runner

BOARDS = {"a80604-boost": "PWM", "a8507-example": "PWM", "a8504-example": "PWM"}
BOARDS |= {"a8500-example": "EN", "a8435-example": "EN1"}
HALF_PERIOD_NS, LIT_NS, EDGES, ROUNDS, C_REPEATS = 50_000, 25_000_000, 4000, 7, 50

HOST = """
#include <stdio.h>
#include <time.h>
#include "ic.h"

static long events, transitions;
static void count(void *context, const twin_transition *taken) { transitions++; }

static void event(ic_chip *chip, int64_t now)
{
    while (ic_step(chip, now) == TWIN_OUTPUTS_CHANGED) continue;
    events++;
}

static void run_to(ic_chip *chip, int64_t end)
{
    for (int64_t due; (due = ic_next_deadline(chip)) <= end;) event(chip, due);
}

int main(void)
{
    ic_chip lit, chip;
    ic_settings settings = ic_default_settings();
    ic_init(&lit, &settings);
    lit.listener = count;
    %(inputs)s
    run_to(&lit, %(lit)d);
    clock_t start = clock();
    for (int repeat = 0; repeat < %(repeats)d; repeat++) {
        chip = lit;
        events = transitions = 0;
        for (int64_t edge = 0; edge < %(edges)d; edge++) {
            run_to(&chip, %(lit)d + edge * %(half)d);
            chip.in.%(pin)s = twin_level(edge %% 2);
            event(&chip, %(lit)d + edge * %(half)d);
        }
    }
    double seconds = (clock() - start) / (double)CLOCKS_PER_SEC / %(repeats)d;
    printf("%%ld %%ld %%g", events, transitions, seconds);
}
"""

Run = Callable[[], tuple[int, int, float]]
"""Gives the events, the transitions, and the seconds of CPU."""


def lit_twin(board: str) -> Twin:
    """Both engines run with its pins and senses, held."""
    twin = Twin(board)
    twin.set(twin.board.nominal)
    twin.advance_to_ns(LIT_NS)
    return twin


def in_python(twin: Twin, pin: str) -> Run:
    own, senses = twin.runners[""], twin.senses

    def run() -> tuple[int, int, float]:
        runner = Runner(own.chart, parts=own.parts, sense_slots=own.sense_slots)
        runner.pins[:], slot, counts = own.pins, runner.pin_slots[pin], [0, 0]

        def event(now: int) -> None:
            while runner.step(now, senses):
                pass
            counts[0] += 1
            counts[1] += len(runner.changes)
            runner.changes.clear()

        def run_to(end: int) -> None:
            while (due := runner.next_deadline()) is not None and due <= end:
                event(due)

        event(0)
        run_to(LIT_NS)
        counts[:], start = (0, 0), time.process_time()
        for edge in range(EDGES):
            run_to(LIT_NS + edge * HALF_PERIOD_NS)
            runner.pins[slot] = bool(edge % 2)
            event(LIT_NS + edge * HALF_PERIOD_NS)
        return counts[0], counts[1], time.process_time() - start

    return run


def in_c(twin: Twin, pin: str, folder: Path) -> Run:
    runner, chart = twin.runners[""], twin.board.chart
    inputs = [f"{n} = twin_level(1)" for n in twin.board.nominal if chart.pins[n].kind == "logic"]
    for name, slot in runner.sense_slots.items():
        if name in chart.senses and chart.senses[name].per_channel:
            inputs += [f"{name}[{n}] = {twin.senses[slot + n]!r}" for n in range(chart.channels)]
        else:
            inputs.append(f"{name} = {twin.senses[slot]!r}")
    export_c(twin.board, folder, prefix="ic")
    sizes = {"lit": LIT_NS, "half": HALF_PERIOD_NS, "edges": EDGES, "repeats": C_REPEATS}
    given = "".join(f"lit.in.{each};" for each in inputs) + "event(&lit, 0);"
    (folder / "main.c").write_text(HOST % {"inputs": given, "pin": pin, **sizes})
    subprocess.run(["cc", "-std=c99", "-O2", "main.c", "ic.c", "-lm", "-o", "host"], cwd=folder)

    def run() -> tuple[int, int, float]:
        events, transitions, seconds = subprocess.check_output([folder / "host"]).split()
        return int(events), int(transitions), float(seconds)

    return run


def main() -> None:
    print(f"{'events a second':16} {'Python':>9} {'C':>12}  ratio")
    for board, pin in BOARDS.items():
        with tempfile.TemporaryDirectory() as folder:
            twin = lit_twin(board)
            engines = in_python(twin, pin), in_c(twin, pin, Path(folder))
            # They take turns, so that a busy machine slows both alike.
            rounds = [[run() for run in engines] for _ in range(ROUNDS)]
        ((events, transitions),) = {result[:2] for each in rounds for result in each}
        assert transitions >= EDGES, "the pin's edges must move the chart"
        python, c = (events / min(each[n][2] for each in rounds) for n in range(2))
        print(f"{board:16} {python:9,.0f} {c:12,.0f} {c / python:6.0f}")


if __name__ == "__main__":
    main()
