import os
import subprocess
import sys
from dataclasses import replace

import pytest

from twin.conformance import Bench, check
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.search import search
from twin.conformance.table.model import load_table

BOARD = "a8435-example"
SLOW_START = {"params": {"t_SS": "4 ms"}, "strict": True}
PRINT_RUNS = """
from twin.conformance import Bench
from twin.conformance.checking.dut import DeviceUnderTest
from twin.conformance.checking.search import search
search(DeviceUnderTest(Bench("a8435-example")), 14, 3, lambda run: print(ascii(run.experiment)))
"""


def runs_of(examples, seed, **options):
    dut, runs = DeviceUnderTest(Bench(BOARD, **options)), []
    search(dut, examples, seed, runs.append)
    return dut, runs


def test_a_seed_gives_the_same_runs_whatever_is_imported_and_leaves_no_folder(tmp_path):
    environment = os.environ | {"PYTHONHASHSEED": "5"}
    environment.pop("HYPOTHESIS_STORAGE_DIRECTORY", None)
    printed = subprocess.check_output(
        [sys.executable, "-c", PRINT_RUNS], cwd=tmp_path, env=environment, text=True
    ).splitlines()
    assert printed == [ascii(run.experiment) for run in runs_of(14, 3)[1]]
    assert len(set(printed)) == 14
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_the_random_runs_alone_reach_every_transition_and_show_bad_thresholds():
    dut, runs = runs_of(200, 0)
    assert all(run.verdict.passed for run in runs)
    assert {name for run in runs for name in run.transitions} == set(dut.chart.transitions)
    for params, showing in (({"T_TSDHYS": 26}, "'TJ': {'to'"), ({"V_IH": 2}, "1.61 V")):
        bad = DeviceUnderTest(Bench(BOARD, params=params))
        likely = (run.experiment for run in runs if showing in repr(run.experiment))
        assert any(bad.run(each).violations for each in likely)


def test_hypothesis_shrinks_a_failing_run():
    dut, runs = runs_of(10, 0, params=SLOW_START["params"])
    failed = max(
        (run.experiment for run in runs if run.verdict.violations), key=lambda e: len(e.stimuli)
    )
    short = failed.shrinker(failed, lambda each: not dut.run(each).passed)
    assert len(short.stimuli) < len(failed.stimuli)
    assert not dut.run(short).passed


@pytest.mark.slow
def test_a_checkpoint_changes_no_verdict():
    dut, runs = runs_of(12, 1, params=SLOW_START["params"])
    for run in runs:
        whole = run.experiment
        first_part = replace(whole, stimuli=whole.stimuli[:3])
        for experiment in (first_part, first_part, whole):
            resumed = dut.run(experiment)
        plain = dut.bench_for(whole).run(dut.device(whole.options), whole)
        assert resumed == plain
        assert resumed.recording == plain.recording


@pytest.mark.parametrize("options", [{}, SLOW_START])
def test_jobs_change_nothing(options, monkeypatch):
    monkeypatch.setattr("twin.conformance.checking.run._MIN_TRIALS_PER_WORKER", 1)
    table = load_table("a8435")
    table = table.model_copy(update={"trials": dict(list(table.trials.items())[:12])})
    one, two = (check(BOARD, table=table, examples=4, jobs=n, **options) for n in (1, 2))
    assert one.as_json() == two.as_json()
    assert bool(one.failures) == bool(options)
