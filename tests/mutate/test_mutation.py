import json
import shlex

import pytest
from click.testing import CliRunner

from twin.chart import chart_from_data, load_chart, parse_chart
from twin.cli.main import main
from twin.conformance.table.model import load_table
from twin.errors import InputError
from twin.library import builtin
from twin.mutate import Mutation, Outcome, Score
from twin.mutate.equivalence import (
    SAME_ONCE_SETTLED,
    SAME_OUTPUT,
    SAME_STATE,
    prove_equivalent,
)
from twin.mutate.fixture import MutantUnderTest, MutationFixture
from twin.mutate.mutant import OPERATORS, with_item
from twin.mutate.operators import mutants_of
from twin.sim.board import load_board

LAMP = """
chip: LAMP
channels: 1
params:
  V_ON: {min: 4 V, typ: 5 V, max: 6 V, source: table}
  V_HIGH: {typ: 20 V, max: 22 V, source: table, assumed: only a maximum is published}
  V_IL: {typ: 0.4 V, source: table}
  V_IH: {typ: 2 V, source: table}
  t_START: {typ: 1 ms, source: table}
  t_FILTER: {typ: 1 us, assumed: none is published}
  I_LAMP: {typ: 1 A, source: table}
pins:
  VIN: {kind: supply}
  EN: {kind: logic, low: V_IL, high: V_IH}
comparators:
  up: {sets: VIN > V_ON}
  high: {sets: VIN > V_HIGH, for: t_FILTER}
  huge: {sets: VIN > 40 V}
outputs:
  lit: {default: false, combine: all}
  amps: {unit: A, default: I_LAMP}
regions:
  main:
    states:
      idle:
        outputs: {lit: false}
        transitions: [{to: ready, if: up and EN, after: t_START}]
      ready:
        outputs: {lit: true}
        transitions: [{to: burnt, if: high}, {to: blown, if: huge}]
      dead:
        kind: latched
        outputs: {lit: false}
        transitions: [{to: idle, if: not up}]
        states: {burnt: {}, blown: {}}
  guard:
    states:
      watching:
        outputs: {lit: main.ready}
"""


@pytest.fixture(scope="module")
def lamp():
    return parse_chart(LAMP)


@pytest.fixture(autouse=True)
def _own_cache(tmp_path, monkeypatch):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")


def by_id(chart):
    return {each.id: each for each in mutants_of(chart)}


def twin(line):
    return CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


def test_each_operator_plants_what_it_says(lamp):
    mutants = by_id(lamp)
    assert {each.operator for each in mutants.values()} == set(OPERATORS) - {
        "quantifier",
        "channel",
    }

    def planted(name):
        return mutants[name].applied_to(lamp)

    assert planted("drop:main.ready.1").transitions["main.ready.1"].guard.text == "false"
    assert planted("negate:main.idle.1").transitions["main.idle.1"].guard.text == "not (up and EN)"
    assert planted("retarget:main.idle.1").transitions["main.idle.1"].to == "burnt"
    assert planted("retarget:main.dead.1").transitions["main.dead.1"].to == "ready"
    assert "retarget:main.ready.2" in mutants
    assert planted("retry:main.blown").transitions["main.blown.1"].to == "ready"
    assert (
        planted("flip:main.ready.lit").regions["main"].by_name["ready"].outputs["lit"].text
        == "false"
    )
    assert planted("flip:default.amps").outputs["amps"].default.text == "0"
    assert (
        planted("threshold:huge.sets.1.high").comparators["huge"].sets.text == "VIN > (1.3 * 40 V)"
    )
    assert lamp.transitions["main.ready.1"].guard.text == "high"


def test_slips_of_logic_plant_what_they_say(lamp):
    mutants = by_id(lamp)
    guards = {name: each.value for name, each in mutants.items() if ":main.idle.1.if." in name}
    assert guards == {
        "conjunct:main.idle.1.if.1": "EN",
        "conjunct:main.idle.1.if.2": "up",
        "connective:main.idle.1.if.1": "up or EN",
    }
    swapped = mutants["priority:main.ready.1"].applied_to(lamp)
    assert swapped.transitions["main.ready.1"].to == "blown"
    edged = mutants["edge:main.dead.1.up"].applied_to(lamp)
    assert edged.transitions["main.dead.1"].label == "on up.falls, if true"
    levelled = by_id(edged)["edge:main.dead.1"].applied_to(edged)
    assert levelled.transitions["main.dead.1"].label == "if not up and (true)"


def test_slips_over_channels_plant_what_they_say():
    text = LAMP.replace("channels: 1", "channels: 2").replace(
        "  huge: {sets: VIN > 40 V}",
        "  on_pin: {each: channel, sets: up}\n  huge: {sets: any(on_pin)}",
    )
    mutants = by_id(parse_chart(text))
    assert mutants["quantifier:huge.sets.1"].value == "all(on_pin)"
    assert mutants["channel:huge.sets.1"].value == "any(on_pin[1] if channel == 2 else on_pin)"


def test_a_larger_sample_holds_a_smaller_one_and_the_report_says_so():
    small, large, other = (
        {each.id for each in Mutation("A8435", only=["unseen"], sample=n, seed=seed).mutants}
        for n, seed in ((5, 0), (9, 0), (5, 1))
    )
    assert small < large
    assert len(small) == len(other) == 5
    assert small != other
    text = twin("mutate A8435 -j1 --only 'drop:thermal.*' --sample 1").stdout
    assert "tuned kinds: 1 of 1, 100.0 %, 95 % interval 21 to 100 %" in text
    assert "a random sample of 1 from 2" in text


def test_the_weakest_proof_counts_against_a_group():
    fates = [("caught", ""), ("equivalent", SAME_OUTPUT), ("equivalent", SAME_ONCE_SETTLED)]
    score = Score("LAMP", [Outcome("", "flip", "", "", *each) for each in fates])
    assert (score.share, score.strictly(["flip"])) == (1, (1, 2))


def test_params_leave_their_range_and_only_on_a_side_that_has_one(lamp):
    moved = {each.id: value for each in mutants_of(lamp) for value in each.params.values()}
    assert moved == {
        "threshold:V_ON.low": 3.6,
        "threshold:V_ON.high": 6.6,
        "threshold:V_HIGH.high": 24.2,
        "threshold:V_IL.low": 0.28,
        "threshold:V_IH.high": 2.6,
        "timer:t_START.low": 0.0007,
        "timer:t_START.high": 0.0013,
    }


def test_only_masked_flips_and_equivalent_states_are_proved_equivalent(lamp):
    assert prove_equivalent(lamp, mutants_of(lamp)) == {
        "retarget:main.ready.1": SAME_STATE,
        "flip:default.lit": SAME_OUTPUT,  # every state sets it
        "flip:main.idle.lit": SAME_OUTPUT,  # the other region holds it off as well
        "flip:main.dead.lit": SAME_OUTPUT,
    }


def test_a_flip_that_another_region_covers_a_microstep_later_lasts_for_no_time(lamp):
    follower = {
        "shut": {"outputs": {"lit": "false"}, "transitions": [{"to": "open", "if": "main.ready"}]},
        "open": {"transitions": [{"to": "shut", "if": "main.dead"}]},
    }
    chart = chart_from_data(with_item(lamp.data, ("regions", "guard", "states"), follower))
    proofs = prove_equivalent(chart, mutants_of(chart))
    assert proofs["flip:main.dead.lit"] == SAME_ONCE_SETTLED
    assert "flip:main.ready.lit" not in proofs


def test_states_that_an_expression_tells_apart_are_not_equivalent(lamp):
    path = ("outputs", "amps", "default")
    telling = chart_from_data(with_item(lamp.data, path, "0 if main.blown else I_LAMP"))
    assert "retarget:main.ready.1" not in prove_equivalent(telling, mutants_of(telling))


@pytest.mark.parametrize("chip", builtin("chip"))
def test_the_mutants_of_every_chip_are_distinct_and_load(chip):
    chart = load_chart(chip)
    mutants = mutants_of(chart)
    assert len(by_id(chart)) == len(mutants) > 2 * len(chart.transitions)
    for mutant in {each.operator: each for each in mutants if each.path}.values():
        assert mutant.applied_to(chart).data != chart.data


def test_a_recording_tells_exactly_whether_a_trial_would_differ():
    board = load_board("a8435-example")
    fixture, seen = MutationFixture(board, load_table("a8435")), set()
    trials = list(fixture.trials.values())[::8]
    reference = MutantUnderTest(fixture, board.chart, {})
    assert not any(reference.differs_in(trial) for trial in trials)
    for mutant in mutants_of(board.chart)[::12]:
        under_test = MutantUnderTest(fixture, mutant.applied_to(board.chart), mutant.params)
        for trial in trials:
            seen.add(differs := under_test.differs_in(trial))
            assert differs or not under_test.run_trial(trial).violation
    assert seen == {True, False}


def test_a_table_that_asks_nothing_catches_nothing():
    only = ["drop:thermal.normal.1", "timer:t_SHDN.high"]
    assert Mutation("A8435", only=only).run().share == 1
    empty = load_table("a8435").model_copy(update={"trials": {}})
    score = Mutation("A8435", only=only, table=empty).run()
    assert (score.share, score.counts()) == (0, {"survived": 2})


def test_a_trial_that_the_unchanged_chart_fails_catches_nothing():
    chart = load_chart("A8435")
    late = with_item(chart.data, ("comparators", "both_low", "for"), "1.53 * t_SHDN")
    score = Mutation(chart_from_data(late, chart.path), only=["timer:t_SHDN.high"]).run()
    assert score.counts() == {"survived": 1}
    assert score.unsound


def test_an_earlier_report_changes_no_verdict(tmp_path):
    line = "mutate A8435 -j1 --only 'drop:thermal.*' --json"
    first = twin(line).stdout
    (tmp_path / "first.json").write_text(first, encoding="utf-16")
    again = twin(f"{line} --previous '{tmp_path / 'first.json'}' --fail-under 100")
    assert (again.exit_code, json.loads(again.stdout)) == (0, json.loads(first))
    (tmp_path / "first.json").write_text("[1]")
    assert twin(f"{line} --previous '{tmp_path / 'first.json'}'").exit_code == 2


def test_bad_choices_are_explained():
    with pytest.raises(InputError, match="no mutant matches"):
        Mutation("A8435", only=["dorp"])
    with pytest.raises(InputError, match="has the A80604, not the A8435"):
        Mutation("A8435", boards=["a80604-boost"])


def test_random_runs_can_take_the_place_of_trials():
    (outcome,) = Mutation("A8435", only=["negate:control.shutdown.1"], random_runs=3).run().outcomes
    assert (outcome.status, outcome.trial[:10]) == ("caught", "random run")
