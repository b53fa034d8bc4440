"""Every built-in board's twin obeys its chip's fault table."""

import pytest
from hypothesis.stateful import run_state_machine_as_test

from twin.conformance import Bench, TwinDevice, check, state_machine
from twin.conformance.checking import first_violation
from twin.conformance.checking.experiment import Experiment
from twin.conformance.summary import as_text
from twin.conformance.table.model import load_table
from twin.design.random_boards import sound_board
from twin.library import builtin
from twin.sim.board import load_board
from twin.sim.scenarios import Clear, Inject, Set

BOARDS = list(builtin("board"))
# The other boards of a chip get all their trials only in the thorough profile.
ONE_PER_CHIP = [name for name in BOARDS if name.endswith(("-boost", "-example"))]
OTHER_READINGS = [
    (name, reading.name, choice)
    for name in ONE_PER_CHIP
    for reading in load_board(name).chart.readings.values()
    for choice in reading.choices[1:]
]


def assert_passes(board, **options):
    report = check(board, examples=0, **options)
    assert report.passed, as_text(report)
    return report


def assert_no_violation(board, names, **options):
    trials = [each for each in Bench(board, **options).trials() if each.name.startswith(names)]
    assert trials
    found = first_violation(board, trials=trials, **options)
    assert found is None, f"{found[0].name}: {found[1]}"


@pytest.mark.parametrize("board", BOARDS)
def test_the_trials_verify_every_row(board, long_run):
    if board in ONE_PER_CHIP or long_run:
        statuses = {row.status for row in assert_passes(board).rows}
        assert statuses <= {"verified", "does not apply"} or board not in ONE_PER_CHIP
    else:
        assert_no_violation(board, ("an open string (by_EN", "a partial short (by_PWM", "sync"))


@pytest.mark.parametrize("board", BOARDS)
def test_random_stimuli_break_no_rule(board, machine_settings):
    run_state_machine_as_test(state_machine(Bench(board)), settings=machine_settings(4))


@pytest.mark.parametrize("corner", ["min", "max"])
@pytest.mark.parametrize("board", BOARDS)
def test_a_part_at_its_limits_passes(board, corner, long_run):
    if long_run:
        assert_passes(board, corner=corner)
    else:
        assert_no_violation(board, ("undervoltage lockout at",), corner=corner)


@pytest.mark.parametrize(("board", "reading", "choice"), OTHER_READINGS)
def test_the_tables_follow_every_reading(board, reading, choice, long_run):
    assert choice in Bench(board).table.readings[reading]
    if long_run:
        assert_passes(board, readings={reading: choice})


@pytest.mark.slow
@pytest.mark.parametrize(("base", "seed"), [("a8435-example", 1), ("a8504-example", 2)])
def test_the_twin_passes_on_a_board_that_it_was_not_written_for(base, seed):
    report = check(sound_board(base, seed).board, examples=3, seed=seed)
    assert report.passed, (report.failures, report.lacking)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("base", "seed"), [("a80604-sepic", 1), ("a80604-sepic", 5004), ("a80604-1-pair", 5010)]
)
def test_string_faults_on_such_a_board_are_judged_in_its_own_time(base, seed):
    names = ("a partial short (by_EN", "a fault while running (pin_to_ground")
    assert_no_violation(sound_board(base, seed).board, names)


def test_a_large_inductor_and_an_ovp_release_under_the_knee_are_allowed_for():
    slow = sound_board("a80604-sepic", 1148).board
    assert_no_violation(slow, ("a fault while running (switch_short",))
    low = sound_board("a80604-sepic", 1112).board
    assert_no_violation(low, ("an open string (by_EN",), corner="min")


@pytest.mark.parametrize(("into_period_ns", "is_judged"), [(0, True), (500, True), (700, False)])
def test_apwm_must_hold_only_after_a_whole_last_period(into_period_ns, is_judged):
    ms, board = 1_000_000, "a80604-boost"
    steps = (
        Set(0, {"VIN": 12, "EN": 1, "PWM": 1}),
        Set(30 * ms, {"ADIM": {"frequency": "1 MHz", "duty": 0.6}}),
        Set(40 * ms + into_period_ns, {"ADIM": "3.3 V"}),
    )
    verdict = Bench(board).run(TwinDevice(board), Experiment("stop", steps, 41 * ms))
    assert verdict.passed
    assert any(row == "apwm_holds" for row, _ in +verdict.verified) == is_judged


def test_an_overshoot_after_an_overload_may_latch_the_a8507_off():
    ms, options = 1_000_000, {"parts": {"ROVP": "100k"}}
    bench, device = Bench("a8507-example", **options), TwinDevice("a8507-example", **options)
    steps = (
        Set(0, bench.board.nominal),
        Inject(20 * ms, "iset_short", {}),
        Clear(25 * ms, "iset_short", {}),
    )
    assert bench.run(device, Experiment("overshoot", steps, 35 * ms)).passed
    assert device.twin.states["latch"] == "led_short"


def assert_passes_when_lit(board, steps, end_ns, **options):
    run = Experiment("lit", (Set(0, board.nominal), *steps), end_ns)
    assert Bench(board, **options).run(TwinDevice(board, **options), run).passed


def test_a_grounded_string_may_keep_a_chip_in_soft_start():
    grounded = [Inject(2_833_000, "pin_to_ground", {"channel": 1})]
    board = sound_board("a8507-example", 8089).board
    assert_passes_when_lit(board, grounded, 40_000_000, unused=[3, 4, 5, 6])


def test_a_slow_stage_may_overtake_the_ramp_after_an_overload_or_a_late_start():
    steps = [Inject(1_920_000, "overload", {"resistance": 5.14}), Clear(2_340_000, "overload", {})]
    assert_passes_when_lit(sound_board("a80604-1-pair", 8172).board, steps, 3_000_000)
    assert_no_violation(sound_board("a80604-1-pair", 8181).board, ("a shorted diode (by_EN",))


def test_a_failure_on_a_board_that_is_in_no_file_can_be_printed():
    board = sound_board("a8435-example", 1).board
    report = check(board, examples=0, params={"t_SHDN": "4 ms"})
    assert f"board: {board.name}" in as_text(report)
    assert report.as_json()["failures"]


def test_a_supply_that_the_weakest_part_cannot_use_is_given_as_the_reason():
    table = load_table("a80604").model_copy(update={"trials": {}})
    for board, is_weak in (
        (sound_board("a80604-boost", 1083).board, True),
        ("a80604-boost", False),
    ):
        notes = [row.note for row in check(board, table=table, examples=1).rows]
        assert any("the weakest part" in note for note in notes) == is_weak
