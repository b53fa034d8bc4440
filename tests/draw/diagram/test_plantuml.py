"""PlantUML itself draws our PlantUML whole."""

import os
import re
import shutil
import struct
import subprocess
from dataclasses import replace

import pytest

from twin.chart import load_chart
from twin.draw.diagram import builder
from twin.draw.diagram.config import configure
from twin.draw.diagram.notations import to_plantuml


def render(diagram, kind):
    program = shutil.which("plantuml") or pytest.skip("needs the program plantuml")
    command, source = [program, "-pipe", "-charset", "UTF-8", f"-t{kind}"], to_plantuml(diagram)
    # Java's optimising compiler costs more than it saves in so short a run.
    env = os.environ | {"JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"}
    done = subprocess.run(command, input=source.encode(), capture_output=True, check=True, env=env)
    return done.stdout


def test_nested_states_keep_every_arrow(nested):
    picture = render(nested, "svg").decode()
    for arrow in nested.regions[0].arrows:
        assert f">{arrow.text}</text>" in picture


def test_the_largest_chip_keeps_every_arrow():
    overview = builder.overview(configure(load_chart("A80604")))
    drawn = re.findall(r"<path [^>]*\bid=", render(overview, "svg").decode())
    assert len(drawn) == to_plantuml(overview).count(" --> ") > 60


def test_a_wide_picture_is_scaled_and_not_cropped(nested):
    regions = tuple(replace(nested.regions[0], name=f"r{n}") for n in range(9))
    size = struct.unpack(">II", render(replace(nested, regions=regions), "png")[16:24])
    assert 3900 < max(size) < 4096
