"""What release 0.1.0 offered and saved still works. tools/record_release.py made the archive."""

import inspect
import json
import pickle
import pkgutil
import re
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner

from tools.record_release import LATER
from twin import Twin
from twin.chart import load_chart
from twin.cli.main import main
from twin.conformance import load_table

ARCHIVE = zipfile.ZipFile(Path(__file__).with_name("0.1.0.zip"))
INTERFACE = json.loads(Path(__file__).with_name("0.1.0-interface.json").read_text("utf-8"))


def stems(folder):
    found = (re.fullmatch(rf"{folder}/([^/]+)\.\w+", name) for name in ARCHIVE.namelist())
    return [match[1] for match in found if match]


def moments(board):
    return json.loads(ARCHIVE.read(f"snapshots/{board}.json"))


def assert_like(twin, recorded):
    """The physics may be refined from release to release, so analog values get 3 %."""
    watched = re.compile(r"(U\d\.)?(VOUT|FAULT|TJ|ILED\d|state\.(latch|power|string\d))")
    expected = {name: value for name, value in recorded.items() if watched.fullmatch(name)}
    assert len(expected) > 4
    for name, value in expected.items():
        near = value if isinstance(value, str) else pytest.approx(value, rel=0.03, abs=1e-3)
        assert twin[name] == near, name


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    ARCHIVE.extractall(folder)
    return folder


@pytest.mark.parametrize(("name", "arguments"), INTERFACE["names"].items())
def test_a_python_name_keeps_its_place_and_arguments(name, arguments):
    if name.startswith("twin.adapters.cocotb"):
        pytest.importorskip("cocotb")
    thing = pkgutil.resolve_name(name)
    if arguments:
        assert [p for p in inspect.signature(thing).parameters if p in arguments] == arguments


def test_exported_fmus_find_their_slave():
    pytest.importorskip("pythonfmu")
    assert inspect.isclass(pkgutil.resolve_name("twin.adapters.fmi.slave:TwinSlave"))


@pytest.mark.parametrize(("command", "flags"), INTERFACE["flags"].items())
def test_a_command_keeps_its_flags(command, flags):
    offered = re.findall(r"--?[a-z][a-z-]*", CliRunner().invoke(main, [command, "--help"]).output)
    assert set(flags) <= set(offered)


@pytest.mark.parametrize("board", stems("snapshots"))
def test_snapshots_restore_and_go_on_as_they_did(board):
    twin = Twin(board)
    for saved in moments(board).values():
        twin.restore(saved["snapshot"])
        assert_like(twin, saved["now"])
        twin.advance(LATER)
        assert_like(twin, saved["later"])


@pytest.mark.parametrize("board", stems("pickles"))
def test_a_pickled_twin_loads_with_its_trace_and_goes_on(board):
    twin, saved = pickle.loads(ARCHIVE.read(f"pickles/{board}.pickle")), moments(board)["dimming"]
    assert_like(twin, saved["now"])
    twin.advance(LATER)
    assert_like(twin, saved["later"])
    assert twin.trace.changes[0].time_ns == 0
    assert {len(row) for row in twin.trace.rows} == {len(twin.columns)}
    assert twin.trace.at("VOUT", 43_300_000) == moments(board)["lit"]["now"]["VOUT"]


@pytest.mark.parametrize(
    "folder", ["spec/chips", "spec/boards", "spec/scenarios", "properties", "examples/new_chip"]
)
def test_a_users_copies_of_the_released_files_are_valid(released, folder):
    files = [str(released / folder / f"{stem}.yaml") for stem in stems(folder)]
    result = CliRunner().invoke(main, ["lint", *files])
    assert files and result.exit_code == 0, result.output


@pytest.mark.parametrize("chip", stems("spec/chips"))
def test_a_chart_still_finds_the_built_in_fragments(tmp_path, chip):
    alone = tmp_path / "mine.yaml"
    alone.write_bytes(ARCHIVE.read(f"spec/chips/{chip}.yaml"))
    assert load_chart(alone).name == chip.upper()


@pytest.mark.parametrize("chip", stems("properties"))
def test_a_fault_table_still_finds_the_built_in_fragments(tmp_path, chip):
    alone = tmp_path / "mine.yaml"
    alone.write_bytes(ARCHIVE.read(f"properties/{chip}.yaml"))
    assert load_table(alone).faults
