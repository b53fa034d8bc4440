import subprocess

import numpy as np
import pytest
from capture_samples import COUNT, STEP, VOLTS, raw_file

from twin import InputError
from twin.captures import ReadOptions, read_capture

TIMES = [n * STEP for n in range(COUNT)]
LTSPICE = {"more": "Offset: 0.0e+00\nCommand: Linear Technology Corporation LTspice XVII\n"}
WIDE = LTSPICE | {"codec": "utf-16-le"}
QSPICE = "Abscissa: 0 1e-3\nCommand: QSPICE64\n.param a=1\n.alias I(R2) (1mho*V(out,0))\n"
DIALECTS = {
    "text": raw_file(),
    "text from Windows": raw_file().replace(b"\n", b"\r\n"),
    "Xyce": raw_file("<f8"),
    "QSPICE": raw_file("<f8", more=QSPICE),
    "LTspice IV": raw_file("<f4", **LTSPICE),
    "LTspice": raw_file("<f4", "real forward", **WIDE),
    "LTspice text": raw_file(None, "real forward", **WIDE),
    "LTspice double": raw_file("<f8", "real forward double", **WIDE),
    "LTspice fast access": raw_file("<f4", "real forward fastaccess", **WIDE),
    "LTspice compressed": raw_file("<f4", times=np.multiply(TIMES, [1, -1] * 20), **WIDE),
    "stopped": raw_file("<f8", points=0),
    "stopped text": raw_file(points=0),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "f.raw").write_bytes(content)
        return read_capture(tmp_path / "f.raw", ReadOptions(**options))

    return read


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_dialect_gives_the_same_waveform(read, monkeypatch, dialect):
    monkeypatch.setattr("twin.captures.spice_raw._CHUNK", 200)
    capture = read(DIALECTS[dialect])
    assert [(each.name, each.unit) for each in capture.channels] == [
        ("V(out)", "V"),
        ("I(R1)", "A"),
    ]
    assert list(capture.channel("out").times) == pytest.approx(TIMES)
    assert list(capture.channel("out").values) == pytest.approx(VOLTS)
    assert (capture.channels[1].extremes, capture.notes) == ((0.25, 0.25), ())


def test_ltspice_counts_time_from_where_saving_began(read):
    assert read(raw_file("<f4", more="Offset: 2e-3\nCommand: LTspice\n")).start == 2e-3


@pytest.mark.parametrize("binary", [None, "<f8"])
def test_steps_in_one_plot_or_in_several_are_runs(read, binary):
    short = TIMES[:5]
    for content in (
        raw_file(binary, times=TIMES + short),
        raw_file(binary) + raw_file(binary, times=short),
    ):
        with pytest.raises(InputError, match="holds 2 runs"):
            read(content)
        assert [read(content, run=n).end for n in (1, 2)] == pytest.approx([TIMES[-1], short[-1]])


@pytest.mark.parametrize("binary", [None, "<f8"])
def test_a_file_cut_short_says_so(read, binary):
    capture = read(raw_file(binary)[:-3])
    assert capture.end == pytest.approx(TIMES[-2])
    assert capture.notes == ("the file is cut short, at 39 of its 40 points",)


REFUSED = {
    "no waveform over time": raw_file().replace(b"time\ttime", b"v1\tvoltage"),
    "counts 4 variables": raw_file().replace(b"Variables: 3", b"Variables: 4"),
    "point 1 does not have 3 values": raw_file().replace(b"\t1.185000e+01\n", b""),
    "'oops' in point 1": raw_file().replace(b"1.185000e+01", b"oops"),
    "ends before its values": raw_file()[:150],
    "later variables are lost": DIALECTS["LTspice fast access"][:-8],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals(read, cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause])


@pytest.mark.needs(program="ngspice")
@pytest.mark.parametrize("filetype", ["ascii", "binary"])
def test_the_transient_is_found_among_the_plots_of_ngspice(tmp_path, filetype):
    netlist = "rc\nV1 in 0 PWL(0 0 1n 1) AC 1\nR1 in out 1k\nC1 out 0 1u\n"
    analyses = f".options filetype={filetype}\n.op\n.ac dec 2 1 1k\n.tran 10u 2m\n.end\n"
    (tmp_path / "rc.cir").write_text(netlist + analyses)
    command = ["ngspice", "-b", "-r", "rc.raw", "rc.cir"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert (b"Values:" in (tmp_path / "rc.raw").read_bytes()) == (filetype == "ascii")
    capture = read_capture(tmp_path / "rc.raw")
    out = capture.channel("out")
    assert (capture.end, capture.notes) == (pytest.approx(2e-3), ())
    assert out.values == pytest.approx(1 - np.exp(-out.times / 1e-3), abs=1e-3)
