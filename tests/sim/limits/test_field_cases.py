"""Mistakes that people make with these chips, and what a run tells them."""

import pytest

from twin.sim.scenarios import load_scenarios, run_scenario

A80604 = "{at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}"
A8500 = "{at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}"
A8435 = "{at: 0 ms, set: {VIN: 3.6 V, CTRL: 0, EN1: 1}}"


def train(pin, count, low="10 us"):
    return f"set: {{{pin}: {{pulses: {count}, low: {low}, high: 10 us}}}}"


@pytest.fixture
def run(tmp_path):
    def run(board, *steps, head=""):
        path = tmp_path / "case.yaml"
        path.write_text(f"board: {board}\n{head}\nsteps: [{', '.join(steps)}]", "utf-8")
        result = run_scenario(load_scenarios(path)[0], record=False)
        assert result.passed, result.failures[0]
        return result.story, {each.limit: str(each) for each in result.warnings}

    return run


def test_a_pulse_under_the_minimum_on_time(run):
    dim = "{at: 20 ms, set: {PWM: {frequency: 5 kHz, duty: 0.1 %}}}"
    _, warnings = run("a80604-boost", A80604, dim, head="duration: 30 ms")
    assert list(warnings) == ["t_PWMH"]
    assert "49 times" in warnings["t_PWMH"]
    assert "is 200 ns, below the minimum of 400 ns" in warnings["t_PWMH"]
    assert "Minimum PWM On-Time" in warnings["t_PWMH"]


def test_a_pause_between_fades_resets_and_restarts(run):
    pause = "{at: 20 ms, set: {PWM: 0}}, {at: 120 ms, set: {PWM: 1}}"
    story, warnings = run("a80604-boost", A80604, pause, head="duration: 140 ms")
    _, after = story.split(
        "36 ms  sequence: normal → gate_ramp, PWM stayed low for 16 ms, which resets"
    )
    assert "→ soft_start" in after
    assert not warnings


def test_en_tied_to_slow_pwm_sleeps_in_every_period(run):
    clock = "{frequency: 40 Hz, duty: 5 %}"
    steps = f"{{at: 0 ms, set: {{VIN: 12 V, EN: {clock}, PWM: {clock}}}}}"
    story, warnings = run(
        "a80604-boost", steps, "{from: 0 ms, to: 200 ms, expect: {ILED1: .. 1 mA}}"
    )
    assert "standby → sleep" in story
    assert list(warnings) == ["dimming_on_en"]
    assert "is 23.75 ms" in warnings["dimming_on_en"]
    assert "passes tEN(OFF)" in warnings["dimming_on_en"]


@pytest.mark.parametrize(
    ("low_ms", "depends"), [(9, False), (10, True), (16, True), (21, True), (23, False)]
)
def test_a_reset_pulse_warns_exactly_when_parts_differ(run, low_ms, depends):
    fault = "{fault: string_open, channel: 1}"
    steps = (
        A80604,
        f"{{at: 20 ms, inject: {fault}}}, {{at: 25 ms, clear: {fault}}}",
        f"{{at: 30 ms, set: {{EN: 0}}}}, {{at: {30 + low_ms} ms, set: {{EN: 1}}}}",
    )
    runs = [
        run("a80604-1-boost", *steps, head=f"params: {{t_EN_OFF: {c}}}") for c in ("min", "max")
    ]
    assert (len({"reset the latch" in story for story, _ in runs}) == 2) == depends
    for _, warnings in runs:
        assert ("10 ms to 22 ms, so the outcome depends on the part" in str(warnings)) == depends


def test_fault_read_before_it_means_anything(run):
    steps = ("{at: 0 ms, inject: {fault: string_open, channel: 2}}", A80604)
    story, warnings = run("a80604-boost", *steps, "{at: 5 ms, expect: {FAULT: 1}}")
    assert "FAULT says nothing of the strings until soft start ends" in story
    assert "can take 22 ms from the first PWM high" in warnings["fault_not_ready"]
    assert run("a80604-boost", *steps, "{at: 22.5 ms, expect: {FAULT: 0}}", head="corner: max")


def test_fault_read_while_another_device_holds_the_chip_is_not_early(run):
    pulled = "{at: 20 ms, set: {FAULT_EXT: 0}}, {at: 21 ms, expect: {FAULT: 0}}"
    assert not run("a80604-1-boost", A80604, pulled)[1]


def test_a_short_in_the_only_string_is_undetected_and_heats_the_die(run, tmp_path):
    board = "extends: a80604-boost\nstrings: [{pins: [1, 2, 3, 4]}]\nleds: {at: 600 mA, rd: 0.4}"
    (tmp_path / "one.yaml").write_text(board)
    short = "{at: 20 ms, inject: {fault: leds_shorted, channel: 1, count: all}}"
    _, warnings = run("one.yaml", A80604, short, "{from: 0 ms, to: 150 ms, expect: {FAULT: 1}}")
    told = warnings["undetected_fault.leds_shorted on channel 1"]
    assert "undetected fault, with FAULT high for 130 ms" in told
    watts = float(told.split("dissipation reached ")[1].split(" W")[0])
    assert watts > 11.4 * 0.606  # the supply, less a diode, across four sinks


def test_an_unused_pin_that_is_grounded(run):
    grounded = "{at: 0 ms, inject: {fault: pin_to_ground, channel: 4}}"
    halted = "{at: 20 ms, expect: {FAULT: 0, BOOST: 0}}"
    story, _ = run("a80604-boost", grounded, A80604, halted, head="unused: [4]")
    assert "an unused pin needs 2.37 kΩ" in story


def test_cold_leds_above_ovp_point_to_the_margin(run):
    dark = "{at: 30 ms, expect: {FAULT: 0, ILED1: .. 1 mA}}"
    _, warnings = run("a80604-boost", A80604, dark, head="leds: {vf: 3.7 V}")
    assert "`twin board` gives the OVP margin" in warnings["all_strings_open"]


def test_an_interrupt_splits_a_train(run):
    steps = (f"{{at: 5 ms, {train('EN', 8)}}}", f"{{at: 5.55 ms, {train('EN', 4)}}}")
    story, warnings = run(
        "a8500-example", A8500, *steps, "{at: 9 ms, expect: {ILED1: 16.14 mA ± 1 %}}"
    )
    assert list(warnings) == ["t_HI_split"]
    assert "tHI, is 400 µs, above the maximum of 100 µs" in warnings["t_HI_split"]
    assert "taken as two" in warnings["t_HI_split"]
    assert "75 %" in story


def test_each_train_reports_its_level(run):
    steps = (f"{{at: 5 ms, {train('EN', 4)}}}", f"{{at: 10 ms, {train('EN', 2)}}}")
    story, warnings = run("a8500-example", A8500, *steps, head="duration: 12 ms")
    assert story.index("12/16") < story.index("14/16")
    assert not warnings


def test_a_slow_apwm_clock_never_starts_the_chip(run):
    clock = "{at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, APWM: {frequency: 2 kHz, duty: 10 %}}}"
    _, warnings = run("a8500-example", clock, "{from: 0 ms, to: 10 ms, expect: {BOOST: 0}}")
    assert "is 2 kHz, below the minimum of 20 kHz" in warnings["apwm_frequency"]
    assert "tHI(init), is 50 µs, below the minimum of 236 µs" in warnings["t_HI_init.APWM"]


def test_pulses_too_soon_after_enable(run):
    _, warnings = run(
        "a8435-example", A8435, f"{{at: 30 us, {train('EN1', 3)}}}", head="duration: 5 ms"
    )
    assert list(warnings) == ["t_HI_Init"]
    assert "tHI(Init), is 30 µs, below the minimum of 100 µs" in warnings["t_HI_Init"]


@pytest.mark.parametrize(
    ("low", "current", "words"),
    [
        ("1 ms", "9.6 mA", "not specified"),
        ("3.5 ms", "16 mA", "shut down and starts again at 100 %"),
    ],
)
def test_a_stretched_low(run, low, current, words):
    steps = (f"{{at: 5 ms, {train('EN1', 3)}}}", f"{{at: 5.06 ms, {train('EN1', 1, low)}}}")
    _, warnings = run(
        "a8435-example", A8435, *steps, f"{{at: 15 ms, expect: {{ILED1: {current} ± 1 %}}}}"
    )
    (told,) = warnings.values()
    assert f"tLO, is {low}, above the maximum of 500 µs" in told
    assert words in told


@pytest.mark.parametrize(
    ("pins", "limit"),
    [
        ("EN", "en_reset_too_short"),
        ("PWM", "pwm_reset_too_short"),
        ("VIN", "power_cycle_too_short"),
    ],
)
def test_a_reset_that_is_too_short_matters_only_with_a_latch_set(run, pins, limit):
    back = "12 V" if pins == "VIN" else 1
    low = f"{{at: 30 ms, set: {{{pins}: 0}}}}, {{at: 30.02 ms, set: {{{pins}: {back}}}}}"
    broken = "{at: 20 ms, inject: {fault: string_open, channel: 1}}"
    _, warnings = run("a80604-1-boost", A80604, broken, low, "{at: 31 ms, expect: {FAULT: 0}}")
    assert "is 20 µs" in warnings[limit]
    assert "stays latched" in warnings[limit]
    assert not run("a80604-1-boost", A80604, low, head="duration: 31 ms")[1]


def test_dimming_with_a_latch_set_is_no_attempt_to_reset(run):
    clock = "{frequency: 200 Hz, duty: 50 %}"
    start = f"{{at: 0 ms, set: {{VIN: 12 V, EN: {clock}, PWM: {clock}}}}}"
    broken = "{at: 20 ms, inject: {fault: string_open, channel: 1}}"
    assert not run("a80604-boost", start, broken, "{at: 50 ms, expect: {FAULT: 0}}")[1]


@pytest.mark.parametrize(
    ("at", "warns"), [("25", True), ("25.0002", True), ("25.001", False), ("28", False)]
)
@pytest.mark.parametrize(("before", "after"), [("open", "CLOCK"), ("CLOCK", "open")])
def test_a_sync_change_just_after_a_pwm_edge(run, at, warns, before, after):
    steps = (
        f"{{at: 15 ms, set: {{SYNC: {before}}}}}",
        "{at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 50 %}}}",
        f"{{at: {at} ms, set: {{SYNC: {after}}}}}",
    )
    steps = [step.replace("CLOCK", "{frequency: 2 MHz, duty: 50 %}") for step in steps]
    _, warnings = run("a80604-boost", A80604, *steps, head="duration: 31 ms")
    assert list(warnings) == ["sync_change"] * warns


def test_a_plain_a80604_cannot_be_master_or_slave(run, tmp_path):
    (tmp_path / "plain.yaml").write_text("extends: a80604-1-pair\nchip: A80604")
    _, warnings = run("plain.yaml", A80604, head="duration: 1 ms")
    assert "only the A80604-1" in warnings["master_slave"]


@pytest.mark.parametrize("fault", ["fset_short", "fset_open", "iset_short", "iset_open"])
@pytest.mark.parametrize("board", ["a80604-boost", "a8504-example", "a8507-example"])
def test_limits_read_the_pin_and_not_the_parts_list(run, board, fault):
    pins = {"a8504-example": "PWM: 1", "a8507-example": "EN: 1, PWM: 1"}.get(board)
    start = f"{{at: 0 ms, set: {{VIN: 5 V, VBAT: 12 V, {pins}}}}}" if pins else A80604
    _, warnings = run(board, start, f"{{at: 15 ms, inject: {fault}}}", head="duration: 16 ms")
    assert ("iset_current" if "iset" in fault else "switching_frequency") in warnings


def test_a_start_into_a_short_is_blamed_on_neither_the_part_nor_the_inrush(run):
    short = "{at: 0 ms, inject: vout_short}"
    assert not run("a80604-boost", short, A80604, "{at: 5 ms, expect: {FAULT: 0}}")[1]
