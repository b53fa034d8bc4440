"""A long job says how it is going, refuses the absurd, and leaves nothing behind."""

import os
import signal
import subprocess
import sys
import threading
from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from hypothesis import given, settings, strategies

from twin.cli import progress
from twin.cli.main import main
from twin.conformance.devices.process_tree import for_cmd


def dimming(folder, seconds, rate="frequency: 5 kHz"):
    path = folder / "long.yaml"
    path.write_text(
        f"board: a80604-boost\nduration: {seconds} s\nsteps:\n"
        f"  - {{at: 0 s, set: {{VIN: 12 V, EN: 1, PWM: {{{rate}, duty: 50 %}}}}}}\n"
    )
    return str(path)


def test_a_billion_edges_are_refused_with_a_trace_and_run_without(tmp_path):
    scenario, csv = dimming(tmp_path, 100_000), tmp_path / "out.csv"
    refused = CliRunner().invoke(main, ["run", scenario, "--csv", str(csv)])
    assert refused.exit_code == 2
    assert "--max-edges 1000000000" in refused.stderr
    assert not csv.exists()
    assert "499,999,9" in CliRunner().invoke(main, ["run", scenario]).stdout


def test_a_clock_that_cannot_be_skipped_is_told_a_period_that_can(tmp_path, monkeypatch):
    def run(rate, seconds):
        return CliRunner().invoke(main, ["run", dimming(tmp_path, seconds, rate)])

    monkeypatch.setattr("twin.sim.scenarios.workload._SLOW_EDGES", 20)
    assert "With `period: 2.04 ms`" in run("frequency: 490.196 Hz", 0.03).stderr
    assert "period" not in run("period: 85.33333333 us", 0.003).stderr
    hour = run("period: 2.04 ms", 3600)
    assert (hour.exit_code, hour.stderr) == (0, "")
    assert "1,764,7" in hour.stdout


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process with no signal")
def test_a_piped_run_shows_progress_and_leaves_no_file_when_terminated(tmp_path):
    arguments = ["run", dimming(tmp_path, 100_000), "--csv", "out.csv", "--max-edges", "1000000000"]
    code = "from twin.cli import main, progress; progress._QUIET_SECONDS = 0.1; main.main()"
    command = [sys.executable, "-c", code, *arguments]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as run:
        line = run.stderr.readline()
        was_writing = any(tmp_path.glob(".*.tmp"))
        run.terminate()
    assert line.startswith("simulated 0.0%, ")
    assert line.endswith(" left\n")
    assert was_writing
    assert run.returncode == 128 + signal.SIGTERM
    assert [path.name for path in tmp_path.iterdir()] == ["long.yaml"]


def test_an_interrupted_dump_is_dropped_without_being_closed(tmp_path, monkeypatch):
    def interrupt(self):
        raise KeyboardInterrupt

    monkeypatch.setattr("twin.sim.scenarios.running.ScenarioRun.finish", interrupt)
    monkeypatch.setattr("twin.sim.outputs.vcd_file.VcdStream.close", None)
    result = CliRunner().invoke(main, ["run", dimming(tmp_path, 1), "--vcd", str(tmp_path / "a")])
    assert result.exit_code == 130
    assert [path.name for path in tmp_path.iterdir()] == ["long.yaml"]


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("netlist {} --from 50us --to 60us", "simulated "),
        ("diagram A80604 --region power --path {}", "simulated "),
        ("prove A8435 --channels 1", "searching: "),
    ],
)
def test_other_commands_show_progress_when_piped(tmp_path, monkeypatch, line, shown):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    arguments = [word.format(dimming(tmp_path, 1e-4)) for word in line.split()]
    assert shown in CliRunner().invoke(main, arguments).stderr


def test_a_job_that_makes_no_calls_still_shows_its_time(monkeypatch):
    shown = threading.Event()
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_TICK_SECONDS", 0.001)
    monkeypatch.setattr(
        "click.echo", lambda line, **_: line.startswith("drawing, ") and shown.set()
    )
    with progress.elapsed_status("drawing"):
        assert shown.wait(10)


def test_a_path_counts_the_periods_that_were_skipped(tmp_path):
    arguments = ["diagram", "A80604", "--region", "dimming", "--path", dimming(tmp_path, 100_000)]
    assert "500,000,000×" in CliRunner().invoke(main, arguments).stdout


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process with no signal")
def test_termination_inside_hypothesis_is_no_failed_example(monkeypatch):
    @settings(database=None, max_examples=1)
    @given(strategies.none())
    def search(_):
        calls.append(None)
        signal.raise_signal(signal.SIGTERM)

    calls = []
    monkeypatch.setattr("twin.cli.check.command.callback", lambda **_: search())
    result = CliRunner().invoke(main, ["check", "a8435-example"])
    assert (result.exit_code, result.output, len(calls)) == (128 + signal.SIGTERM, "", 1)


def test_a_program_s_path_is_written_as_cmd_wants_it():
    assert for_cmd("./my-model /fast a/b") == ".\\my-model /fast a/b"
    assert for_cmd('"my tools/model" a/b') == '"my tools\\model" a/b'


def test_an_estimate_follows_the_recent_pace(monkeypatch, capsys):
    now = [0.0]
    monkeypatch.setattr(progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: now[0]))
    with progress.share_status("simulated") as show:
        for now[0], done in ((3, 80), (6, 81), (9, 82)):
            show(done, 100)
    assert capsys.readouterr().err.splitlines()[-1] == "simulated 82.0%, 0:00:54 left"
