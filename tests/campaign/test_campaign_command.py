import csv
import json
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin.cli.main import main

FEW = "a80604-boost -j1 --corner typ --phase running"
FEW += " --fault string_open-ch1 --fault leds_shorted-x1-ch1"


def twin(line):
    return CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_summary_leads_with_the_dangerous_and_the_undetected():
    done = twin(f"campaign {FEW} --fault pin_to_ground-ch1")
    assert done.exit_code == 0
    places = [done.stdout.index(word) for word in ("\nDangerous", "\nUndetected", "\nDetected")]
    assert places == sorted(places)
    assert "4 runs: 1 dangerous, 1 undetected, 1 detected, 1 healthy." in done.stdout
    assert "running at typ (1)" in done.stdout
    assert "always" not in done.stdout


@pytest.mark.parametrize(
    ("gate", "status"), [("undetected", 1), ("dangerous", 0), ("false-trip", 0)]
)
def test_only_a_gate_turns_findings_into_failure(gate, status):
    assert twin(f"campaign {FEW} --fail-on {gate}").exit_code == status


def test_csv_and_json_hold_the_same_rows():
    data = json.loads(twin(f"campaign {FEW} --json --csv rows.csv").stdout)
    rows = list(csv.DictReader(Path("rows.csv").read_text(encoding="ascii").splitlines()))
    assert (data["version"], data["summary"]["missed"]) == (1, 1)
    assert [list(each) for each in rows] == [list(each) for each in data["rows"]]
    assert float(rows[1]["latency"]) == data["rows"][1]["latency"]
    assert [each["detected"] for each in rows] == ["no", "yes", "no"]


def test_results_outlive_a_file_that_cannot_be_written(monkeypatch):
    # The path is good when it is checked, and is taken while the campaign runs.
    monkeypatch.setattr("twin.files.check_writable", lambda _: Path("taken").write_text(""))
    assert twin(f"campaign {FEW} --csv taken/rows.csv").exit_code == 2
    assert "resuming: 3 of 3 runs" in twin(f"campaign {FEW} --csv rows.csv").stderr


def test_a_users_text_stays_text():
    Path("b.yaml").write_text("board: '<b>[red]x'\nextends: a80604-boost\n")
    done = twin("campaign b.yaml -j1 --row none.running.typ --html page.html")
    assert done.stdout.startswith("<b>[red]x")
    assert "&lt;b&gt;[red]x" in Path("page.html").read_text(encoding="utf-8")
    assert "<b>" not in Path("page.html").read_text(encoding="utf-8")
