"""extends and include, and the schemas that editors use."""

import json

import jsonschema
import pytest
import yaml

from twin.chart import load_chart
from twin.cli.formats import FORMATS
from twin.cli.schemas import schema_text
from twin.errors import InputError
from twin.library import builtin, data_path

BASE = """
chip: Base
params: {t: {min: 1 ms, typ: 2 ms, source: Table 1}, spare: 1 V}
pins: {A: {kind: logic}}
regions:
  r:
    states:
      a: {transitions: [{to: b, if: A}]}
      b: {transitions: [{to: a, after: t}]}
"""


@pytest.fixture
def variant(tmp_path):
    def load(text, **others):
        for name, content in {"base": BASE, "variant": text, **others}.items():
            (tmp_path / f"{name}.yaml").write_text(content, encoding="utf-8")
        return load_chart(tmp_path / "variant.yaml")

    return load


def test_mappings_merge_null_deletes_and_lists_replace_or_append(variant):
    chart = variant("""
extends: base.yaml
Params: {t: {TYP: 3 ms}, spare: null}
regions:
  r:
    states:
      a: {transitions+: [{to: c, after: t}]}
      b: {transitions: [{to: c}]}
      c: {}
""")
    assert (chart.name, chart.extends, list(chart.params)) == ("variant", "base.yaml", ["t"])
    t = chart.params["t"]
    assert (t.min, t.typ, t.source) == (0.001, 0.003, "Table 1")
    assert [(each.state, each.to) for each in chart.transitions.values()] == [
        ("a", "b"), ("a", "c"), ("b", "c"),
    ]  # fmt: skip
    assert t.location.file.endswith("variant.yaml")
    assert chart.pins["A"].location.file.endswith("base.yaml")


def test_names_match_in_any_case_and_a_variant_overrides_in_any_spelling(variant):
    chart = variant("""
extends: base.yaml
params: {T: 3 ms, S(PARE): 2 V}
counters: {n: {max: 1}}
outputs: {lamp: {}}
regions:
  R:
    initial: B
    states: {A: {outputs: {LAMP: on}, transitions: [{to: B, on: a.Rises, do: N = 1}]}}
""")
    assert {name: each.typ for name, each in chart.params.items()} == {"t": 0.003, "spare": 2}
    assert [leaf.name for leaf in chart.regions["r"].leaves] == ["b", "a"]
    assert list(chart.regions["r"].by_name["a"].outputs) == ["lamp"]
    taken = chart.transitions["r.a.1"]
    assert (taken.to, str(taken.on), str(taken.do[0])) == ("b", "A.rises", "n = 1")


def test_a_part_counts_once_and_the_chart_overrides_it(variant):
    shared = "params: {t: 5 ms, u: 1 ms}\nregions: {r: {states: {a: {transitions+: [{to: b}]}}}}"
    text = "extends: base.yaml\ninclude: [shared.yaml, more.yaml]\nparams: {u: 7 ms}"
    chart = variant(text, shared=shared, more="include: shared.yaml")
    assert (chart.params["t"].typ, chart.params["u"].typ) == (0.005, 0.007)
    assert len(chart.regions["r"].by_name["a"].transitions) == 2


def test_an_edit_to_any_of_its_files_is_seen(variant):
    assert variant("extends: base.yaml").params["t"].typ == 0.002
    assert variant("extends: base.yaml", base=BASE.replace("2 ms", "3 ms")).params["t"].typ == 0.003


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("extends: variant.yaml", "in a circle"),
        ("extends: A80640", "did you mean a80604"),
        ("extends: base.yaml\nparams: {spar: null}", "no 'spar' to delete"),
        ("extends: base.yaml\nversion: 2\nnovelty: 1", "version 2; this led-twin reads up to"),
        ("- 1", "a chart is a mapping"),
        (BASE + "---\nchip: Other", "one document"),
    ],
)
def test_a_bad_file_is_refused(variant, text, said):
    with pytest.raises(InputError, match=said):
        variant(text)


@pytest.mark.parametrize("kind", FORMATS, ids=lambda kind: kind.name)
def test_the_schema_file_is_current(kind):
    saved = data_path("spec", "schemas", f"{kind.name}.json").read_text(encoding="utf-8")
    assert saved == schema_text(kind), "run: python -m twin.cli.schemas"


class EditorLoader(yaml.CSafeLoader):
    """YAML 1.2, as editors read it: `on` and `no` are words."""


EditorLoader.add_constructor(
    "tag:yaml.org,2002:bool",
    lambda _, node: {"true": True, "false": False}.get(node.value.lower(), node.value),
)


def complaints(kind, text):
    schema = json.loads(schema_text(next(each for each in FORMATS if each.name == kind)))
    validator = jsonschema.Draft202012Validator(schema)
    documents = json.loads(json.dumps(list(yaml.load_all(text, EditorLoader))))
    return [
        f"{e.json_path}: {e.message}" for each in documents for e in validator.iter_errors(each)
    ]


@pytest.mark.parametrize("kind", ["chip", "part", "board", "scenario", "table"])
def test_an_editor_accepts_every_built_in_file(kind):
    name = "chart" if kind in ("chip", "part") else kind
    for path in builtin(kind).values():
        assert complaints(name, path.read_text(encoding="utf-8")) == [], path


def test_an_editor_flags_a_wrong_key_deep_in_a_chart():
    assert complaints("chart", BASE) == []
    assert len(complaints("chart", BASE.replace("after:", "aftr:"))) == 1
