"""Each file in corpus/ holds a small chart, and then a script of what it must do.

A line of a script goes to the time `at`, applies `set`, and then checks `moves` (every transition
since the line before, in order) and `expect` (conditions in the chart's own language).
"""

import json
import pickle
from pathlib import Path

import pytest
from chart_host import Host

from twin.chart import Runner, chart_from_data, compile_expression
from twin.documents import read_documents
from twin.units import format_time, parse_time, read_quantity

CORPUS = sorted((Path(__file__).parent / "corpus").glob("*.yaml"))


def number(text):
    return [number(each) for each in text] if isinstance(text, list) else read_quantity(text)[0]


def keep(runner):
    return runner


def through_json(runner):
    fresh = Runner(runner.chart)
    fresh.restore(json.loads(json.dumps(runner.snapshot())))
    return fresh


def through_pickle(runner):
    return pickle.loads(pickle.dumps(runner))


@pytest.mark.parametrize("carry_over", [keep, through_json, through_pickle])
@pytest.mark.parametrize("path", CORPUS, ids=lambda path: path.stem)
def test_the_chart_follows_its_script(path, carry_over):
    written, script = read_documents(path)
    host = Host(chart_from_data(written.data))
    host.settle()
    for line in script.data:
        where = line["at"].location
        assert line.keys() <= {"at", "set", "moves", "expect"}
        host.advance_to(parse_time(line["at"]))
        host.set({name: number(value) for name, value in line.get("set", {}).items()})
        moves = [f"{format_time(c.time_ns)} {c.instance}.{c.target}" for c in host.drain()]
        assert moves == line.get("moves", []), where
        for condition in line.get("expect", []):
            formula = compile_expression(host.runner.chart, condition, None)
            assert formula.bind(host.runner)(), f"{where}: {condition}"
        host.runner = carry_over(host.runner)


def test_the_corpus_is_there():
    assert len(CORPUS) >= 15
