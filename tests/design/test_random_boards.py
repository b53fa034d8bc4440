"""The seeded generator of sound boards."""

import pytest

from twin import Twin
from twin.design import check_design
from twin.design.random_boards import sound_board, sound_boards


@pytest.mark.parametrize("base", ["a80604-sepic", "a8507-example", "a8435-example"])
def test_a_drawn_board_keeps_the_rules_and_is_the_same_by_options(base):
    drawn = sound_board(base, 1)
    assert check_design(drawn.board).passed
    twins = Twin(drawn.board), Twin(base, **drawn.options)
    for twin in twins:
        twin.set(drawn.nominal)
        twin.advance("50 ms")
    assert twins[0].values() == twins[1].values()
    assert twins[0]["ILED1"] > 0
    assert twins[0].parts != Twin(base).parts


def test_a_seed_gives_one_board_and_the_next_seed_another():
    first, second = sound_boards(["a8435-example"], 2, seed=7)
    assert first == sound_board("a8435-example", 7)
    assert first.options != second.options
