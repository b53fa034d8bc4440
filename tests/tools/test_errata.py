import pytest

from tools.errata_pages import pages
from twin import InputError
from twin.chart import load_chart
from twin.library import builtin
from twin.sim.errata import errata_of


@pytest.mark.parametrize("chip", builtin("chip"))
def test_every_reading_and_assumed_figure_is_on_the_page(chip):
    chart, written = load_chart(chip), pages()
    page = "".join(written[f"{name.lower()}.md"] for name in (chart.name, chart.extends) if name)
    assert {erratum.reading for erratum in errata_of(chart).values()} >= set(chart.readings)
    assumed = [name for name, param in chart.params.items() if param.assumed]
    assert assumed
    assert all(f"| `{name}` |" in page for name in assumed)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("kind: contradiction, says: {Table 1: x}", "needs two sections"),
        ("kind: assumption, reading: ovp", "unknown reading"),
        ("kind: guess", "expected 'contradiction'"),
    ],
)
def test_a_bad_erratum_is_refused_at_its_line(tmp_path, entry, words):
    path = tmp_path / "chip.yaml"
    path.write_text(f"chip: X\nextends: A80604\nerrata:\n  mine: {{about: x, chosen: y, {entry}}}")
    with pytest.raises(InputError, match=words) as raised:
        errata_of(load_chart(path))
    assert raised.value.location.line == 4
