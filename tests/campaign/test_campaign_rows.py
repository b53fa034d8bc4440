import json
from dataclasses import replace
from pathlib import Path

import pytest

from twin.campaign import Campaign, Row, Summary
from twin.campaign.rates import Rates, wilson
from twin.errors import InputError, SimulationError
from twin.library import builtin
from twin.pool import Journal
from twin.sim.scenarios import load_scenarios, run_scenario


def row(board, name, **settings):
    (found,) = Campaign(board, rows=[name], **settings).run()
    return found


def test_the_cases_are_every_fault_on_every_channel_in_every_phase_and_corner():
    campaign = Campaign("a80604-boost")
    cases = list(campaign.cases())
    kinds = {fault.kind for case in cases for fault in case.faults}
    assert kinds == set(campaign.rig("typ").build().faults)
    # On 4 channels: open, grounded and 3 shorts. Then 2 overloads, 12 others, and no fault.
    assert len({case.id for case in cases}) == len(cases) == (4 * 5 + 2 + 12 + 1) * 4 * 3


def test_an_unused_pin_can_be_grounded_but_has_no_string_to_break():
    names = {case.name for case in Campaign("a8504-example").cases()}
    assert "pin_to_ground-ch8" in names
    assert {name for name in names if "open-ch" in name} == {
        f"string_open-ch{n}" for n in range(1, 7)
    }


def test_each_chip_has_its_own_faults_and_the_stage_is_shared():
    names = {case.name for case in Campaign("a80604-1-pair").cases()}
    assert {"string_open-U2-ch4", "iset_short-U1", "iset_short-U2", "diode_open"} <= names
    assert "input_switch_short" not in names


def test_pairs_leave_out_what_cannot_happen_together():
    names = {case.name for case in Campaign("a80604-boost", pairs=True).cases()}
    assert {"string_open-ch1+string_open-ch2", "string_open-ch1+ovp_open", "ovp_open"} <= names
    assert not {"diode_open+diode_short", "leds_shorted-x1-ch1+leds_shorted-x2-ch1"} & names


@pytest.mark.parametrize("board", builtin("board"))
def test_every_built_in_board_is_healthy_in_all_four_phases(board):
    rows = list(Campaign(board, faults=["none"], corner="typ", watch="60 ms").run())
    assert [each.verdict for each in rows] == ["healthy"] * 4
    assert all(each.light == pytest.approx(1, abs=0.05) for each in rows)
    assert 0 == rows[0].injected < rows[1].injected < rows[2].injected < rows[3].injected


@pytest.mark.parametrize("corner", ["min", "max"])
def test_the_soft_start_phase_falls_in_soft_start(corner):
    twin, _ = Campaign("a80604-boost").rig(corner).start("soft_start")
    assert twin.states["sequence"] == "soft_start"


def test_an_open_string_is_flagged_dropped_and_latched():
    found = row("a80604-boost", "string_open-ch2.running.typ")
    assert (found.verdict, found.fault_line, found.lit) == ("detected", "low", ["1", "3", "4"])
    assert found.peak_vout == pytest.approx(2.5 + 150e-6 * 154e3, rel=0.01)  # Equation 7
    assert found.light == pytest.approx(0.75, abs=0.01)
    assert found.end_state == "string2.open (latched)"
    assert found.recovery == ["EN low", "PWM low", "power cycle"]


def test_one_out_all_out_leaves_no_string_lit_on_either_chip():
    found = row("a80604-1-pair", "string_open-U2-ch1.running.typ")
    assert (found.detected, found.lit, found.strings) == (True, [], 8)


def test_shorted_leds_give_no_light_though_their_string_carries_its_current():
    wholly = row("a8504-example", "leds_shorted-all-ch2.running.typ")
    assert (wholly.lit, wholly.light) == (["1", "3", "4", "5", "6"], round(5 / 6, 3))
    one = row("a80604-1-pair", "leds_shorted-x1-U2-ch1.running.typ")
    assert (len(one.lit), one.light) == (8, pytest.approx(79 / 80, abs=0.001))


def test_latency_runs_from_the_fault():
    assert row("a80604-boost", "fset_short.running.typ").latency == pytest.approx(10e-6)


def test_an_output_that_is_left_charged_needs_a_long_power_cycle():
    # The inductor's 240 A take VOUT to 80 V, where each restart looks like shorted LEDs.
    assert row("a8507-example", "switch_short.running.typ").recovery == ["long power cycle"]


def test_a_shorted_string_needs_pwm_pulses_and_its_retries_are_not_light():
    assert row("a80604-boost", "leds_shorted-x2-ch1.running.typ").recovery[0] == "PWM pulses"
    dimmed = row("a80604-boost", "leds_shorted-x2-ch1.dimming.typ")
    assert (dimmed.lit, dimmed.recovery) == (["2", "3", "4"], ["removal"])


def test_one_shorted_led_goes_undetected_and_warms_the_die():
    found = row("a80604-boost", "leds_shorted-x1-ch1.running.typ")
    assert (found.verdict, found.latency, found.fault_line) == ("undetected", None, "high")
    rise = found.peak_tj - row("a80604-boost", "none.running.typ").peak_tj
    assert rise == pytest.approx(37 * 3.2 * 0.1515, rel=0.03)


def test_a_rating_or_a_hazard_makes_a_row_dangerous():
    shorted = row("a8504-example", "leds_shorted-all-ch1.running.typ")
    assert (shorted.verdict, shorted.fault_line) == ("dangerous", "no pin")
    assert "absolute maximum of 23 V" in shorted.ratings[0]
    grounded = row("a80604-boost", "pin_to_ground-ch3.running.typ")
    assert (grounded.verdict, grounded.detected) == ("dangerous", True)
    assert grounded.hazards[0].startswith("string 3 is overdriven")
    assert "supply is overloaded" in row("a8504-example", "vout_short.running.typ").hazards[0]


def test_a_flag_that_is_released_again_is_only_brief():
    found = row("a8507-example", "string_open-ch1.running.typ")
    assert (found.verdict, found.fault_line) == ("brief", "released")


def test_a_corner_that_trips_with_no_fault_claims_no_detection():
    settings = {"parts": {"ROVP": "142k"}, "phases": ["running"], "faults": ["leds_shorted-x1-ch1"]}
    rows = {each.id: each for each in Campaign("a80604-boost", **settings).run()}
    assert rows["none.running.typ"].verdict == "healthy"
    assert rows["none.running.min"].verdict == "false_trip"
    masked = rows["leds_shorted-x1-ch1.running.min"]
    assert (masked.verdict, masked.detected) == ("false_trip", False)


def test_the_shortcut_gives_what_the_whole_watch_gives():
    name = "leds_shorted-x1-ch1.dimming.typ"
    short, whole = row("a80604-boost", name), row("a80604-boost", name, shortcut=False)
    assert (short.extrapolated, whole.extrapolated, whole.simulated) == (True, False, 1)
    assert short.peak_tj == pytest.approx(whole.peak_tj, abs=0.3)
    assert replace(short, peak_tj=whole.peak_tj, simulated=1, extrapolated=False) == whole


def test_no_shortcut_is_taken_while_the_die_heads_for_its_rating():
    hot = {"inputs": {"TA": 120}, "parts": {"RTHJA": 70}}
    found = row("a80604-boost", "leds_shorted-x1-ch1.dimming.typ", **hot)
    assert found.simulated == 1
    assert "die temperature" in found.ratings[0]


def test_a_run_that_cannot_be_simulated_is_a_row_and_fails_any_gate(monkeypatch):
    def chatter(*_):
        raise SimulationError("it chatters")

    monkeypatch.setattr("twin.campaign.response.ResponseRecorder.run", chatter)
    results = Campaign("a8435-example", rows=["iset_open.running.typ"]).run()
    assert [(each.verdict, each.note) for each in results] == [("error", "it chatters")]
    assert Summary(results).fails(["false_trip"])
    assert not Summary(results).fails([])


@pytest.mark.parametrize(
    ("board", "settings"),
    [
        ("a80604-boost", {"rows": ["string_open-ch2.*.max", "vout_short.dimming.min"]}),
        ("a80604-1-pair", {"rows": ["iset_short-U2+fset_open-U1.running.typ"], "pairs": True}),
        ("a8500-example", {"rows": ["string_open*"], "samples": 2}),
    ],
)
def test_saved_rows_replay_and_fail_without_their_fault(board, settings, tmp_path):
    campaign = Campaign(board, watch="60 ms", **settings)
    campaign.save(tmp_path / "rows.yaml")
    scenarios = load_scenarios(tmp_path / "rows.yaml")
    assert [each.name for each in scenarios] == [case.id for case in campaign.cases()]
    assert [failure for each in scenarios for failure in run_scenario(each).failures] == []
    steps = [step for step in scenarios[0].steps if not hasattr(step, "fault")]
    assert not run_scenario(replace(scenarios[0], steps=steps)).passed


def test_a_journal_is_reused_only_for_the_same_settings():
    def done_already(journal, **settings):
        seen = []
        campaign = Campaign("a8435-example", rows=["iset_open.running.typ"], **settings)
        campaign.run(journal=journal, progress=lambda done, _: seen.append(done))
        return seen[0]

    with Journal() as journal:
        assert [done_already(journal), done_already(journal)] == [0, 1]
        for other in ({"watch": "40 ms"}, {"parts": {"RSET": "8k"}}, {"inputs": {"VIN": 4}}):
            assert done_already(journal, **other) == 0


def test_samples_stay_in_their_spreads_and_keep_what_is_fixed():
    settings = {"samples": 20, "params": {"tEN(OFF)": "11 ms"}, "tolerances": {"riset": "5 %"}}
    campaign = Campaign("a80604-boost", **settings)
    twins = [campaign.rig(f"sample{n}").build() for n in range(1, 21)]
    for name, low, high in (("RISET", 0.95, 1.05), ("ROVP", 0.99, 1.01), ("L", 0.8, 1.2)):
        nominal = Campaign("a80604-boost").rig("typ").build().parts[name]
        shares = [twin.parts[name] / nominal for twin in twins]
        assert low <= min(shares) < (low + 1) / 2 < (high + 1) / 2 < max(shares) <= high
    assert {twin.params["t_EN_OFF"] for twin in twins} == {0.011}
    assert len({twin.params["V_LEDSD"] for twin in twins}) == 20
    assert not any(twin.notices for twin in twins)
    assert len({string.vf for string in twins[0].board.strings}) == 4
    other_seed = Campaign("a80604-boost", seed=1, **settings).rig("sample1").build()
    assert other_seed.parts != twins[0].parts


def test_false_trips_rise_as_the_ovp_margin_shrinks():
    def false_trips(rovp):
        settings = {"faults": ["none"], "phases": ["running"], "watch": "40 ms"}
        campaign = Campaign("a80604-boost", samples=12, parts={"ROVP": rovp}, **settings)
        return Summary(campaign.run()).rates.false_trips

    assert (false_trips("200k").count, false_trips("200k").total) == (0, 12)
    assert 0 < false_trips("139k").count < 12


def test_wilson_intervals_match_the_published_ones():
    # Newcombe, Statistics in Medicine 17 (1998), Table II, method 3.
    assert wilson(81 / 263, 263) == pytest.approx((0.2553, 0.3662), abs=1e-4)
    assert wilson(0, 20) == pytest.approx((0, 0.1611), abs=1e-4)


def test_the_overall_interval_counts_boards_and_skips_those_that_trip_anyway():
    rates = Rates()
    for number in range(5):
        verdict = "healthy" if number else "false_trip"
        for fault, detected in (("none", False), ("none", False), ("a", True), ("b", False)):
            rates.add(Row("", fault, "", "", f"sample{number}", verdict, detected))
    assert (rates.false_trips.count, rates.false_trips.total) == (1, 5)
    assert (rates.missed.count, rates.missed.total) == (4, 8)
    assert (rates.missed.low, rates.missed.high) == wilson(0.5, 4)
    assert [(each.name, each.rate) for each in rates.missed_by_fault] == [("b", 1), ("a", 0)]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"faults": ["string_opn"]}, "string_open"),
        ({"phases": ["runing"]}, "running"),
        ({"rows": ["string_open-ch9"]}, "no row matches"),
        ({"watch": "1 ms"}, "at least"),
        ({"inputs": {"EN": 0}}, "does not light"),
        ({"inputs": {"PWM": {"frequency": 100, "duty": 0.5}}}, "steady level"),
        ({"samples": 2, "corner": "min"}, "no corner"),
        ({"samples": 2, "tolerances": {"resistors": "5"}}, "as in 5 %"),
        ({"tolerances": {"led": "5 %"}}, "number of samples"),
    ],
)
def test_bad_settings_are_explained(settings, message):
    with pytest.raises(InputError, match=message):
        Campaign("a80604-boost", **settings)


def test_a_chip_with_no_fault_pin_is_protected_if_it_ends_in_a_fault_state():
    results = Campaign("a8504-example", rows=["string_open-ch1.running.typ"]).run()
    (found,) = results
    assert (found.verdict, found.detected, found.missed) == ("protected", False, False)
    assert not Summary(results).fails(["undetected"])
    unseen = row("a8504-example", "leds_shorted-x1-ch1.running.typ")
    assert (unseen.verdict, unseen.missed) == ("undetected", True)


def test_an_empty_channel_that_is_dropped_is_no_protection_from_a_fault(tmp_path):
    (path := tmp_path / "five.yaml").write_text("extends: a8500-example\nstrings: 5\n")
    rows = ["leds_shorted-x1-ch1.running.typ", "string_open-ch1.running.typ"]
    found = {each.verdict: each.end_state for each in Campaign(path, rows=rows).run()}
    assert found == {"undetected": "normal", "protected": "string1.removed (auto-restart)"}


def test_samples_are_drawn_within_the_board_s_own_tolerances(tmp_path):
    design = "design: {tolerances: {resistors: 0 %, COUT: -60 % .. 0 %, L: 50 %}}"
    (path := tmp_path / "mine.yaml").write_text(f"extends: a8507-example\n{design}\n")
    campaign = Campaign(path, samples=8, tolerances={"L": "0 %"})
    drawn = [campaign.rig(name).build().parts for name in {c.corner for c in campaign.cases()}]
    assert {(parts["RISET"], round(parts["L"], 9)) for parts in drawn} == {(10e3, 10e-6)}
    assert 4e-6 < min(parts["COUT"] for parts in drawn) < 8e-6
    assert max(parts["COUT"] for parts in drawn) <= 10e-6


@pytest.mark.parametrize(
    ("pin", "timeout", "frequency"), [("PWM", "20 ms", "200 Hz"), ("DIM", "1 ms", "20 kHz")]
)
def test_a_chip_that_turns_the_duty_into_a_level_has_a_dimming_phase(
    tmp_path, pin, timeout, frequency
):
    example = Path(__file__).parents[2] / "examples" / "new_chip"
    chart = {
        "extends": str(example / "ex200.yaml"),
        "pins": {pin: {"kind": "logic", "clock_timeout": timeout}},
        "outputs": {
            "dim_level": {"unit": "", "default": f"0.6 * {pin}.duty if {pin}.clocked else 1"}
        },
        "circuit": {"dim_time_constant": "8 ms"},
    }
    (tmp_path / "chip.yaml").write_text(json.dumps(chart))
    board = {"extends": str(example / "board.yaml"), "chip": "chip.yaml"}
    (tmp_path / "board.yaml").write_text(json.dumps(board))
    campaign = Campaign(
        tmp_path / "board.yaml",
        faults=["string_open-ch1"],
        phases=["dimming"],
        corner="typ",
        watch="100 ms",
    )
    healthy, broken = campaign.run()
    assert campaign.rig("typ").dimming.frequency == frequency
    assert (healthy.verdict, healthy.light) == ("healthy", pytest.approx(1, abs=0.01))
    assert healthy.peak_iled == pytest.approx(0.03, rel=0.01)
    assert (broken.verdict, broken.recovery) == ("detected", ["EN low", "power cycle"])
