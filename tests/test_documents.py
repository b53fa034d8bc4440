import pickle

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from twin import InputError, documents
from twin.documents import MergeRules, Text, parse_documents, read_documents
from twin.errors import Location
from twin.schema import Schema, Version, validate

SAMPLE = "name: 4.7 µF ± 1 %\nsteps:\n  - {at: 1 ms, EN: on}\n"
DATA = {"name": "4.7 µF ± 1 %", "steps": [{"at": "1 ms", "EN": "on"}]}


@pytest.fixture(params=["default", "pure Python"])
def either_parser(request, monkeypatch):
    if request.param != "default":
        monkeypatch.setattr(documents, "_Loader", yaml.SafeLoader)


def refusal(text):
    with pytest.raises(InputError) as caught:
        parse_documents(text, "f.yaml")
    return caught.value


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("space", [" ", "\u00a0"])
def test_however_it_was_saved_it_reads_the_same(tmp_path, encoding, newline, space):
    path = tmp_path / "f.yaml"
    path.write_bytes(SAMPLE.replace("\n", newline).replace(" ", space).encode(encoding))
    (document,) = read_documents(path)
    assert document.data == DATA
    assert document.locate("steps", 0, "en") == Location(str(path), 3, 20)


@pytest.mark.usefixtures("either_parser")
def test_scalars_stay_as_typed():
    (document,) = parse_documents("---\n---\n{on: no, a: 010, b: 1e-3, c: null, d: 'null'}")
    assert document.data == {"on": "no", "a": "010", "b": "1e-3", "c": None, "d": "null"}


def test_aliases_and_merges_are_copies():
    data = parse_documents("a: &x {p: 1, q: [2]}\nb: {<<: *x, p: 3}")[0].data
    assert data["b"] == {"p": "3", "q": ["2"]}
    assert data["b"]["q"] is not data["a"]["q"]


@pytest.mark.usefixtures("either_parser")
@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a:\n\tb: 1\n", 2, "tab"),
        ("a: 1\nb: 2\na: 3\n", 3, "duplicate key 'a'"),
        ("é: 1\nset: {VIN: 1,5 V}\n", 2, "the comma in '1,5 V'"),
        ("a: {b: 1\nc: 2\n", 2, "line 1 closed"),
        ("a: !!python/object/apply:os.getcwd []\n", 1, "tag"),
        ("a: &x [*x]\n", 1, "unknown alias"),
        ("a: 1\nb: \x07\n", 2, "control character"),
        ("# nothing\n", 1, "empty"),
        pytest.param("[" * 100_000, 1, "nest", id="deep"),
    ],
)
def test_bad_yaml_is_refused_at_its_line(text, line, cause):
    error = refusal(text)
    assert cause in str(error)
    assert error.location.line == line


def test_aliases_cannot_multiply_or_deepen_without_limit(monkeypatch):
    monkeypatch.setattr(documents, "MAX_VALUES", 10_000)
    wide = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
    assert "aliases repeat" in str(refusal("a0: &a0 x\n" + wide))
    deep = "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(100))
    assert "nested more than" in str(refusal("a0: &a0 x\n" + deep))


@given(
    st.text(st.characters(exclude_categories=["Cs"]))
    | st.text("ab1:,-[]{}&*<!|>'\"#?% \n\t", max_size=30)
)
def test_any_text_is_read_or_refused(text):
    try:
        found = parse_documents(text, "f.yaml")
    except InputError as error:
        assert error.location.file == "f.yaml"
    else:
        assert all(document.data is not None for document in found)


class Step(Schema):
    channel: int


class Sample(Schema):
    version: Version = 1
    board_name: Text
    steps: list[Step] | int = 0


def test_keys_match_in_any_case_and_text_keeps_its_place():
    sample = validate(Sample, parse_documents("\nBoard-Name: x", "f")[0])
    assert (sample.board_name, sample.board_name.location) == ("x", Location("f", 2, 13))


def test_every_problem_is_reported_once_at_its_line():
    text = "version: 2\nbord_name: x\nsteps:\n  - {channel: two}\n"
    with pytest.raises(InputError) as caught:
        validate(Sample, parse_documents(text, "f")[0])
    copy = pickle.loads(pickle.dumps(caught.value))
    assert str(copy).splitlines() == [
        "f:1:10: this led-twin reads version 1 of the format, not 2",
        "  hint: upgrade led-twin",
        "f:2:1: unknown key 'bord_name'",
        "  hint: did you mean board_name?",
        "f:4:15: channel: expected a whole number, not 'two'",
    ]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        (
            MergeRules(),
            {"t_ON": {"min": 1, "typ": 2}, "rows": [1], "tON": {"typ": 3}, "rows+": [2]},
        ),
        (MergeRules("inherit", appends=True), {"t_ON": {"min": 1, "typ": 3}, "rows": [1, 2]}),
        (MergeRules("replace"), {"tON": {"typ": 3}, "rows+": [2], "spare": None}),
    ],
)
def test_a_layer_merges_by_its_format_s_rules(rules, expected):
    base = {"t_ON": {"min": 1, "typ": 2}, "rows": [1], "spare": 0}
    merged = rules.merge(base, {"tON": {"typ": 3}, "rows+": [2], "spare": None})
    assert list(merged.items()) == list(expected.items())
    assert base == {"t_ON": {"min": 1, "typ": 2}, "rows": [1], "spare": 0}
