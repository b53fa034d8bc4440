"""Record what a Runner is given and what it does, and require the same of the generated C.

The C is built with AddressSanitizer and UndefinedBehaviorSanitizer, and with warnings as errors.
"""

import subprocess
import sys
from pathlib import Path

from twin.sim.pins import InputPin
from twin.sim.stimuli import Clock, Level
from twin.units import NEVER

FLAGS = ["-std=c99", "-Wall", "-Wextra", "-Wshadow", "-pedantic", "-Werror"]
if sys.platform != "win32":
    FLAGS += ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
LOW, HIGH, VOLTS, OPEN, CLOCK = range(5)


def settings_of(chart):
    kinds = {"param": chart.params, "part": chart.parts, "reading": chart.readings}
    return [(kind, name) for kind, names in kinds.items() for name in names]


def build(chip, folder):
    """The path of a program that runs scripts on a `CChip`."""
    template = Path(__file__).with_name("driver.c.j2")
    driver = chip.program.render(template, settings=settings_of(chip.chart))
    for name, text in {**chip.files(), "driver.c": driver}.items():
        (folder / name).write_text(text, "ascii")
    command = ["cc", *FLAGS, *folder.glob("*.c"), "-lm", "-o", folder / "driver"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder / "driver"


def drive_of(stimulus):
    if isinstance(stimulus, Clock):
        return CLOCK, 0, stimulus.frequency, stimulus.duty
    if stimulus.value is None:
        return OPEN, 0, 0, 0
    return VOLTS if stimulus.high is None else int(stimulus.high), stimulus.value, 0, 0


def shown(value):
    return f"{float(value) + 0.0:.17g}"


class Script:
    """The commands for the C, and the lines that it must print."""

    def __init__(self, runner):
        self.runner, self.commands, self.expected, self.sent = runner, [], [], {}
        self.pin_names = [name for name, p in runner.chart.pins.items() if p.kind != "supply"]
        for slot, value in enumerate(runner.fixed):
            self.send("f", slot, 0, value)
        self.send("i")

    def send(self, command, n=0, kind=0, x=0, y=0, z=0):
        self.commands.append(f"{command} {n} {kind} {float(x)!r} {float(y)!r} {float(z)!r}")

    def give(self, stimuli, senses):
        chart = self.runner.chart
        for name, stimulus in stimuli.items():
            if self.sent.get(name) != stimulus:
                self.sent[name] = stimulus
                self.send("p", self.pin_names.index(name), *drive_of(stimulus))
        for n, (name, slot) in enumerate(self.runner.sense_slots.items()):
            per_channel = name in chart.senses and chart.senses[name].per_channel
            for channel in range(chart.channels if per_channel else 1):
                if self.sent.get(slot + channel) != (value := senses[slot + channel]):
                    self.sent[slot + channel] = value
                    self.send("v", n, channel, value)

    def expect(self, changes, deadline, status=0):
        runner, chart = self.runner, self.runner.chart
        for each in changes:
            words = each.time_ns, each.transition.id, each.channel or 0, each.source, each.target
            self.expected.append(" ".join([*map(str, words), *map(shown, each.values)]))
        seen = [("status", status), ("deadline", 0 if status else deadline)]
        seen += zip(self._copies(chart.regions), runner.leaves, strict=True)
        outputs = [v for each in runner.outputs for v in (each if type(each) is tuple else [each])]
        levels = runner.memory.level[: len(self._copies(chart.comparators))]
        for items, values in (
            (chart.outputs, outputs),
            (chart.comparators, levels),
            (chart.counters, runner.memory.count),
        ):
            seen += zip(self._copies(items), map(shown, values), strict=True)
        self.expected.append(" ".join(f"{name}={value}" for name, value in seen))

    def _copies(self, items):
        channels = self.runner.chart.channels
        return [n for n, each in items.items() for _ in range(channels if each.per_channel else 1)]

    def run(self, driver):
        text = "\n".join(self.commands)
        done = subprocess.run([driver], input=text, capture_output=True, text=True, timeout=60)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.splitlines()

    def check(self, driver):
        printed = self.run(driver)
        for ours, theirs in zip(self.expected, printed, strict=False):
            assert theirs == ours, (
                f"C and Python differ in {set(theirs.split()) ^ set(ours.split())}"
            )
        assert len(printed) == len(self.expected)


def deadline_of(runner, pins):
    own = runner.next_deadline() or NEVER
    return min([own, *(min(pin.timeout_ns, pin.next_edge_ns) for pin in pins)])


class OpenLoop:
    """A Runner with its pins and no circuit. Python visits each deadline, and the C is left to."""

    def __init__(self, runner, chip):
        self.runner, self.script, self.now = runner, Script(runner), 0
        self.senses = list(runner.memory.senses)
        self.pins = {
            name: InputPin(name, settings, runner.pins, runner.pin_slots)
            for name, settings in runner.pin_settings.items()
            if settings.kind != "supply" and settings.fitted
        }
        for name, stimulus in chip.straps.items():
            if name in self.pins:
                self.pins[name].tie(stimulus)

    def set(self, values):
        """Stimuli for pins, and a number or one for each channel for senses."""
        for name, value in values.items():
            if name not in self.pins:
                for offset, each in enumerate(value if isinstance(value, list) else [value]):
                    self.senses[self.runner.sense_slots[name] + offset] = each
            elif value != self.pins[name].stimulus:
                self.pins[name].set(self.now, value)
        self.script.give({name: pin.stimulus for name, pin in self.pins.items()}, self.senses)
        self._settle()
        if any(pin.next_edge_ns == self.now for pin in self.pins.values()):
            self._play_edges()
        return self._record("r")

    def advance_to(self, end, tell=True):
        """If the C is not told, its next step must catch up."""
        pins = self.pins.values()
        while (due := deadline_of(self.runner, pins)) <= end:
            timeouts = [pin for pin in pins if pin.timeout_ns == due]
            if timeouts or self.runner.next_deadline() == due:
                self.now = due
                for pin in timeouts:
                    pin.time_out()
                self._settle()
            elif due < end:
                self.now = due
                self._play_edges()
            else:
                break
        self.now = end
        return self._record("a") if tell else []

    def _play_edges(self):
        for pin in self.pins.values():
            if pin.next_edge_ns == self.now:
                pin.play_edge(self.now)
        self._settle()

    def _settle(self):
        while self.runner.step(self.now, self.senses):
            pass

    def _record(self, command):
        changes = list(self.runner.changes)
        self.runner.changes.clear()
        self.script.send(command, self.now)
        self.script.send("m")
        self.script.expect(changes, deadline_of(self.runner, self.pins.values()))
        return changes


def level(value):
    return Level(3.3 * value, bool(value))
