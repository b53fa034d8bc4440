"""The FMU of a chip alone. tests/chart/c holds its chart to the Runner."""

import zipfile

import pytest
from click.testing import CliRunner
from fmu_host import HERE, Instance

from twin import Twin
from twin.cli.main import main

pytestmark = [pytest.mark.needs(module="fmpy"), pytest.mark.needs(module="ziglang")]
LIT = {"VIN": 12, "EN": True, "PWM": True}


@pytest.fixture(scope="module")
def fmu(exported):
    return exported("a80604-boost", True)


@pytest.fixture
def unit(fmu, tmp_path):
    with Instance(fmu, tmp_path) as instance:
        yield instance


def test_it_validates_and_has_its_sources_and_no_python(fmu):
    from fmpy import read_model_description
    from fmpy.validation import validate_fmu

    assert validate_fmu(fmu) == []
    assert not read_model_description(fmu).coSimulation.needsExecutionTool
    with zipfile.ZipFile(fmu) as archive:
        assert {"sources/all.c", "sources/a80604.c"} <= set(archive.namelist())
        assert {name.split("/")[0] for name in archive.namelist()[1:]} == {"sources", "binaries"}


def test_given_the_twins_senses_it_starts_and_drops_an_open_string(unit):
    twin = Twin("a80604-boost", parts={"RISET": "14.3k"})
    unit.restart(RISET=14.3e3, **LIT)
    twin.set(LIT)
    slots = twin.runners[""].sense_slots
    senses = {name: slots[name] for name in ("VOUT", "VOVP", "VGATE", "ISENSE", "ISWITCH", "TJ")}
    senses |= {f"{name}{n + 1}": slots[name] + n for name in ("VLED", "ISINK") for n in range(4)}
    for end_ns, fault in ((20 * 10**6, True), (25 * 10**6, False)):
        while (now := twin.now_ns) < end_ns:
            unit.set({name: twin.senses[slot] for name, slot in senses.items()})
            twin.advance_to_ns(min(twin.next_event_ns() or end_ns, end_ns, now + 10**5))
            unit.fmu.doStep(now / 1e9, (twin.now_ns - now) / 1e9)
        assert {name: unit[f"state.{name}"].decode() for name in twin.states} == twin.states
        assert unit["FAULT"] == twin["FAULT"] == fault
        assert unit["sink_current"] == pytest.approx(twin["ILED1"], rel=1e-3)
        twin.inject("string_open", channel=2)


@pytest.mark.parametrize(
    ("parameters", "seconds"),
    [
        ({}, 16e-3),
        ({"corner": "max"}, 22e-3),
        ({"corner": "MAX", "param.t_EN_OFF": "min"}, 10e-3),
        *(
            ({"param.t_EN_OFF": text}, 10.5e-3)
            for text in ("10.5 ms", "10500µs", "1.05e-2", ".0105")
        ),
    ],
)
def test_parameters_take_the_boards_spellings(unit, parameters, seconds):
    unit.restart(7.0, VIN=12, EN=True, VOVP=12, **parameters)
    unit.fmu.doStep(7, 0.005)
    assert unit["next_deadline"] == pytest.approx(7 + seconds, abs=1e-12)
    assert unit.log == []


def test_a_parameter_beyond_the_datasheet_is_warned_of(unit):
    unit.restart(**{"param.t_EN_OFF": "1 s"})
    assert unit.log == [(1, "param.t_EN_OFF = 1 s is outside the datasheet's range")]


def test_the_host_can_short_a_setting_pin_and_read_the_circuits_constants(unit):
    unit.restart(COUT=1e-5, R_ISET_PIN=0.02, **LIT)
    unit.fmu.doStep(0, 9e-5)
    assert (unit["state.iset"], unit["circuit.output_capacitance"]) == (b"fault", 1e-5)


def test_clocks_have_exact_edges_however_the_duty_moves(unit):
    unit.restart(VIN=12, EN=True, **{"SYNC.frequency": 4e5, "PWM.frequency": 1e4})
    lit = 0
    for step in range(1000):
        unit.set({"PWM.duty": 0.25 + step * 1e-7})
        unit.fmu.doStep(step * 1e-6, 1e-6)
        lit += unit["state.dimming"] == b"light"
    assert (lit, unit["FSW"]) == (250, 4e5)


@pytest.mark.needs(module="libcosimpy")
def test_libcosimpy_runs_it(fmu, unit):
    from libcosimpy.CosimExecution import CosimExecution
    from libcosimpy.CosimObserver import CosimObserver
    from libcosimpy.CosimSlave import CosimLocalSlave

    number = {name: each.valueReference for name, each in unit.variables.items()}
    execution = CosimExecution.from_step_size(50_000)
    slave = execution.add_local_slave(CosimLocalSlave(fmu, "chip"))
    execution.add_observer(observer := CosimObserver.create_last_value())
    execution.real_initial_value(slave, number["VIN"], 12)
    execution.real_initial_value(slave, number["VGATE"], 8)
    execution.boolean_initial_value(slave, number["EN"], True)
    levels = []
    for _ in range(3):  # nothing charges VOUT, which is an undervoltage after 105 µs
        assert execution.step()
        levels += observer.last_boolean_values(slave, [number["FAULT"]])
    assert levels == [True, True, False]


CHART = """
chip: "R&D <1>"
parts: {LUX: {unit: "", default: 2}}
senses: {LIGHT: {unit: ""}}
pins: {GO: {kind: logic}}
counters: {held: {unit: s}}
outputs: {next_deadline: {unit: "", default: LUX}}
regions:
  r:
    states:
      a: {transitions: [{on: GO.falls, do: held = since(GO.rises)}, {to: b, if: LUX > 5}]}
      b: {transitions: [{to: a}]}
"""


def test_a_users_chart_alone_with_clashing_names_and_chatter(tmp_path):
    (chart := tmp_path / "mine.yaml").write_text(CHART, "utf-8")
    arguments = ["fmu", str(chart), "-o", path := str(tmp_path / "mine.fmu"), "--platform", *HERE]
    assert "--chip-only" in CliRunner().invoke(main, arguments).stderr
    assert CliRunner().invoke(main, [*arguments, "--chip-only"]).exit_code == 0
    with Instance(path, tmp_path / "unit", **{"GO.frequency": 1000}) as unit:
        unit.fmu.doStep(0, 0.002)
        assert (unit["counter.held"], unit["next_deadline"]) == (5e-4, 2)
        assert unit["output.next_deadline"] == 0.002
        with pytest.raises(Exception, match="status 3"):
            unit.restart(LUX=6)
        assert "chatters" in unit.log[-1][1]
