"""Board files, and the options that change a board."""

import pytest

from twin import InputError, Twin
from twin.library import builtin


def board_file(tmp_path, text):
    path = tmp_path / "mine.yaml"
    path.write_text(f"extends: a80604-boost\n{text}\n", "utf-8")
    return path


def lit(board, **options):
    twin = Twin(board, **options)
    twin.set(twin.board.nominal)
    twin.advance("40 ms")
    return twin


@pytest.mark.parametrize("board", builtin("board"))
def test_each_board_lights_and_comes_to_rest(board):
    twin = lit(board)
    twin.advance("1 h")
    assert twin.next_event() is None
    light = sum(twin[name] for name in twin.ports if "ILED" in name) * twin["VOUT"]
    supply = twin["VBAT" if "VBAT" in twin.ports else "VIN"] * twin["IIN"]
    assert 0.87 < light / supply < 0.95


def test_the_longest_string_sets_the_output(tmp_path):
    strings = "strings: [{pins: [1]}, {pins: [2], vf: 3.4 V}, {pins: [4], series: 6, vf: 3.5 V}]"
    twin = lit(board_file(tmp_path, strings))
    assert twin["VLED2"] == pytest.approx(0.75)
    assert twin["VLED1"] == pytest.approx(0.75 + 7 * 0.2)
    assert (twin["ILED3"], twin.states["string3"], twin["FAULT"]) == (0, "unused", 1)


def test_paralleled_sinks_add_up_in_one_string(tmp_path):
    twin = lit(board_file(tmp_path, "strings: [{pins: [1, 2]}, {pins: [3, 4]}]"))
    total = twin["ILED1"] + twin["ILED2"]
    assert total == pytest.approx(0.303, rel=1e-3)
    assert twin["VOUT"] == pytest.approx(7 * (3.2 + 1.5 * (total - 0.15)) + 0.75)
    twin.inject("string_open", channel=1)
    twin.advance("1 ms")
    assert [twin.states[f"string{n}"] for n in range(1, 5)] == ["open", "open", "lit", "lit"]


def test_a_prefix_picks_one_chip_of_a_pair():
    twin = lit("a80604-1-pair", parts={"u2.riset": "28.6k", "RISET": "14k3"})
    assert twin["U1.ILED1"] == pytest.approx(2 * twin["U2.ILED1"])
    assert twin.states["U2.fset"] == "synchronised"


def test_a_pair_shares_its_fault_line_and_recovers_together():
    twin = lit("a80604-1-pair")
    twin.set({"U2.TJ": 180})
    twin.advance("1 ms")
    assert (twin["FAULT"], twin["U1.ILED1"], twin.states["U1.thermal"]) == (0, 0, "normal")
    twin.set({"U2.TJ": 25})
    twin.advance("30 ms")
    assert twin["FAULT"] == 1
    assert twin["U1.ILED1"] == twin["U2.ILED1"] == pytest.approx(0.101, rel=0.01)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("strings: 5", "from 1 to 4"),
        ("strings: [{pins: [1]}, {pins: [1]}]", "named twice"),
        ("leds: {at: 150}", "at must be from"),
        ("leds: {rd: 30}", "check the units"),
        ("parts: {RISTE: 10k}", "did you mean RISET"),
        ("parts: {COUT: 0}", "COUT is too small"),
        ("straps: {ADMI: 1}", "did you mean ADIM"),
        ("nominal: {VIN: twelve}", "VIN"),
        ("stage: pump", "cannot drive a pump"),
        ("chips: [U1, u1]", "distinct names"),
        ("version: 2", "upgrade"),
        ("unused: [9]", "from 1 to 4"),
    ],
)
def test_a_bad_board_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message) as raised:
        Twin(board_file(tmp_path, text))
    assert (raised.value.location.file, raised.value.location.line) == (
        str(tmp_path / "mine.yaml"),
        2,
    )


def test_a_board_cannot_extend_itself(tmp_path):
    path = tmp_path / "loop.yaml"
    path.write_text("extends: loop.yaml\n")
    with pytest.raises(InputError, match="extends itself"):
        Twin(path)


@pytest.mark.parametrize(
    ("board", "fault", "arguments", "message"),
    [
        ("a80604-boost", "open_string", {"channel": 1}, "string_open"),
        ("a80604-boost", "string_open", {}, "needs a channel"),
        ("a80604-boost", "string_open", {"channel": 0}, "from 1 to 4"),
        ("a80604-boost", "leds_shorted", {"channel": 1, "count": 8}, "from 1 to 7"),
        ("a80604-boost", "vout_short", {"channel": 1}, "unknown argument"),
        ("a80604-1-pair", "input_switch_short", {}, "lacks the part"),
        ("a80604-1-pair", "iset_short", {"chip": "U3"}, "unknown chip"),
        ("a8435-example", "diode_open", {}, "lacks the part"),
    ],
)
def test_a_fault_that_cannot_be_is_refused(board, fault, arguments, message):
    with pytest.raises(InputError, match=message):
        Twin(board).inject(fault, **arguments)


def test_a_fault_that_does_nothing_is_noticed():
    twin = Twin("a80604-boost", unused=[4])
    twin.inject("string_open", channel=4)
    twin.clear("string_open", channel=1)
    assert twin.notices == [
        "string_open on channel 4 changes nothing, as the channel is unused",
        "string_open on channel 1 was cleared, but was not in the circuit",
    ]
