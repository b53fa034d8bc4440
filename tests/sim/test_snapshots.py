"""Snapshots go by name, so they outlive changes to a chart and to the physics."""

import json
import zipfile
from pathlib import Path

import pytest

from twin import InputError, Twin
from twin.chart import load_chart
from twin.chart.layout import SlotLayout
from twin.chart.snapshots_v1 import _names_in_version_1
from twin.library import builtin

RELEASED = zipfile.ZipFile(Path(__file__).parents[1] / "compatibility" / "0.1.0.zip")
GROWTH = """
counters:
  enables: {initial: 3, max: 9}
comparators:
  long_awake: {sets: awake, for: 1 ms}
  late_awake: {sets: awake, delay: 1 ms}
outputs:
  NEWS: {unit: "", default: enables, traced: true}
regions:
  watchdog:
    states:
      quiet:
        transitions:
          - {to: startled, on: long_awake.rises, source: none}
          - {to: startled, on: late_awake.rises, source: none}
          - {to: bored, after: 2 ms, if: long_awake and late_awake, source: none}
      startled: {}
      bored: {}
"""


def board_with(folder, chart):
    (folder / "chip.yaml").write_text(f"extends: A80604\nchip: A80604\n{chart}", "utf-8")
    (folder / "board.yaml").write_text(
        "board: a80604-boost\nextends: a80604-boost\nchip: chip.yaml", "utf-8"
    )
    return folder / "board.yaml"


@pytest.fixture
def lit():
    twin = Twin("a80604-boost")
    twin.set(VIN=12, EN=1, PWM=1)
    twin.advance("25 ms")
    return twin


def test_states_timers_and_quantities_have_names(lit):
    lit.set(EN=0)
    lit.advance("1 ms")
    saved = lit.snapshot()
    (chart,) = saved["charts"]
    assert saved["version"] == chart["version"] == 2
    assert chart["states"]["power"] == "standby"
    assert chart["entered_ns"]["power.standby"] == 25_000_000
    assert chart["comparators"]["connected[2]"] is True
    assert saved["circuit"]["state"]["VOUT"] == lit["VOUT"]
    assert saved["circuit"]["state"]["TJ[1]"] == lit["TJ"]


def test_a_chart_may_have_gained_names(lit, tmp_path):
    grown = Twin(board_with(tmp_path, GROWTH))
    grown.restore(lit.snapshot())
    assert (grown["NEWS"], grown["ILED1"]) == (3, lit["ILED1"])
    grown.advance("1.9 ms")
    assert grown.states["watchdog"] == "quiet"
    grown.advance("0.2 ms")
    assert grown.states["watchdog"] == "bored"


def test_a_segment_of_other_physics_gives_way_to_the_state(lit):
    lit.set(PWM=0)
    lit.advance("5 ms")
    saved = lit.snapshot()
    saved["circuit"]["segment"]["state"]["VOUT"] += 1
    other = Twin("a80604-boost")
    other.restore(saved)
    assert other["VOUT"] == lit["VOUT"]


def test_a_state_that_the_chart_has_lost_is_named(lit):
    saved = lit.snapshot()
    saved["charts"][0]["states"]["thermal"] = "lukewarm"
    with pytest.raises(InputError, match="lukewarm"):
        lit.restore(saved)


def test_version_1_fits_a_users_chart_over_a_built_in_one(tmp_path):
    saved = json.loads(RELEASED.read("snapshots/a80604-boost.json"))["faulted"]
    twin = Twin(board_with(tmp_path, "params: {t_SHORT: {typ: 3 us}}"))
    twin.restore(saved["snapshot"])
    twin.advance("1 ms")
    assert (twin.states["string2"], twin["FAULT"]) == ("open", 0)
    assert twin["ILED1"] == pytest.approx(saved["now"]["ILED1"])


@pytest.mark.parametrize("chip", builtin("chip"))
def test_built_in_charts_keep_the_order_of_version_1(chip, tmp_path):
    """A user's chart that extends one is matched to version 1 by leaving the new names out."""
    (tmp_path / "mine.yaml").write_text(f"extends: {chip}\nchip: Mine", "utf-8")
    mine, theirs = (SlotLayout(load_chart(each)) for each in (tmp_path / "mine.yaml", chip))
    assert _names_in_version_1(mine) == _names_in_version_1(theirs)


def test_a_count_outside_its_range_is_refused():
    twin = Twin("a8500-example")
    saved = twin.snapshot()
    counters = saved["charts"][0]["counters"]
    counters[next(iter(counters))] = 999
    with pytest.raises(InputError, match="is 999, outside"):
        twin.restore(saved)
