"""The whole board's FMU in FMPy and libcosimpy."""

import runpy
import sys
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from fmu_host import HERE, Instance

from twin.adapters.fmi import export_fmu
from twin.adapters.fmi.model import FmuModel
from twin.cli.main import main
from twin.extras import install_command
from twin.library import builtin
from twin.sim.scenarios import Clear, Inject, Scenario, Set, run_scenario

pytestmark = [pytest.mark.needs(module="fmpy"), pytest.mark.needs(module="ziglang")]
EXAMPLES = Path(__file__).parents[2] / "examples"
MS = 1_000_000
PARAMETERS = {"RISET": 14.3e3, "param.t_EN_OFF": "10.5 ms"}
# Each millisecond's inputs, for the FMU and as a scenario's step.
INPUTS = {
    0: ({"VIN": 12.0, "EN": True, "PWM": True}, Set(0, {"VIN": 12, "EN": 1, "PWM": 1})),
    15: (
        {"PWM.frequency": 401.0, "PWM.duty": 0.3},
        Set(15 * MS, {"PWM": {"frequency": 401, "duty": 0.3}}),
    ),
    18: ({"fault.string_open2": True}, Inject(18 * MS, "string_open", {"channel": 2})),
    24: ({"PWM.duty": 0.7}, Set(24 * MS, {"PWM": {"frequency": 401, "duty": 0.7}})),
    26: ({"fault.string_open2": False}, Clear(26 * MS, "string_open", {"channel": 2})),
    29: ({"EN": False}, Set(29 * MS, {"EN": 0})),
    41: ({"EN": True, "ADIM": 1.2}, Set(41 * MS, {"EN": 1, "ADIM": 1.2})),
    55: ({"fault.leds_shorted3": 3}, Inject(55 * MS, "leds_shorted", {"channel": 3, "count": 3})),
    58: ({"TJ.forced": True, "TJ.value": 180.0}, Set(58 * MS, {"TJ": 180})),
}
WATCHED = ("VOUT", "IIN", "ILED1", "ILED2", "ILED3", "TJ", "FSW", "FAULT", "BOOST")


@pytest.fixture(scope="module")
def fmu(exported):
    return exported("a80604-boost")


@pytest.fixture(scope="module")
def shared(fmu, tmp_path_factory):
    """One instance for the tests that can reset it, since each takes a Python to start."""
    with Instance(fmu, tmp_path_factory.mktemp("fmu") / "Jürgen" / "R&D (2) 100%") as unit:
        yield unit


@pytest.fixture(scope="module")
def expected():
    """The watched signals as each millisecond ends, before the next one's inputs."""
    options = {"parts": {"RISET": "14.3k"}, "params": {"t_EN_OFF": "10.5 ms"}}
    steps = [step for _, step in INPUTS.values()]
    trace = run_scenario(Scenario("story", "a80604-boost", options, 60 * MS, steps)).trace
    rows = [[trace.at(name, ms * MS - (ms in INPUTS)) for name in WATCHED] for ms in range(1, 61)]
    assert [rows[ms][WATCHED.index("FAULT")] for ms in (16, 25, 50, 57)] == [1, 0, 1, 0]
    return [pytest.approx(row, rel=1e-4, abs=1e-6) for row in rows]


def play(unit, milliseconds, start_time=0.0):
    rows = []
    for ms in milliseconds:
        unit.set(INPUTS.get(ms, [{}])[0])
        unit.fmu.doStep(start_time + ms * 1e-3, 1e-3)
        rows.append([unit[name] for name in WATCHED])
    return rows


@pytest.mark.slow
@pytest.mark.parametrize("board", builtin("board"))
def test_every_board_validates_and_lights(board, exported, tmp_path):
    from fmpy.validation import validate_fmu

    from twin import Twin

    assert validate_fmu(exported(board)) == []
    twin, unit = Twin(board), Instance(exported(board), tmp_path / "a folder with spaces")
    twin.set(twin.board.nominal)
    unit.set({name: twin[name] for name in twin.board.nominal})
    twin.advance("30 ms")
    unit.fmu.doStep(0, 0.03)
    outputs = [name for name, port in twin.ports.items() if port.direction == "output"]
    assert [unit[name] for name in outputs] == pytest.approx([twin[name] for name in outputs])
    assert unit["IIN"] > 0.01 and unit.variables["VOUT"].unit == "V"
    unit.fmu.freeInstance()


@pytest.mark.parametrize("start_time", [0.0, 100.0])
def test_fmpy_reproduces_twin_run(shared, expected, start_time):
    unit = shared.restart(start_time, **PARAMETERS)
    assert play(unit, range(60), start_time) == expected
    assert unit["state.thermal"] == b"shutdown"


@pytest.mark.needs(module="libcosimpy")
def test_libcosimpy_reproduces_twin_run(fmu, expected):
    from fmpy import read_model_description
    from libcosimpy.CosimExecution import CosimExecution
    from libcosimpy.CosimLogging import CosimLogLevel, log_output_level
    from libcosimpy.CosimManipulator import CosimManipulator
    from libcosimpy.CosimObserver import CosimObserver
    from libcosimpy.CosimSlave import CosimLocalSlave

    log_output_level(CosimLogLevel.WARNING)
    variables = read_model_description(fmu).modelVariables
    found = {each.name: (each.type.lower(), each.valueReference) for each in variables}
    execution = CosimExecution.from_step_size(MS)
    slave = execution.add_local_slave(CosimLocalSlave(fmu, "board"))
    execution.add_manipulator(driver := CosimManipulator.create_override())
    execution.add_observer(observer := CosimObserver.create_last_value())
    for name, value in PARAMETERS.items():
        getattr(execution, f"{found[name][0]}_initial_value")(slave, found[name][1], value)
    rows = []
    for ms in range(60):
        for name, value in INPUTS.get(ms, [{}])[0].items():
            getattr(driver, f"slave_{found[name][0]}_values")(slave, [found[name][1]], [value])
        assert execution.step()
        watched = (found[name] for name in WATCHED)
        rows.append([getattr(observer, f"last_{k}_values")(slave, [n])[0] for k, n in watched])
    assert rows == expected


def test_a_state_rolls_back_and_moves_to_another_instance(fmu, shared, expected, tmp_path):
    unit, other = shared.restart(**PARAMETERS), Instance(fmu, tmp_path)
    play(unit, range(19))
    state = unit.fmu.getFMUstate()
    first = play(unit, range(19, 60))
    unit.fmu.setFMUstate(state)
    other.fmu.setFMUstate(other.fmu.deSerializeFMUstate(unit.fmu.serializeFMUstate(state)))
    assert play(unit, range(19, 60)) == play(other, range(19, 60)) == first == expected[19:]
    other.fmu.freeInstance()


def test_a_duty_that_moves_at_every_short_step_still_dims(shared):
    unit = shared.restart(VIN=12, EN=True, PWM=True)
    unit.fmu.doStep(0, 0.02)
    full, means = unit["ILED1"], []
    for step in range(100):
        unit.set({"PWM.frequency": 1000, "PWM.duty": 0.25 + step * 1e-6})
        unit.fmu.doStep(0.02 + step * 1e-4, 1e-4)
        means.append(unit["ILED1.mean"])
    assert sum(means) / len(means) == pytest.approx(full / 4, rel=0.01)


def test_means_are_the_same_where_periods_are_skipped(fmu):
    with zipfile.ZipFile(fmu) as archive:
        resource = archive.read("resources/twin.json").decode()
    results = []
    for skipping in (True, False):
        model = FmuModel(resource)
        number = {each.name: n for n, each in enumerate(model.variables)}
        model.set([number[n] for n in ("VIN", "PWM.frequency")], [12.0, 2000.0], "Real")
        model.set([number["EN"]], [True], "Boolean")
        model.start()
        if not skipping:
            model._twin.observe(settled=lambda _: None)
        model.step(0, 30_100_000)
        model.transitions = []
        model.step(30_100_000, 130_270_000)
        means = model.get([number["ILED1.mean"], number["IIN.mean"]], "Real")
        results.append((len(model.transitions), means))
    (few, fast), (many, plain) = results
    assert few < many / 2
    assert fast == pytest.approx(plain, rel=1e-5)


def test_the_twins_warnings_are_logged_once_with_debug_logging_off(shared):
    unit = shared.restart(VIN=45, EN=True, PWM=True, **{"param.t_EN_OFF": "1 s"})
    assert "t_EN_OFF = 1 s is outside the datasheet's range" in unit.log[0][1]
    for ms in range(20):
        unit.fmu.doStep(ms * 1e-3, 1e-3)
    assert len([text for _, text in unit.log if "VIN" in text and "absolute" in text]) == 1
    assert len(set(unit.log)) == len(unit.log) and {status for status, _ in unit.log} == {1}


def test_short_pulses_are_warned_of_and_a_healthy_run_is_silent(shared):
    unit = shared.restart(VIN=12, EN=True, PWM=True)
    unit.fmu.doStep(0, 0.02)
    early = unit.fmu.getFMUstate()
    unit.fmu.doStep(0.02, 5)
    late = unit.fmu.getFMUstate()
    for state, time in ((early, 0.02), (late, 5.02)):
        unit.fmu.setFMUstate(state)
        unit.fmu.doStep(time, 0.001)
    assert unit.log == []
    unit.set({"PWM.frequency": 1000, "PWM.duty": 2e-4})
    unit.fmu.doStep(5.021, 0.003)
    assert any("200 ns" in text for _, text in unit.log)


def test_the_supply_is_a_parameter(shared):
    unit = shared.restart(VIN=12, EN=True, PWM=True, RSUPPLY=0.5)
    unit.fmu.doStep(0, 0.03)
    assert unit["VSUPPLIED"] == pytest.approx(12 - 0.5 * unit["IIN"], rel=1e-3)
    assert unit["IIN"] > 1


def test_a_part_that_the_twin_refuses_fails_the_start(shared):
    with pytest.raises(Exception, match="fmi2ExitInitializationMode"):
        shared.restart(COUT=0)
    assert "COUT is too small" in shared.log[-1][1]


def test_a_users_board_is_inside_the_fmu_with_its_options(tmp_path):
    board = tmp_path / "mine.yaml"
    board.write_bytes((EXAMPLES / "spice" / "board.yaml").read_bytes())
    export_fmu(
        board,
        path := str(tmp_path / "mine.fmu"),
        platforms=HERE,
        parts={"RISET": "28.6k"},
        corner="max",
    )
    board.unlink()
    unit = Instance(path, tmp_path / "unit", VIN=5, VBAT=12, PWM=True)
    unit.fmu.doStep(0, 0.01)
    assert [unit["ILED3"], unit["ILED4"]] == pytest.approx([0.0198, 0], abs=5e-4)
    assert (unit["RISET"], unit["corner"]) == (28600, b"max")
    unit.fmu.freeInstance()


def test_the_command_refuses_another_extension_and_names_a_missing_extra(tmp_path, monkeypatch):
    result = CliRunner().invoke(main, ["fmu", "a80604-boost", "-o", str(tmp_path / "board.yaml")])
    assert (result.exit_code, "must end in .fmu" in result.stderr) == (2, True)
    monkeypatch.setitem(sys.modules, "ziglang", None)
    result = CliRunner().invoke(main, ["fmu", "a80604-boost", "-o", str(tmp_path / "board.fmu")])
    command = install_command("ziglang", "fmi")
    assert result.stderr == f"error: ziglang is not installed: {command}\n"


def test_the_fmpy_example(capsys):
    runpy.run_path(str(EXAMPLES / "fmi" / "dimming_fmpy.py"))
    assert capsys.readouterr().out.split()[-7:] == ["70", "ms", "20.2", "mA", "0.0", "mA", "0"]
