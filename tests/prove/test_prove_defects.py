"""A correct chart, and the same chart with one defect of each kind planted in it."""

import copy
import json

import pytest
from click.testing import CliRunner

from twin.chart import chart_from_data, load_chart, parse_chart
from twin.cli.main import main
from twin.errors import InputError
from twin.prove import prove

CORRECT = """
chip: Toy
channels: 3
readings: {sticky: {choices: [no, yes]}}
params: {t_OFF: 10 ms, t_SLOW: 20 ms}
parts: {R: {unit: Ω}}
pins: {VIN: {kind: supply}, EN: {kind: logic}}
senses: {VLED: {unit: V, each: channel}, TJ: {unit: °C}}
counters: {tries: {max: 3}}
comparators:
  ok: {sets: VIN > 4 V, clears: VIN < 3 V}
  hot: TJ > 170 °C
  cool: TJ < 150 °C
  short: {each: channel, sets: lit and VLED > 5 V, for: 2 us}
outputs:
  lit: {each: channel, combine: all}
  flag: {combine: any}
  rate: {unit: Hz}
regions:
  power:
    states:
      lockout: {transitions: [{to: sleep, if: ok}]}
      powered:
        transitions: [{to: lockout, if: not ok}]
        states:
          sleep: {outputs: {lit: false}, transitions: [{to: running, if: EN}]}
          running: {outputs: {lit: true, rate: 1 MHz}, transitions: [{to: standby, if: not EN}]}
          standby: {transitions: [{to: sleep, after: t_OFF}, {to: running, if: EN}]}
  string:
    each: channel
    states:
      good: {transitions: [{to: bad, if: short and power.running}]}
      bad:
        kind: latched
        outputs: {lit: false, flag: true}
        transitions: [{to: good, if: power.lockout or power.sleep}]
  thermal:
    states:
      normal: {transitions: [{to: shutdown, if: hot and ok, do: [tries += 1]}]}
      shutdown: {outputs: {lit: false}, transitions: [{to: normal, if: cool or not ok}]}
invariants:
  dark_in_lockout: {when: not ok, holds: not any(lit) and rate == 0}
  bad_is_flagged: {each: channel, when: string.bad, holds: flag and not lit}
  latch_holds: {each: channel, stays: string.bad, until: power.lockout or power.sleep}
  en_low_resets: {when: not EN, at_rest: not flag}
"""
THERMAL = "  thermal:\n    states:\n"
SHUTDOWN_EXIT = "{to: normal, if: cool or not ok}"


def planted(old, new, **options):
    assert CORRECT.count(old) == 1
    return prove(parse_chart(CORRECT.replace(old, new)), **options)


def defect(proof, check, said):
    (found,) = (each for each in proof.defects if each.check == check and said in each.message)
    assert found.location.line > 1
    return found


def targets(steps):
    return [f"{move.region}.{move.target}" for step in steps for move in step.moves]


def test_the_correct_chart_passes_and_notes_what_order_decides():
    proof = prove(parse_chart(CORRECT), note_paths=True)
    assert proof.passed and not proof.skipped
    assert list(proof.invariants.values()) == [True] * 4
    (note,) = proof.notes
    assert "'power.standby' can have cause for both 'sleep' and 'running'" in note.message
    assert targets(note.witness.steps)[-2:] == ["power.standby", "power.sleep"]


@pytest.mark.parametrize(
    "guard", ["hot and cool", "power.sleep and power.running", "tries > 3", "t_OFF > t_SLOW"]
)
def test_a_state_behind_an_impossible_guard_is_unreachable(guard):
    proof = planted("if: hot and ok", f"if: {guard}")
    defect(proof, "unreachable", "'thermal.shutdown'")


def test_a_timer_that_a_shorter_one_always_beats_is_a_conflict():
    proof = planted("{to: running, if: EN}]}\n  string", "{to: running, after: t_SLOW}]}\n  string")
    defect(proof, "conflict", "'power.standby.2' (after t_SLOW) is never taken")


def test_a_transition_that_is_always_outranked_is_a_conflict():
    proof = planted(SHUTDOWN_EXIT, SHUTDOWN_EXIT + ", {to: shutdown, if: cool and EN}")
    found = defect(proof, "conflict", "'thermal.shutdown.1' goes first")
    assert found.witness.steps[-1].moves[-1].transition == "thermal.shutdown.1"


def test_two_regions_that_write_one_counter_at_once_conflict():
    proof = planted("{to: sleep, if: ok}", "{to: sleep, if: ok, do: [tries = 0]}")
    found = defect(proof, "conflict", "the order of the regions decides")
    assert targets(found.witness.steps) == ["power.sleep", "thermal.shutdown"]


def test_a_deadlock_that_needs_a_count_is_found_by_the_shortest_path():
    proof = planted("if: cool or not ok", "if: (cool or not ok) and tries < 3")
    found = defect(proof, "deadlock", "'thermal.shutdown'")
    moves = [each for each in targets(found.witness.steps) if "thermal" in each]
    assert moves == ["thermal.shutdown", "thermal.normal"] * 2 + ["thermal.shutdown"]
    assert found.witness.steps[-1].counters == ("tries = 3",)


def test_a_region_that_can_never_start_again_is_a_deadlock():
    defect(planted("if: hot and ok", "if: hot and ok and tries < 2"), "deadlock", "thermal.normal")


def test_regions_that_wait_for_each_other_deadlock():
    waiting = """
  a:
    states:
      idle: {transitions: [{to: held, if: EN}]}
      held: {transitions: [{to: idle, if: b.idle and not EN}]}
  b:
    states:
      idle: {transitions: [{to: held, if: hot}]}
      held: {transitions: [{to: idle, if: a.idle and not hot}]}
"""
    (found,) = (f for f in planted(THERMAL, waiting + THERMAL).defects if f.check == "deadlock")
    assert {"a": "held", "b": "held"}.items() <= found.witness.ends_in.items()


def test_a_final_state_is_no_deadlock():
    fuse = "  fuse: {states: {whole: {transitions: [{to: blown, if: hot}]}, blown: {final: X}}}\n"
    assert planted(THERMAL, fuse.replace("X", "true") + THERMAL).passed
    defect(planted(THERMAL, fuse.replace("X", "false") + THERMAL), "deadlock", "'fuse.blown'")


def test_an_endless_loop_is_shown_with_its_cycle():
    found = defect(planted("if: cool or not ok", "if: EN or not ok"), "loop", "thermal.")
    assert sorted(targets(found.witness.cycle)) == ["thermal.normal", "thermal.shutdown"]


def test_a_loop_through_an_output_is_found():
    proof = planted("  rate: {unit: Hz}", "  rate: {unit: Hz}\n  ring: {default: ok and not ring}")
    defect(proof, "loop", "'ring'")


def test_a_loop_that_counts_its_way_out_or_waits_is_not_endless():
    counting = "  c: {states: {x: {transitions: [{if: tries < 3, do: [tries += 1]}]}}}\n"
    ticking = "  t: {states: {x: {transitions: [{to: x, after: t_OFF, if: EN and ok}]}}}\n"
    assert planted(THERMAL, counting + ticking + THERMAL).passed
    at_once = planted(THERMAL, ticking + THERMAL, params={"t_OFF": 0})
    defect(at_once, "loop", "t.x")


def test_a_state_that_outlasts_power_is_found():
    proof = planted("if: power.lockout or power.sleep}]", "if: power.sleep}]")
    assert "string" in " ".join(defect(proof, "reset", "'string.bad'").witness.ends_in)
    assert not any(each.check == "deadlock" for each in proof.defects)


@pytest.mark.parametrize(
    ("old", "new", "broken"),
    [
        ("lockout: {tr", "lockout: {outputs: {rate: 1 Hz}, tr", "dark_in_lockout"),
        ("flag: true", "flag: channel < 3", "bad_is_flagged"),
        ("power.sleep}]", "power.sleep or power.standby}]", "latch_holds"),
        (" or power.sleep}]", "}]", "en_low_resets"),
    ],
)
def test_each_kind_of_invariant_catches_its_violation(old, new, broken):
    proof = planted(old, new)
    assert [name for name, holds in proof.invariants.items() if not holds] == [broken]
    assert defect(proof, "invariant", broken).witness


def test_a_violation_that_needs_every_channel_is_found():
    proof = planted("invariants:", "invariants:\n  one_survives: count(string.bad) < 3")
    ends_in = defect(proof, "invariant", "one_survives").witness.ends_in
    assert [ends_in[f"string{n}"] for n in (1, 2, 3)] == ["bad"] * 3


def test_an_invariant_that_never_applies_fails():
    defect(planted("when: not ok,", "when: hot and cool,"), "invariant", "never applies")


def test_a_defect_under_one_reading_or_board_says_which():
    edit = "flag: true", "flag: sticky == no or R >= 1 kΩ"
    found = defect(planted(*edit), "invariant", "bad_is_flagged")
    assert found.witness.given == ("sticky == yes", "R < 1000")
    assert planted(*edit, readings={"sticky": "no"}).passed
    assert planted(*edit, parts={"r": "2k"}).passed


def test_a_wide_counter_is_declared_free():
    proof = planted("max: 3", "max: 5000")
    assert proof.passed and any("tries" in each for each in proof.abstractions)


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ("{when: EN}", "needs exactly one of"),
        ("{holds: EN, until: ok}", "does not go with"),
        ("{stays: TJ > 1 °C}", "use a comparator"),
        ("{holds: string.bad}", "differs by channel"),
    ],
)
def test_a_malformed_invariant_is_bad_input(entry, said):
    with pytest.raises(InputError, match=said):
        planted("invariants:", f"invariants:\n  x: {entry}")


def run(*args):
    return CliRunner().invoke(main, ["prove", *map(str, args)], catch_exceptions=False)


@pytest.mark.slow
@pytest.mark.parametrize("chip", ["a80604", "a80604-1", "a8507", "a8504", "a8500", "a8435"])
def test_every_built_in_chart_is_proved(chip):
    result = run(chip, "--json", "--channels", 1)  # benchmarks/prove_time.py takes them all
    proof = json.loads(result.stdout)
    assert (result.exit_code, proof["defects"]) == (0, [])
    assert proof["skipped"].keys() <= {"unreachable"}
    assert len(proof["invariants"]) >= 5
    assert any("Cut to 1 of" in each for each in proof["abstractions"])


def test_a_real_chart_without_its_uvlo_reset_fails():
    data = copy.deepcopy(load_chart("a8507").data)
    del data["regions"]["latch"]["states"]["led_short"]["transitions"][0]
    proof = prove(chart_from_data(data), channels=2)
    assert defect(proof, "deadlock", "latch.led_short").witness.given == ("en_low == keeps_latch",)
    defect(proof, "reset", "latch.led_short")


def test_the_command_prints_the_path_and_exits_with_1(tmp_path):
    (tmp_path / "toy.yaml").write_text(CORRECT.replace("flag: true", "flag: EN"), encoding="utf-8")
    result = run(tmp_path / "toy.yaml")
    assert result.exit_code == 1
    for said in ("FAILED  bad_is_flagged", "good → bad", "EN falls", "1 defect found"):
        assert said in result.stdout
