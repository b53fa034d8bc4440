import json
import struct

import numpy as np
import pytest
from capture_samples import (
    ANALOG,
    BITS,
    DIGITAL,
    HANTEK,
    STEP,
    TIMES,
    VCD,
    VOLTS,
    raw_file,
    rows,
    session,
)
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from twin import InputError
from twin.captures import ReadOptions, bounds, read_capture
from twin.cli.main import main


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("captures") / "capture"


@pytest.fixture(scope="module")
def read(path):
    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_capture(path, ReadOptions(**options))

    return read


SAVED_AS = {
    "plain": lambda text: text,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "UTF-16, no last newline": lambda text: text.rstrip("\n").encode("utf-16"),
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("layout", ANALOG)
def test_each_scope_layout_gives_the_same_waveform(read, layout, saved_as):
    text, name = ANALOG[layout]
    capture = read(SAVED_AS[saved_as](text))
    (channel,) = [each for each in capture.channels if each.name == name]
    assert channel.kind == "analog"
    assert list(channel.values) == pytest.approx(VOLTS)
    assert list(channel.times) == pytest.approx(TIMES)
    assert capture.sample_period == pytest.approx(STEP)


@pytest.mark.parametrize("layout", DIGITAL)
def test_each_analyser_layout_gives_the_same_edges(read, layout):
    text, name, step = DIGITAL[layout]
    capture = read(text)
    channel = capture.channel(name)
    assert (channel.rises, list(channel.values)) == (4, BITS[::5])
    assert list((channel.times - capture.start) / step) == pytest.approx(range(0, 40, 5))
    assert capture.end - capture.start == pytest.approx(39 * step)


def test_channels_with_times_of_their_own(read):
    capture = read("Time[s], A, Time[s], D\n0, 0.5, 0, 0\n0.1, 0.6, 0.15, 1\n0.2, 0.7\n0.3, 0.8\n")
    assert [list(each.times) for each in capture.channels] == [[0, 0.1, 0.2, 0.3], [0, 0.15]]


def test_times_printed_too_short_are_spaced_evenly(read):
    capture = read("X,CH1\nSecond,Volt\n" + "".join(f"{1 + n / 500:.2f},0.5\n" for n in range(501)))
    assert np.diff(capture.channels[0].times) == pytest.approx(0.002)


def test_samples_off_the_screen_or_missing_are_not_values(read):
    capture = read("Time,A\n(s),(V)\n0,1.5\n1,∞\n2,9.9e37\n3,2.5\n4,\n")
    assert (capture.channels[0].extremes, capture.end) == ((1.5, 2.5), 4)
    assert capture.notes == ("A is off the instrument's range in 2 samples",)


def test_a_number_cut_short_is_not_read_as_another(read):
    capture = read(("Time (s),A\n" + rows("{t:e},{v:e}"))[:-2])
    assert capture.channels[0].extremes == (VOLTS[0], VOLTS[-2])
    assert "cut short" in capture.notes[0]


STEPPED = "time\tV(a)\n" + "".join(f"Step Information: R={r}\n0\t{r}\n1e-3\t{r}\n" for r in (2, 3))


@pytest.mark.parametrize(
    ("text", "flag", "options", "end"),
    [
        (rows("{t:e},{v}"), "--time-unit", {"time_unit": 1}, TIMES[-1]),
        ("Time,A\n" + rows("{us:.0f},{v}"), "--time-unit", {"time_unit": 1e-6}, TIMES[-1]),
        ("Sample,A\n" + rows("{n},{b}"), "--sample-rate", {"sample_period": STEP}, 39 * STEP),
        ("EN,PWM\n" + rows("1,{b}"), "--sample-rate", {"sample_period": STEP}, 39 * STEP),
        ("A,when (s)\n" + rows("{v},{t:e}"), "--time-column", {"time_column": "when"}, TIMES[-1]),
        (("Time (s),A\n" + rows("{t:e},{v}")) * 2, "--run", {"run": 2}, TIMES[-1]),
        ("Time (tk),A\n" + rows("{us:.1f},{v}"), "--time-unit", {"time_unit": 1e-6}, TIMES[-1]),
        (STEPPED, "--run", {"run": 2}, 1e-3),
        (VCD.replace("$timescale", "$comment"), "--time-unit", {"time_unit": 1e-6}, 50e-6),
    ],
    ids=range(9),
)
def test_what_is_left_open_names_the_flag_that_settles_it(read, text, flag, options, end):
    with pytest.raises(InputError, match=flag):
        read(text)
    assert read(text, **options).end == pytest.approx(end)


REFUSED = {
    "'vbat', is not a time": "vbat\tI(D1)\n" + rows("{v}\t{b}"),
    "axis is in Hz": "x-axis,FFT\nHertz,dBV\n" + rows("{n}.5,{v}"),
    "axis is in V": "X,CH2\nVolt,Volt\n" + rows("{v},{v}"),
    "is in Hz": "Horizontal Units,Hz\nSample Interval,1\nTIME,MATH\n" + rows("{n},{v}"),
    "decoded protocol": "Time [s],Packet ID,Data\n" + rows("{t:f},{n},0x10"),
    "no column of values": "Time [s],Text\n" + rows("{t:f},hello"),
    "no table": "Dear reader,\nthis is a letter.\n",
    "more cells than there are headings": "Time (s),A\n" + rows("{n},5,{n},25"),
    ":42: this row has more cells": "Time (s),A\n" + rows("{n},{v}") + "40,1,5\n",
    ":3: 'oops' in column 'A'": "Time (s),A\n0,1\n1,oops\n" + rows("{cut},{v}"),
    ":4: 'ERROR' in column": "Time (s),A\n0,1\n1,2\nERROR\n" + rows("{cut},{v}"),
    ":2: '#DIV/0!' in column": "Time (s),A\n#DIV/0!,1\n" + rows("{cut},{v}"),
    "one decimal mark": "Time (s);A\n" + rows("{n},5;1.234,5"),
    ":5: time goes back": "Time (s),A\n0,1\n\n2,1\n1,1\n",
    ":3: this row has no time": "Time (s),A\n0,1\n,2\n2,1\n",
    "no instrument resolves": "Time (ps),A\n" + rows("{t:e},{v}"),
    "'CLOCK: 20uS' is not understood": "#CLOCK=20uS\n" + rows("{v}"),
    "different sample rates": "Source,A,B\nSample Interval,1e-3,2e-3\n" + rows(",{v},{v}"),
    ":45: 'oops'": "Time (s),A\n" + rows("{n},{v}") + "Time (s),B\n0,1\n1,1\n2,oops\n",
    "empty": "\n",
    "not a text file": b"\x89PNG\r\n\0\0\0\1",
    "before .enddefinitions": VCD[: VCD.index("$enddef")],
    ":17: time goes back": VCD.replace("#30", "#3"),
    ":18: '1%' changes '%'": VCD.replace("#40 1$", "#40 1%"),
    "damaged": session({"logic-1": bytes(100)})[:-30],
    "logic-1-2": session({"logic-1-1": bytes(2), "logic-1-3": bytes(2)}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_no_waveform_is_refused_with_its_cause(read, path, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(REFUSED[cause])
    assert caught.value.location.file == str(path)


COUNTED = "Sample Interval,1e-3\nVertical Units,V\n{}\n" + rows("{count}")
DOUBTS = {
    "taken as 200 mV each": COUNTED.format("Vertical Scale,5\nWaveform Data"),
    "left in ADC counts": COUNTED.format("Vertical Scale,5"),
    "may be ADC counts": COUNTED.format("Vertical Scale,50"),
    "'Gain: 0.05' is not understood": COUNTED.format("Gain,0.05\nData"),
    "but the file also says 'Sample Rate: 5 kHz'": COUNTED.format("Sample Rate,5 kHz"),
    "the interval has no unit": COUNTED.format("Horizontal Units,ms"),
    "A is left in ADC counts": "Time (s),A (ADC)\n" + rows("{t:e},{count}"),
    "taken as millivolts": ANALOG["hantek millivolts"][0],
    "'bar', which is not understood": ANALOG["unknown unit"][0],
    "reaches 21.35 kV": "Time (s),A (V)\n" + rows("{t:e},{mv:.1f}"),
    "would last": "Time (s),A\n" + rows("{n}e6,{v}"),
    "but the settings say 25 ms": "Sample Interval,25e-3\nTime (s),A\n" + rows("{t:e},{v}"),
    "in what base": "Time (s),q[7:0]\n" + rows("{t:e},{n}"),
    "left out: code": ANALOG["hexadecimal beside"][0],
}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_time_base_or_scale_that_is_assumed_or_absurd_is_said_to_be(read, doubt):
    (note,) = read(DOUBTS[doubt]).notes
    assert doubt in note


def test_a_long_word_of_bits_keeps_its_low_bits_and_its_unknowns(read):
    words = ["1" + "0" * 23, "1" + "0" * 22 + "1", "x" * 24]
    text = "Time (s),bus\n" + "".join(f"{n},{word}\n" for n, word in enumerate(words))
    np.testing.assert_equal(read(text).channel("bus").values, [2**23, 2**23 + 1, np.nan])


@pytest.mark.parametrize(
    ("page", "headings", "name"),
    [
        ("cp1250", "Čas;Napětí\n(µs);(mV)", "Napětí"),
        ("cp1251", "Время;Выход\n(мкс);(мВ)", "Выход"),
        ("cp932", "時間;出力\n(μs);(mV)", "出力"),
        ("gbk", "时间（μs）;输出（mV）", "输出"),
        ("cp949", "시간(us);출력(mV)", "출력"),
    ],
    ids=range(5),
)
def test_a_code_page_is_told_from_its_words(read, page, headings, name):
    capture = read((f"{headings}\n" + rows("{us:.1f};{mv:.1f}")).encode(page))
    assert list(capture.channel(name).values) == pytest.approx(VOLTS)
    assert capture.end == pytest.approx(TIMES[-1])
    assert page in capture.notes[0]


def test_a_code_page_that_nothing_shows_is_asked_for(read):
    content = ("Time (s),Выход\n" + rows("{t:e},{v}")).encode("cp1251")
    assert "--encoding" in read(content).notes[0]
    capture = read(content, encoding="cp1251")
    assert (capture.channels[0].name, capture.notes) == ("Выход", ())
    assert read(("Zeit (µs),Ausgänge\n" + rows("{us},{v}")).encode("cp1252")).notes == ()
    for wrong in ("cp99", "hex", "utf-16"):
        with pytest.raises(InputError, match="in the encoding"):
            read(content, encoding=wrong)


def test_a_repeated_channel_name_gets_a_number(read):
    capture = read("Time (s),EN,EN\n0,0,1\n0.001,1,0\n0.002,1,0\n")
    assert [each.name for each in capture.channels] == ["EN", "EN #2"]


def test_vcd(read):
    capture = read(VCD)
    assert (capture.start, capture.end, capture.sample_period) == (1e-7, 5e-7, 125e-9)
    assert {each.name: (each.rises, *each.extremes) for each in capture.channels} == {
        "outside": (1, 0, 1),
        "tb.en": (1, 0, 1),
        "tb.bus": (None, 3, 10),
        "tb.volts": (None, -2.5, 1.5),
        "tb.dut.en": (1, 0, 1),
        "tb.dut.bit[2]": (1, 0, 1),
    }
    assert capture.channel("EN").name == "tb.en"
    assert list(capture.channel("bus[0]").values[1:]) == [0, 1]


def test_a_vcd_cut_short_says_so(read):
    capture = read(VCD[:-2])
    assert (capture.end, "cut short" in capture.notes[0]) == (4e-7, True)


def test_sigrok_chunks_join_in_numeric_order(read):
    chunks = {f"logic-1-{n + 1}": struct.pack("<2H", 1, 1 + 512 * (n == 9)) for n in range(12)}
    capture = read(session(chunks | {"analog-1-11-1": struct.pack("<2f", 1.5, 2.5)}))
    assert list(capture.channel("PWM").times) == pytest.approx([0, 19e-6, 20e-6])
    assert [each.extremes for each in capture.channels] == [(1, 1), (0, 1), (1.5, 2.5)]


def test_rows_are_read_across_block_boundaries(read, monkeypatch):
    monkeypatch.setattr("twin.captures.text._BLOCK", 300)
    assert list(read(ANALOG["siglent bare"][0]).channel("CH2").values) == VOLTS
    with pytest.raises(InputError, match=":43: time goes back"):
        read(ANALOG["siglent bare"][0] + "0,0,0\n")


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("FILE_BYTES", VCD),
        ("CHANNELS", VCD),
        ("SCOPE_DEPTH", VCD),
        ("CHANGES", VCD),
        ("CHANGES", session({"logic-1": bytes([0, 0, 1, 0] * 9)})),
        ("UNZIPPED_BYTES", session({"logic-1": bytes(100)})),
        ("COLUMNS", ANALOG["ltspice"][0]),
        ("SAMPLES", ANALOG["ltspice"][0]),
    ],
    ids=range(8),
)
def test_a_capture_over_a_size_limit_is_refused(read, monkeypatch, limit, content):
    monkeypatch.setattr(bounds, f"MAX_{limit}", 1)
    with pytest.raises(InputError, match="has more than"):
        read(content)


FRACTIONS = "0,1.5\n0.001,2.5\n0.002,3.5\n"
WHOLE = "0,100\n0.001,101\n0.002,102\n"


@pytest.mark.parametrize(
    "heading",
    ["C2 In M A", "C2 IN V", "C2 (MA)", "C2 {mA}", "C2 (10mV)", "C2/mVpp", "I_uA_avg", "I(MA)"],
)
def test_a_unit_that_is_not_plainly_written_is_warned_of(read, heading):
    capture = read(f"Unit,V\nTime (s),{heading}\n{FRACTIONS}")
    assert (capture.channels[0].unit, capture.channels[0].values[0]) == ("", 1.5)
    assert "is not understood" in capture.notes[0]


@pytest.mark.parametrize("heading", ["Channel A", "PA0", "gamma", "Vin sense", "CH1 (bus)"])
def test_a_name_is_not_taken_for_a_unit(read, heading):
    assert read(f"Time (s),{heading}\n{FRACTIONS}").notes == ()


@pytest.mark.parametrize(("heading", "value"), [("V(kV)", 1500), ("I(ma)", 1.5e-3), ("V(ma)", 1.5)])
def test_a_unit_is_told_from_a_spice_name(read, heading, value):
    assert read(f"Time (s),{heading}\n{FRACTIONS}").channels[0].values[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("preamble", "first_unit"),
    [
        ("CH2 Unit,mA\nCH1 Unit,V", "V"),
        ("[CH2]\nUnit=mA\n[CH1]\nUnit=V", "V"),
        ("Source,CH2\nUnit,mA\nSource,CH1\nUnit,V", "V"),
        ("Vertical Units,CH2:mA CH1:V", "V"),
        ("CH2 Unit,mA", ""),
    ],
)
def test_a_setting_goes_to_the_channel_that_it_names(read, preamble, first_unit):
    capture = read(f"{preamble}\nTime (s),CH1,CH2\n0,1.5,2.5\n0.001,1.5,2.5\n0.002,1.5,2.5\n")
    found = [(each.unit, each.values[0]) for each in capture.channels]
    assert found == [(first_unit, 1.5), ("A", 2.5e-3)]


def test_a_lone_source_does_not_keep_the_unit_to_itself(read):
    capture = read("Source,CH1\nUnit,mV\nTime (s),CH1,CH2\n0,1.5,2.5\n0.001,1.5,2.5\n")
    assert [each.values[0] for each in capture.channels] == [1.5e-3, 2.5e-3]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"# values in mA\nTime (s),CH1\n{FRACTIONS}", "values in mA"),
        (f"Slope,0.01\nTime (s),CH1\n{WHOLE}", "Slope"),
        (f"Gain,0.01\nUnit,V\nTime (s),CH1\n{FRACTIONS}", "'Gain: 0.01'"),
        (f"Unit,V,Gain,0.01\nTime (s),CH1\n{FRACTIONS}", "'Gain: 0.01'"),
        (f"Gain,0.01,Unit,V\nTime (s),CH1\n{FRACTIONS}", "'Gain: 0.01'"),
        (f"CH1 Scale Factor = x10\nTime (s),CH1 (V)\n{FRACTIONS}", "Scale Factor"),
        (f"Sensitivity,0.01\nTime (s),CH1 (V)\n{WHOLE}", "Sensitivity"),
        (f"Resolution,12 bit\nTime (s),CH1\n{WHOLE}", "12 bit"),
        (f"YMult,0.01\nTime (s),CH1 (V)\n{WHOLE}", "may be ADC counts"),
        ("YMult,0.01\nTime (s),CH1\n0,100.0\n0.001,101.0\n0.002,102.0\n", "may be ADC counts"),
        ("Sample interval,2\nInterval unit,us\nCH1\n1.5\n2.5\n3.5\n", "Interval unit"),
        ("Sample rate,1 MHz\nDecimation,10\nCH1\n1.5\n2.5\n3.5\n", "Decimation"),
    ],
)
def test_a_preamble_that_may_change_the_reading_is_warned_of(read, text, warning):
    assert warning in " ".join(read(text).notes)


@pytest.mark.parametrize("setting", ["Gain,1.0", "CH2 Gain,10"])
def test_a_gain_that_changes_nothing_is_not_warned_of(read, setting):
    assert read(f"{setting}\nTime (s),CH1 (V)\n{FRACTIONS}").notes == ()


@pytest.mark.parametrize("preamble", [HANTEK.format("uV"), "Horizontal Units,s\n"])
@pytest.mark.parametrize("levels", [[0, 0, 12000, 12000, 12000], [5, 3, 9, 2, 7]])
def test_time_in_the_second_of_two_unnamed_columns_is_not_read_as_a_signal(read, preamble, levels):
    text = preamble + "".join(f"{v:.3f},{n * 1e-3:.5E}\n" for n, v in enumerate(levels))
    with pytest.raises(InputError, match="--time-column 2"):
        read(text)
    assert read(text, time_column="2").end == pytest.approx(4e-3)


SEEDS = [each[0].encode() for each in (*ANALOG.values(), *DIGITAL.values())]
SEEDS += [
    raw_file(),
    raw_file(binary="<f8"),
    VCD.encode(),
    session({"logic-1": bytes(range(40))}),
] * 8
SPLICES = [b"", b"\n", b",", b";", b'"', b"\t", b"inf", b"nan", b"1e999", b"-", b"#", b"0", b"$end"]
EDITS = st.tuples(
    st.integers(0, 200) | st.integers(0, 2000),
    st.sampled_from([0, 1, 2, 5, 30, 5000]),
    st.sampled_from(SPLICES) | st.binary(max_size=4),
)


@settings(max_examples=4 * settings().max_examples)
@given(st.sampled_from(SEEDS), st.lists(EDITS, min_size=1, max_size=4))
def test_a_damaged_file_is_read_sanely_or_refused(path, content, edits):
    for position, length, splice in edits:
        content = content[:position] + splice + content[position + length :]
    path.write_bytes(content)
    result = CliRunner().invoke(main, ["inspect", str(path), "--json"], catch_exceptions=False)
    if result.exit_code:
        assert (result.exit_code, str(path) in result.stderr) == (2, True)
    else:
        summary = json.loads(result.stdout, parse_constant=pytest.fail)
        assert summary["start"] <= summary["end"]
