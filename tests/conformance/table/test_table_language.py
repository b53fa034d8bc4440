"""The meaning of a fault table, pinned on made-up traces that no twin has a hand in."""

from types import SimpleNamespace

import pytest

from twin.conformance import Bench
from twin.conformance.checking.table_lint import lint_table
from twin.errors import InputError
from twin.sim.scenarios import Clear, Inject, Set

US = 1_000
HEAD = """\
table: X
pins: {VIN: {unit: V}, EN: {low: 0.4 V, high: 1.5 V}}
signals: {FAULT: {}, VOUT: {unit: V}, ILED: {unit: A, each: channel}}
figures:
  t_F: {min: 10 us, max: 20 us, source: s}
  V_T: {typ: 10 V, margin: 10 %, source: s}
"""
# FAULT is low exactly while the condition holds.
EXACTLY = """\
terms:
  it: "{}"
rules:
  must: {{title: Must, source: s, when: it, expect: not FAULT}}
  must_not: {{title: Must not, source: s, when: not it, expect: FAULT}}
"""


def write(tmp_path, text):
    path = tmp_path / "x.yaml"
    path.write_text(HEAD + text, encoding="utf-8")
    return path


def trace(columns, *rows):
    times = [round(row[0] * US) for row in rows]
    return SimpleNamespace(columns=columns, times=times, rows=[row[1:] for row in rows])


def flag(falls, rises=None, end=100):
    back = [(rises, 0), (rises, 1), (end, 1)] if rises else [(end, 0)]
    return trace(["FAULT"], (0, 1), (falls, 1), (falls, 0), *back)


@pytest.fixture
def judge(tmp_path):
    def broken_rows(condition, recorded, stimuli=(), **doubts):
        bench = Bench("a80604-boost", write(tmp_path, EXACTLY.format(condition)))
        return [each.row for each in bench.judge(recorded, stimuli, **doubts).violations]

    return broken_rows


def levels(*changes):
    return [Set(at * US, {"EN": level}) for at, level in changes]


@pytest.mark.parametrize(
    ("falls", "broken"), [(19.9, ["must_not"]), (20, []), (25, []), (30, []), (30.1, ["must"])]
)
def test_a_timer_allows_all_between_its_limits_and_nothing_outside(judge, falls, broken):
    assert judge("held(EN, t_F)", flag(falls), levels((10, 1))) == broken


@pytest.mark.parametrize(
    ("falls", "broken"), [(44, ["must_not"]), (46, []), (54, []), (56, ["must"])]
)
def test_a_threshold_is_crossed_between_rows(judge, falls, broken):
    ramp = [Set(0, {"VIN": {"to": "20 V", "over": "100 us"}})]
    assert judge("VIN > V_T", flag(falls), ramp) == broken


@pytest.mark.parametrize("condition", ["sqrt(VIN * 1 V) > 2 V", "floor(VIN / 2 V) > 1"])
@pytest.mark.parametrize(("falls", "broken"), [(19.9, ["must_not"]), (20, []), (20.1, ["must"])])
def test_a_curve_is_crossed_at_the_right_time(judge, condition, falls, broken):
    ramp = [Set(0, {"VIN": {"to": "20 V", "over": "100 us"}})]
    assert judge(condition, flag(falls), ramp) == broken


def test_a_glitch_in_the_middle_of_a_wait_is_seen(judge):
    assert judge("EN", flag(50, 50.01)) == ["must_not"]


@pytest.mark.parametrize("falls", [1, 99])
def test_a_level_between_vil_and_vih_allows_either(judge, falls):
    assert judge("EN", flag(falls), levels((0, "1.0 V"))) == []


@pytest.mark.parametrize(
    ("low_for", "rises", "broken"),
    [(9, None, []), (9, 49, ["must"]), (15, None, []), (15, 55, []), (21, None, ["must_not"])],
)
def test_a_latch_is_in_doubt_after_a_marginal_reset(judge, low_for, rises, broken):
    fault = [Inject(10 * US, "vout_short"), Clear(11 * US, "vout_short")]
    stimuli = [*levels((0, 1), (40, 0), (40 + low_for, 1)), *fault]
    assert judge("latch(vout_short, held(not EN, t_F))", flag(10, rises), stimuli) == broken


@pytest.mark.parametrize(
    ("falls", "rises", "broken"), [(22, 23, []), (19, 20, ["must_not"]), (31, 32, ["must_not"])]
)
def test_a_delay_lets_a_short_pulse_through(judge, falls, rises, broken):
    assert judge("delayed(EN, t_F)", flag(falls, rises), levels((10, 1), (11, 0))) == broken


@pytest.mark.parametrize(("falls", "broken"), [(3, ["must_not"]), (5, []), (7, ["must"])])
def test_pulses_are_counted(judge, falls, broken):
    train = [Set(0, {"EN": {"pulses": 4, "low": "1 us", "high": "1 us"}})]
    assert judge("count_rises(EN, false) >= 3", flag(falls), train) == broken


def test_slack_eases_both_limits(judge):
    for falls in (18.5, 31.5):
        assert judge("held(EN, t_F)", flag(falls), levels((10, 1)))
        assert not judge("held(EN, t_F)", flag(falls), levels((10, 1)), slack_ns=2 * US)


def test_an_unknown_start_may_hold_a_latch_but_not_past_a_reset(judge):
    latched, condition = trace(["FAULT"], (0, 0), (100, 0)), "latch(vout_short, EN)"
    assert judge(condition, latched, levels((0, 0))) == ["must_not"]
    assert judge(condition, latched, levels((0, 0)), known_start=False) == []
    assert judge(condition, latched, levels((0, 0), (50, 1)), known_start=False) == ["must_not"]


def test_unknown_faults_excuse_a_flag(judge):
    assert judge("vout_short", flag(10)) == ["must_not"]
    assert judge("vout_short", flag(10), faults_known=False) == []


def test_a_missing_signal_leaves_only_what_is_certain_without_it(judge):
    assert judge("VOUT > V_T", flag(10)) == []
    assert judge("VOUT > V_T and EN", flag(10)) == ["must_not"]


def test_inputs_are_read_from_the_trace_when_it_has_them(judge):
    rows = [(0, 0, 1), (10, 0, 1), (10, 1, 1), (15, 1, 1), (15, 1, 0), (99, 1, 0)]
    assert judge("held(EN, t_F)", trace(["EN", "FAULT"], *rows)) == ["must_not"]


def test_a_violation_says_when_what_and_why(tmp_path):
    rule = "{title: Dark, source: Table 9, each: channel, when: not EN, within: 5 us, "
    rule += "expect: ILED <= 1 mA}"
    bench = Bench("a80604-boost", write(tmp_path, f"rules:\n  dark: {rule}\n"))
    verdict = bench.judge(trace(["ILED2"], (0, 0.1), (100, 0.1)), levels((0, 1), (10, 0)))
    (found,) = verdict.violations
    assert (found.row, found.channel, found.source, found.since_ns) == (
        "dark",
        2,
        "Table 9",
        10 * US,
    )
    assert found.time_ns == pytest.approx(15 * US, abs=5)
    assert (found.expected, found.seen) == ({"ILED2": ".. 1 mA"}, {"ILED2": "100 mA"})


def test_energy_from_nowhere_is_caught():
    columns, supply = ["VOUT", "IIN", "ILED1", "ILED2", "ILED3", "ILED4"], [Set(0, {"VIN": 12})]

    def broken(amps):
        lit = trace(columns, (0, 23, amps, *[0.15] * 4), (5000, 23, amps, *[0.15] * 4))
        return {
            v.row for v in Bench("a80604-boost").judge(lit, supply, known_start=False).violations
        }

    assert "energy" in broken(1.0)
    assert "energy" not in broken(1.3)


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("VOTU > 1 V", "did you mean VOUT"),
        ("VOUT > 1 A", "one side is in V and another is in A"),
        ("held(EN, 1 V)", "is in V, but must be in s"),
        ("ILED > 1 mA", "ILED belongs to a channel"),
        ("held(EN)", "write held(condition, number)"),
        ("it and EN", "it depends on itself"),
        ("EN and VIN", "'and' takes a condition, but 'VIN' is in V"),
        ("__import__(os)", "unknown function"),
        ("__import__('os')", "take no quotes"),
        ("EN.__class__", "has no .__class__"),
        ("[EN]", "this is not an expression"),
        ("EN and", "cannot read the expression"),
    ],
)
def test_a_bad_expression_is_located_and_explained(tmp_path, condition, message):
    with pytest.raises(InputError) as caught:
        lint_table(write(tmp_path, EXACTLY.format(condition)))
    assert message in str(caught.value)
    assert caught.value.problems[0].location.line == 8


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version: 2\n", "version 1"),
        ("include: [x.yaml]\n", "includes itself"),
        ("  V_X: {min: 2 V, max: 1 V, source: s}\n", "no range"),
        ("  V_X: {min: 1 V, max: 2 V}\n", "cites no source"),
        ("terms: {VIN: 1 V}\n", "defined twice"),
        ("trials: {t: {steps: [{inject: vout_shrot}]}}\n", "did you mean vout_short"),
        ("trials: {t: {steps: [{set: {ENN: 1}}]}}\n", "did you mean EN"),
        ("trials: {t: {steps: [{wait: 1 V}]}}\n", "is in V, but must be in s"),
        ("sequences: {s: [{do: s}]}\ntrials: {t: {steps: [{do: s}]}}\n", "calls itself"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        lint_table(write(tmp_path, text))
