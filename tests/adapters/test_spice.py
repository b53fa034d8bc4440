"""A chart around a stage in ngspice's shared library, and PWL sources in ngspice itself."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from twin import InputError, Twin
from twin.adapters.spice import cosimulate, write_pwl
from twin.adapters.spice.ngspice import load
from twin.cli.main import main
from twin.sim.scenarios import load_scenarios, run_scenario

EXAMPLE = Path(__file__).parents[2] / "examples" / "spice"
BARE = """no stage at all
Vlogic vin 0 5
Vpwm pwm 0 PWL(0 0 10u 0 10.001u 3.3)
Vout out 0 12
Vboost boost 0 external
.tran 5u 100u
.meas tran boosts when v(boost)=0.5
"""
PINS_AT_0 = {"VOUT": "v(out)", "TJ": "30 °C", **{f"VLED{n}": 0 for n in range(1, 9)}}


@pytest.fixture
def library():
    try:
        load()
    except InputError:
        pytest.skip("needs ngspice's shared library (libngspice0)")


def first_times(changes):
    """Each move in the order of its first time: how often OVP pauses depends on the ripple."""
    moves = {}
    for change in changes:
        moves.setdefault((change.instance, change.source, change.target), change.time_ns)
    return moves


@pytest.mark.slow
def test_a_switching_stage_goes_through_the_states_of_the_built_in_model(library):
    (scenario,) = load_scenarios(EXAMPLE / "open-string.yaml")
    averaged = run_scenario(scenario).trace
    shares = []
    switching = cosimulate(EXAMPLE / "stage.cir", EXAMPLE / "board.yaml", progress=shares.append)
    assert shares == sorted(shares) and 0 < shares[-1] <= 1
    ours, theirs = first_times(averaged.changes), first_times(switching.trace.changes)
    assert list(theirs) == list(ours)
    assert {("sequence", "soft_start", "normal"), ("string2", "steering", "removed")} < set(theirs)
    assert theirs == pytest.approx(ours, rel=0.2)
    assert max(switching.trace.column("VOUT")) == pytest.approx(32.0, rel=0.01)
    assert switching.trace.at("ILED1", 800_000) == pytest.approx(0.0396, rel=0.01)
    (notice,) = switching.notices
    assert "LED2 carries no current" in notice


def test_the_command_keeps_timers_exact_in_a_windows_file(library, tmp_path):
    netlist = tmp_path / "my stage.cir"
    netlist.write_text(BARE.replace("5u", "5µ") + "\n.END\n", encoding="utf-16", newline="\r\n")
    maps = [word for pair in PINS_AT_0.items() for word in ("--map", "{}={}".format(*pair))]
    options = [
        "--board",
        "a8504-example",
        "--corner",
        "max",
        "--log",
        "--raw",
        tmp_path / "a b.raw",
    ]
    result = CliRunner().invoke(main, ["spice", str(netlist), *maps, *map(str, options)])
    assert "turning_on -> enabled" in result.stdout, result.output
    boosts = float(re.search(r"boosts\s*=\s*(\S+)", result.stdout)[1])
    assert boosts == pytest.approx(10e-6 + 10e-6 + 5e-9, abs=3e-9)
    assert (tmp_path / "a b.raw").read_bytes().startswith(b"Title")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0 external", "0 dc 0 external", r"cir:5: a value before `external`"),
        (".tran", ".control\n.tran", r"cir:6: a \.control block"),
        (".tran 5u 100u", ".op", "no .tran line"),
        ("Vboost", "Vbost", "did you mean BOOST"),
        ("external", "1", "no external source"),
        ("Vout out", "Vout other", r"VOUT is mapped to v\(out\)"),
        ("vin 0", "logic 0", "the chart reads VIN"),
        ("Vout", "X1 a b absent\nVout", "(?s)ngspice.*unknown subckt"),
        ("Vout", "Vloop out 0 3\nVout", "ngspice could not run"),
        ("5u 100u", "5u 100u 50u", "from its start"),
    ],
)
def test_a_bad_netlist_gets_its_cause(library, old, new, message, tmp_path):
    (tmp_path / "bad.cir").write_text(BARE.replace(old, new))
    with pytest.raises(InputError, match=message):
        cosimulate(tmp_path / "bad.cir", "a8504-example", signals=PINS_AT_0)


def test_a_missing_library_gets_one_line(monkeypatch):
    monkeypatch.setenv("NGSPICE_LIBRARY", "no-such-library")
    mend = "ngspice.dll on PATH" if sys.platform == "win32" else "apt install libngspice0"
    with pytest.raises(InputError, match=rf"^[^\n]*{mend}[^\n]*$"):
        cosimulate(EXAMPLE / "stage.cir", EXAMPLE / "board.yaml")


if sys.platform == "win32":

    @pytest.mark.needs(program="cc")
    def test_a_library_finds_the_dlls_beside_it(tmp_path, monkeypatch):
        (tmp_path / "beside.c").write_text("int beside(void) { return 7; }")
        (tmp_path / "ngspice.c").write_text("int beside(void); int ask(void) { return beside(); }")
        # It stays loaded, so under ngspice's own name later tests would take it for that.
        for words in ("beside.c -o beside.dll", "ngspice.c beside.dll -o made_up.dll"):
            subprocess.run(["cc", "-shared", *words.split()], cwd=tmp_path, check=True)
        monkeypatch.setenv("NGSPICE_LIBRARY", (tmp_path / "made_up.dll").as_posix())
        assert load().ask() == 7


@pytest.mark.needs(program="ngspice")
def test_ngspice_plays_exported_pins_as_the_twin_had_them(tmp_path):
    twin = Twin("a80604-boost", record=True)
    twin.set(VIN={"to": 12, "over": "2 ms"}, EN=1, PWM={"frequency": 1e3, "duty": 0.25})
    twin.advance("14 ms")
    twin.set(ADIM={"frequency": 1e5, "duty": 0.4}, EN={"pulses": 2, "low": 4e-9, "high": 1e-6})
    twin.advance("1 ms")
    twin.set(ADIM="open")
    twin.advance("1 ms")
    write_pwl(twin, tmp_path / "pins.inc")
    expected = {
        "find v(vin) at=0.5m": 3,
        "avg v(pwm) from=4m to=8m": 3.3 * 0.25,
        "avg v(adim) from=14m to=15m": 3.3 * 0.4,
        "find v(adim) at=13.9m": 4.25,
        "min v(en) from=13m to=15m": 0,
        "find v(twin_vout) at=6m": twin.trace.at("VOUT", 6_000_000),
        "find v(twin_iled1) at=13.1m": twin.trace.at("ILED1", 13_100_000),
    }
    lines = [f".meas tran m{index} {what}" for index, what in enumerate(expected)]
    netlist = "\n".join(["pins", ".include pins.inc", ".tran 10u 16m", *lines, ".end\n"])
    (tmp_path / "pins.cir").write_text(netlist)
    done = subprocess.run(
        ["ngspice", "-b", "pins.cir"], cwd=tmp_path, capture_output=True, text=True
    )
    measured = [float(each) for each in re.findall(r"^m\d\s*=\s*(\S+)", done.stdout, re.MULTILINE)]
    assert measured == pytest.approx(list(expected.values()), rel=5e-3, abs=1e-6)
    assert "warning" not in done.stderr.lower()


def test_twin_run_writes_pwl(tmp_path):
    path = tmp_path / "pins.inc"
    result = CliRunner().invoke(
        main, ["run", str(EXAMPLE / "open-string.yaml"), "--pwl", str(path)]
    )
    assert result.exit_code == 0
    assert "VPWM PWM 0 PWL(\n+ 0n 0 50000n 0 50010n 3.3 " in path.read_text()


def test_a_rating_that_the_netlist_breaks_is_passed_on(library, tmp_path):
    (tmp_path / "high.cir").write_text(BARE.replace("vin 0 5", "vin 0 9"))
    result = cosimulate(tmp_path / "high.cir", "a8504-example", signals=PINS_AT_0)
    assert any("VIN is 9 V, above the absolute maximum" in each for each in result.notices)
