import copy
import json
import random

import pytest
from chart_host import Host
from click.testing import CliRunner

from twin.chart import chart_from_data, parse_chart
from twin.cli.main import main
from twin.errors import InputError, SimulationError
from twin.library import data_path

VALID = """\
chip: Toy
channels: 2
readings: {mode: {choices: [quick, slow]}}
params:
  V_TH: {min: 1 V, typ: 2 V, source: Table 1}
  t_OFF: {typ: 5 us, assumed: not published}
parts:
  R: {unit: Ω, default: 0}
pins:
  EN: {kind: logic}
senses:
  VLED: {unit: V, each: channel}
tables:
  gain: {rows: {0: 1, 1: 2}, source: Table 2}
counters:
  n: {max: 3}
values:
  limit: V_TH * gain(n)
comparators:
  high: {sets: any(VLED > limit), for: t_OFF}
outputs:
  BOOST: {default: false}
regions:
  power:
    states:
      idle:
        transitions:
          - {to: busy, if: EN and mode == quick, do: [n += 1], why: "at {limit}"}
      busy:
        outputs: {BOOST: true}
        transitions:
          - {to: idle, on: high.rises}
"""

# What to replace, with what, the text that the problem must point at, and what it must say.
MISTAKES = [
    ("VLED > limit", "VLED > limt", "any(VLED", "did you mean limit?"),
    ("for: t_OFF", "for: V_TH", "V_TH}", "is in V, but must be in s"),
    ("min: 1 V", "min: 1 A", "2 V", "units do not match"),
    ("min: 1 V", "min: 3 V", "2 V", "min <= typ <= max"),
    ("  EN: {kind: logic}", "  EN: {kind: logic}\n  EN:  {kind: logic}", "EN:  {", "duplicate key"),
    (", source: Table 2", "", "gain:", "'gain' has no source"),
    (", assumed: not published", "", "t_OFF:", "'t_OFF' has no source"),
    ("for: t_OFF", "for: 3 us", "3 us", "a number in '3 us' has no source"),
    ("default: 0}", "default: 1k}", "R:", "'R' has no source"),
    ("      busy:", "      x: {final: true}\n      busy:", "x:", "cannot be reached"),
    ("to: idle, on", "to: busy, on", "busy:", "has no way out"),
    ("to: busy", "to: bsy", "bsy", "did you mean busy?"),
    ("to: busy", "too: busy", "too", "did you mean to?"),
    ("high.rises", "high", "high}", "write 'on: high.rises'"),
    ("high.rises", "done", "done", "nothing raises the event 'done'"),
    ("{BOOST: true}", "{BOST: true}", "BOST", "did you mean BOOST?"),
    ("n += 1", "m += 1", "m +=", "unknown counter 'm'"),
    ("at {limit}", "at {limit", '"at', "braces"),
    ("if: EN and", "if: any(VLED > 0) and", "any(VLED > 0)", "'VLED' is continuous"),
    ("VLED > limit", "VLED * VLED > limit * limit", "any(", "not linear"),
    ("VLED > limit", "VLED == limit", "any(", "cannot judge a continuous"),
    ("any(VLED > limit)", "VLED > limit", "VLED > ", "differs by channel"),
    ("any(VLED > limit)", "not high", "high:", "in a circle: high -> high"),
    ("V_TH * gain(n)", "limit + V_TH", "limit + ", "in a circle: limit -> limit"),
    ("kind: logic", "kind: digital", "digital", "choose from supply, logic, voltage"),
    ("n: {max: 3}", "n: {}", "n: {}", "'n' needs 'max'"),
    ("n: {max: 3}", "n: [3]", "3]", "takes the keys of a counter, not a list"),
    ("n: {max: 3}", "n: {max: 2.5}", "2.5", "takes a whole number"),
    ("n: {max: 3}", "n: {max: 3, wraps: maybe}", "maybe", "takes true or false"),
    ("n: {max: 3}", "n: {max: 3, MAX: 4}", "MAX", "'max' is given twice"),
    ("n: {max: 3}", "n: {max: 3, min+: 1}", "min+", "only a list takes '+'"),
    ("for: t_OFF", "for: [t_OFF]", "t_OFF]", "takes one value, not a list"),
    ("do: [n += 1]", "do: {n: 1}", "n: 1}", "takes a list"),
    ("unit: V,", "unit: mV,", "mV", "unknown unit 'mV'"),
    ("source: Table 1}", "source: Table 1, row 2}", "row 2", "a comma ends the value"),
    ("  limit:", "  EN: true\n  limit:", "EN: true", "already a name under pins"),
    ("  power:\n", "  power:\n    each: channel\n", "BOOST: {d", "needs 'combine'"),
    ("  BOOST: {d", "  BOST: {}\n  BOOST: {d", "BOST", "drives nothing in the circuit"),
    ("regions:", "invariants: {x: {holds: BOST}}\nregions:", "BOST", "did you mean BOOST?"),
]  # fmt: skip


def lint(*args):
    return CliRunner().invoke(main, ["lint", *map(str, args)], catch_exceptions=False)


def problems_in(tmp_path, text):
    (tmp_path / "toy.yaml").write_text(text, encoding="utf-8")
    result = lint(tmp_path / "toy.yaml", "--json")
    problems = json.loads(result.stdout)["problems"]
    assert result.exit_code == (2 if problems else 0)
    return problems


def test_the_valid_chart_is_clean(tmp_path):
    assert problems_in(tmp_path, VALID) == []


@pytest.mark.parametrize(("old", "new", "at", "said"), MISTAKES, ids=[m[3] for m in MISTAKES])
def test_one_mistake_is_one_problem_at_its_line_and_column(tmp_path, old, new, at, said):
    text = VALID.replace(old, new, 1)
    (problem,) = problems_in(tmp_path, text)
    assert said in f"{problem['message']} {problem['hint']}"
    where = problem["location"]
    assert text.splitlines()[where["line"] - 1][where["column"] - 1 :].startswith(at)


def test_mistakes_of_every_kind_are_reported_at_once_and_in_order(tmp_path):
    text, chosen = VALID, [MISTAKES[n] for n in (0, 1, 4, 6, 9, 10, 15, 34)]
    for old, new, _, _ in chosen:
        text = text.replace(old, new, 1)
    problems = problems_in(tmp_path, text)
    assert len(problems) == len(chosen)
    told = " ".join(f"{each['message']} {each['hint']}" for each in problems)
    assert all(said in told for *_, said in chosen)
    lines = [problem["location"]["line"] for problem in problems]
    assert lines == sorted(lines)


def test_every_built_in_file_is_clean():
    result = lint(data_path("spec"), data_path("properties"))
    assert result.exit_code == 0 and result.stdout.startswith("No problems"), result.stdout


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("extends: A80604\nparts: {RZ: {default: 300}}", "chart"),
        ("extends: a80604-boost\nparts: {RZ: 300}", "board"),
        ("params: {t: {typ: 1 ms, source: Table 1}}", "part"),
        ("name: x\nboard: a80604-boost\nsteps: [{at: 0 ms, set: {VIN: 12 V}}]", "scenario"),
    ],
)
def test_a_short_file_is_taken_for_what_it_is(tmp_path, text, kind):
    (tmp_path / "short.yaml").write_text(text, encoding="utf-8")
    report = json.loads(lint(tmp_path / "short.yaml", "--json").stdout)
    assert (list(report["files"].values()), report["problems"]) == ([kind], [])


def test_one_bad_file_does_not_hide_the_next(tmp_path):
    (tmp_path / "a.yaml").write_text("regions: {", encoding="utf-8")
    (tmp_path / "b.yaml").write_text("colour: red", encoding="utf-8")
    result = lint(tmp_path, tmp_path / "gone.yaml", "a8604", "open-string")
    assert result.exit_code == 2
    for said in (
        "not valid YAML",
        "cannot tell what kind",
        "gone.yaml",
        "did you mean",
        "4 problems",
    ):
        assert said in result.stdout


def places(data):
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def test_any_damage_to_a_chart_gives_an_input_error_or_a_chart_that_runs():
    chance, sound, ran = random.Random(3), parse_chart(VALID).data, 0
    junk = [
        None,
        "",
        "0",
        "-1",
        "EN",
        "idle",
        "n",
        "1 V",
        "channel",
        [],
        {},
        [None],
        [[]],
        {"": ""},
    ]
    for _ in range(500):
        data = copy.deepcopy(sound)
        (owner, key), (donor, other) = chance.choices(list(places(data)), k=2)
        value = copy.deepcopy(chance.choice([donor[other], chance.choice(junk)]))
        if isinstance(owner, dict) and chance.random() < 0.3:
            key = chance.choice([str(other), f"{key}+"])
        owner[key] = value
        try:
            Host(chart_from_data(data)).settle()
            ran += 1
        except (InputError, SimulationError):
            pass
    assert ran > 10
