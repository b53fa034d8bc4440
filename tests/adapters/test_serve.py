"""`twin serve`."""

import json

import pytest
from click.testing import CliRunner

from twin import Twin
from twin.adapters.serve import Server
from twin.cli.main import main


@pytest.fixture
def ask():
    server = Server(Twin("a80604-boost"))
    return lambda **request: server.answer(json.dumps(request).encode())


def served(text, *options):
    result = CliRunner().invoke(main, ["serve", "a80604-boost", *options], input=text)
    assert result.exit_code == 0
    return [json.loads(line) for line in result.stdout.splitlines()]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (b"hello", "not JSON"),
        (b"[1]", "not a JSON object"),
        (b"\xff\xfe{", "not UTF-8"),
        (b"[" * 100_000, "not JSON"),
        (b"{}", "needs op"),
        (b'{"op": "advanse"}', "unknown op"),
        (b'{"op": "set", "EN": 1}', "set takes no 'EN'"),
        (b'{"op": "set", "pins": {"EN": 1, "VIN": NaN}}', "not a finite number"),
        (b'{"op": "set", "pins": {"EN": 1, "VIN": [1]}}', "VIN"),
        (b'{"op": "set", "pins": {"EN": 1, "VIN": null}}', "VIN"),
        (b'{"op": "set", "pins": {"EN": 1, "FAULT": 0}}', "is an output"),
        (b'{"op": "get", "id": 1e999}', "not a finite number"),
        (b'{"op": "advance"}', "one of to_ns, to and by"),
        (b'{"op": "advance", "to_ns": 0.5}', "whole number"),
        (b'{"op": "advance", "to_ns": true}', "whole number"),
        (b'{"op": "advance", "to_ns": 5}', "cannot go back"),
        (b'{"op": "advance", "to_ns": 5, "until": ["FAULT"]}', "cannot go back"),
        (b'{"op": "advance", "by": 1, "get": ["FALT"]}', "unknown signal"),
        (b'{"op": "inject", "fault": "string_open", "self": 1}', "unknown argument"),
        (b'{"op": "inject", "fault": "string_open", "channel": 9}', "from 1 to 4"),
        (b'{"op": "restore", "snapshot": {}}', "not a snapshot"),
        (b'{"op": "hello", "protocol": "one"}', "whole number"),
    ],
)
def test_a_bad_request_is_refused_and_changes_nothing(line, message):
    twin = Twin("a80604-boost")
    server = Server(twin)
    twin.advance("1 ms")
    before = twin.snapshot()
    assert message in server.answer(line)["error"]
    assert twin.snapshot() == before


def test_windows_text_blank_lines_and_long_lines_do_not_stop_it():
    text = b'\xef\xbb\xbf{"op": "reset", "id": "a"}\r\n\r\n' + b"x" * 9_000_000
    replies = served(text + b'\n{"op": "quit"}\n{"op": "get"}\n')
    assert replies[0] == {"time_ns": 0, "id": "a"}
    assert "longer than" in replies[1]["error"]
    assert replies[2:] == [{"time_ns": 0}]


def test_a_newer_host_gets_the_supported_version(ask):
    assert ask(op="hello", protocol=7, host="anything")["protocol"] == 1


def test_a_snapshot_goes_through_the_wire(ask):
    ask(op="set", pins={"VIN": 12, "EN": 1, "PWM": 1})
    ask(op="advance", by="8 ms")
    saved = ask(op="snapshot")["snapshot"]
    first = ask(op="advance", to=0.012, get=["VOUT"])
    assert ask(op="restore", snapshot=saved)["time_ns"] == 8_000_000
    assert ask(op="advance", to_ns=1.2e7, get=["VOUT"]) == first


def test_rows_always_end_at_the_time_asked_for(ask):
    ask(op="hello", rows=True)
    for to_ns in (0, 0, 50, 50):
        assert ask(op="advance", to_ns=to_ns)["rows"][-1][0] == to_ns


def test_options_reach_the_twin_and_its_notices_reach_the_host():
    (reply,) = served('{"op": "next_event"}', "--param", "t_EN_OFF=40ms")
    assert "t_EN_OFF" in reply["notices"][0]


def test_a_broken_limit_is_sent_once_and_again_after_a_reset(ask):
    for _ in range(2):
        ask(op="set", pins={"VIN": 12})
        replies = [ask(op="set", pins={"VIN": 45}), *(ask(op="advance", by="1 ms") for _ in "ab")]
        found = [each for reply in replies for each in reply.get("warnings", ())]
        assert [each["kind"] for each in found if each["limit"] == found[0]["limit"]] == [
            "absolute"
        ]
        assert "warnings" not in ask(op="reset")


def test_a_fault_that_is_about_to_be_flagged_is_not_called_undetected(ask):
    ask(op="set", pins={"VIN": 12, "EN": 1, "PWM": 1})
    ask(op="advance", by="25 ms")
    ask(op="inject", fault="string_open", channel=2)
    assert "warnings" not in ask(op="advance", by="5 us")
    ask(op="reset")
    ask(op="set", pins={"VIN": 12, "EN": 1, "PWM": 1})
    ask(op="inject", fault="leds_shorted", channel=2, count=1)
    assert "undetected" in {each["kind"] for each in ask(op="advance", by="25 ms")["warnings"]}
