"""The guide's examples do what it says."""

import shutil
from pathlib import Path

import pytest
from manual import ROOT, Page, stated_status, twin

from twin.design import check_design

NEW_CHIP = ROOT / "examples" / "new_chip"
LONG_PAGES = [
    pytest.param(name, marks=pytest.mark.slow) for name in ("getting-started", "captures")
]


@pytest.mark.parametrize("name", ["python", "conformance", "campaign", "mutation", *LONG_PAGES])
def test_the_examples_run(name):
    Page(f"guide/{name}.md").run()


@pytest.mark.needs(module="simpy")
def test_the_simpy_example_sees_the_fault():
    assert Page("guide/simpy.md").run()["board"]["FAULT"] == 0


def test_every_column_of_a_campaign_is_described():
    one = "--corner typ --phase running --fault string_open-ch1"
    twin(f"twin campaign a80604-boost -j1 {one} --csv rows.csv")
    row = Path("rows.csv").read_text("ascii").splitlines()[0].split(",")
    text = Page("guide/campaign.md").text
    assert [field for field in row if f"`{field}`" not in text] == []


@pytest.mark.parametrize("command", Page("guide/diagrams.md").commands())
def test_each_drawing_command_draws(command):
    printed, last = twin(command), command.split()[-1]
    if last.endswith((".svg", ".html")):
        drawn = Path(last.replace(".", "-1.") if "--pages" in command else last).read_text("utf-8")
        assert ("fault matrix" if "matrix" in command else 'data-key="') in drawn
    else:
        assert printed.startswith(("stateDiagram-v2", "### "))


@pytest.mark.parametrize("command", Page("guide/design-rules.md").commands())
def test_each_design_command_exits_as_stated(command):
    twin(command, stated_status(command))


def test_a_design_rule_of_ones_own_is_applied():
    board, *_, chart = Page("guide/design-rules.md").blocks("yaml")
    Path("board.yaml").write_text(board, "utf-8")
    Path("my-a80604.yaml").write_text(chart, "utf-8")
    assert check_design("board.yaml").passed
    Path("board.yaml").write_text(board + "chip: my-a80604.yaml\n", "utf-8")
    findings = check_design("board.yaml").findings
    broken = {each.name: each.status for each in findings if each.status != "pass"}
    assert broken == {"inductor_saturation": "fail"}


def test_the_boards_with_tolerances_and_a_thermistor_pass():
    for board in Page("guide/design-rules.md").blocks("yaml")[1:3]:
        Path("board.yaml").write_text(board, "utf-8")
        assert check_design("board.yaml").passed


def test_each_excerpt_of_the_new_chip_is_in_the_example():
    files = [path.read_text("utf-8") for path in NEW_CHIP.glob("*.yaml")]
    for excerpt in Page("guide/adding-a-chip.md").blocks("yaml"):
        assert any(excerpt in text for text in files), excerpt


def test_a_chip_can_be_added_outside_the_package(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(NEW_CHIP, tmp_path / "my chip"))
    page = Page("guide/adding-a-chip.md")
    printed = "".join(twin(command, stated_status(command)) for command in page.commands())
    for shown in page.blocks("text"):
        assert shown in printed
    assert "latched" in Path("ex200.svg").read_text("utf-8")


@pytest.mark.slow
def test_the_one_wire_chip_is_taken_by_every_command(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples" / "one_wire", tmp_path / "my chip"))
    page, files = (
        Page("guide/one-wire-chip.md"),
        [p.read_text("utf-8") for p in Path().glob("*.yaml")],
    )
    for excerpt in page.blocks("yaml"):
        assert any(excerpt in text for text in files), excerpt
    printed = "".join(twin(command, stated_status(command)) for command in page.commands())
    for shown in page.blocks("text"):
        assert shown in printed
    assert "acknowledging" in Path("ex300.svg").read_text("utf-8")
