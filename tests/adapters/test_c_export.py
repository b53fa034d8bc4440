"""`twin c`, as a user meets it. tests/chart/c compares the generated code with the Runner."""

import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin import Twin
from twin.cli.main import main

pytestmark = pytest.mark.needs(program="cc")
EXAMPLES = Path(__file__).parents[2] / "examples"
STRICT = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"]


def twin_c(*arguments):
    return CliRunner().invoke(main, ["c", *map(str, arguments)], catch_exceptions=False)


def run(*command, cwd=None):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def run_example(folder):
    run("cc", *STRICT, *folder.glob("*.c"), "-lm", "-o", folder / "example")
    return run(folder / "example")


@pytest.mark.parametrize(
    "board", ["a80604-1-pair", "a8507-example", "a8504-example", "a8500-example", "a8435-example"]
)
def test_the_example_lights_the_strings_as_the_twin_does(board, tmp_path):
    assert twin_c(board, "-o", tmp_path, "--corner", "max").exit_code == 0
    outputs = dict(
        line.split()[::2] for line in run_example(tmp_path).split(":\n")[-1].splitlines()
    )
    twin = Twin(board, corner="max")
    twin.set(twin.board.nominal)
    twin.advance("40 ms")
    assert (outputs["sink_on1"], outputs.get("flag", "0")) == ("1", "0")
    lit = twin["U1.ILED1" if "pair" in board else "ILED1"]
    assert float(outputs["sink_current"]) == pytest.approx(lit, rel=0.01)


@pytest.mark.needs(program="nm")
@pytest.mark.needs(program="c++")
def test_the_chip_needs_only_libm_has_no_global_state_and_suits_cpp(tmp_path):
    twin_c("a80604-boost", "-o", tmp_path, "--prefix", "backlight")
    run("cc", *STRICT, "-fno-stack-protector", "-c", "backlight.c", cwd=tmp_path)
    symbols = [line.split()[-2:] for line in run("nm", tmp_path / "backlight.o").splitlines()]
    allowed = {"ceil", "floor", "fmod", "llrint", "pow", "sqrt", "log", "exp", "ldexp", "memcpy"}
    assert {name for kind, name in symbols if kind == "U"} <= allowed
    assert {kind for kind, _ in symbols} <= set("TtrU")
    assert all(name.startswith("backlight_") for kind, name in symbols if kind == "T")
    run("c++", "-x", "c++", "-fsyntax-only", *STRICT[1:], "backlight.h", cwd=tmp_path)
    header = (tmp_path / "backlight.h").read_text("ascii")
    assert "double t_EN_OFF; /* s." in header and "Source: Electrical Characteristics" in header


def test_a_chart_needs_no_board_and_may_sense_what_our_circuit_lacks(tmp_path):
    chart = tmp_path / "lamp.yaml"
    chart.write_text(
        "parts: {R: {unit: Ω}}\nsenses: {LUX: {unit: ''}}\ncomparators: {dark: LUX < 3}\n"
        "outputs: {current: {unit: A, default: 1 V / R if dark else 0}}\n"
        "regions: {r: {states: {only: {final: true}}}}\n",
        "utf-8",
    )
    assert "needs a value for R" in twin_c(chart, "-o", tmp_path / "c").stderr
    assert twin_c(chart, "-o", tmp_path / "c", "--part", "R=4").exit_code == 0
    assert "current = 0.25" in run_example(tmp_path / "c")


def test_an_edited_example_is_kept(tmp_path):
    twin_c("a8435-example", "-o", tmp_path)
    assert "was kept" not in twin_c("a8435-example", "-o", tmp_path).stderr
    (tmp_path / "main.c").write_text("mine")
    assert "main.c was kept" in twin_c("a8435-example", "-o", tmp_path).stderr
    assert (tmp_path / "main.c").read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["a8435-exampel", "-o", "out"], "did you mean a8435-example"),
        (["a8435-example", "-o", "out", "--prefix", "My-Chip"], "use my_chip"),
        (["a8435-example", "-o", __file__], "this is a file, not a folder"),
    ],
)
def test_bad_input_writes_nothing(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = twin_c(*arguments)
    assert (result.exit_code, message in result.stderr) == (2, True)
    assert not list(tmp_path.iterdir())


@pytest.mark.needs(program="iverilog-vpi")
def test_the_hdl_example_finds_a_broken_string_and_recovers(tmp_path):
    twin_c("a80604-boost", "-o", tmp_path / "chip")
    glue, supervisor = EXAMPLES / "hdl" / "a80604_vpi.c", EXAMPLES / "cocotb" / "supervisor.v"
    run("iverilog-vpi", "--name=a80604", "-Ichip", glue, "chip/a80604.c", cwd=tmp_path)
    run("iverilog", "-o", "bench", *EXAMPLES.glob("hdl/*.v"), supervisor, cwd=tmp_path)
    lines = run("vvp", "-M.", "-ma80604", "bench", cwd=tmp_path).splitlines()
    assert [line.partition(": ")[2] for line in lines if "FAULT" in line] == [
        "lit 1111, FAULT 1, retries 0",
        "lit 1101, FAULT 0, retries 0",
        "lit 1111, FAULT 1, retries 1",
    ]
    times = {line.split(" ms  ")[-1]: line.split()[0] for line in lines}
    asleep = float(times["power: standby -> sleep"]) - float(times["power: enabled -> standby"])
    assert asleep == pytest.approx(Twin("a80604-boost").params["t_EN_OFF"] * 1e3, abs=1e-7)


def test_the_build_line_quotes_a_folder_with_a_space(tmp_path):
    folder = tmp_path / "my chip"
    files = (
        f'"{folder}\\a8504.c" "{folder}\\main.c"' if sys.platform == "win32" else f'"{folder}"/*.c'
    )
    assert files in twin_c("a8504-example", "-o", folder).output
