import pytest

from twin.design.nominal import reconcile
from twin.design.operating_range import powered_twin
from twin.design.requirements import requirements_of
from twin.sim.board import load_board

SUPPLY, VF = (2.7, 5.5), (3.0, 3.4)


@pytest.fixture
def extended(tmp_path):
    def extended(*texts):
        base = "a8435-example"
        for number, text in enumerate(texts):
            (tmp_path / f"{number}.yaml").write_text(f"extends: {base}\n{text}\n")
            base = f"{number}.yaml"
        return load_board(tmp_path / base)

    return extended


@pytest.mark.parametrize(
    ("texts", "given", "judged", "said"),
    [
        (["leds: {vf: 3.4 V}"], {}, (SUPPLY, VF, 85), None),
        (["leds: {vf: 3.6 V}"], {}, (SUPPLY, None, 85), "3.6 V is outside the vf range"),
        (["nominal: {VIN: 6 V}", ""], {}, (None, VF, 85), "that it inherits"),
        (["design: {supply: 4 .. 5}", ""], {}, ((4, 5), VF, 85), "only the range"),
        (["leds: {vf: 3.6 V}"], {"vf": "2 .. 3"}, (SUPPLY, (2, 3), 85), "only the range"),
        (["nominal: {TA: 100}"], {}, (SUPPLY, VF, 100), None),
        (["straps: {TA: 100}"], {}, (SUPPLY, VF, 100), None),
        (["straps: {EN2: 0}"], {}, (SUPPLY, VF, 85), "EN2 is strapped to 0, but"),
        (["straps: {EN2: high}"], {}, (SUPPLY, VF, 85), None),
        (["straps: {EN2: 0}\nnominal: {EN2: 1}"], {}, (SUPPLY, VF, 85), None),
        (["nominal: {TA: 100}"], {"ambient": 40}, (SUPPLY, VF, 40), None),
    ],
)
def test_what_was_written_last_is_judged(extended, texts, given, judged, said):
    board = extended(*texts)
    required, notices = reconcile(requirements_of(board, given), powered_twin(board, {}), given)
    assert (required.supply, required.vf, required.ambient) == judged
    assert [said in notice for notice in notices] == ([True] if said else [])


def test_a_board_does_not_take_the_title_of_its_base(extended):
    assert extended("strings: 3").title == ""
