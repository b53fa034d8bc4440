"""The LED strings and their sinks."""

from collections.abc import Hashable
from itertools import compress
from operator import attrgetter

from twin.adapters.spice.netlist.deck import Deck, number
from twin.adapters.spice.netlist.window import Sample
from twin.analog import slots
from twin.analog.faults import FaultSite
from twin.analog.hardware import SHORT_OHMS, LedString
from twin.analog.strings import CASCODE_THRESHOLD, all_strings, dropout_voltage
from twin.units import OPEN_OHMS

_OUT_OF_THE_LOOP = "1k"
_FAULTS = ("string_open", "pin_to_ground", "leds_shorted")


def follows_pins(sample: Sample) -> bool:
    """With every sink off no pin can regulate, so a soft-start ramp runs on alone."""
    sinking, steering = (
        any(amps > 0 for each in sample.drives for amps in compress(each.sink_current, pins(each)))
        for pins in (attrgetter("sink_on"), attrgetter("steers"))
    )
    drive = sample.drive
    runs_on = drive.ramp_rate > 0 and drive.ramps_unloaded and steering and not sinking
    return drive.regulates and not runs_on


def add_strings(deck: Deck) -> list[str]:
    """The load on `out`. The result has what the error amplifier sees of each pin."""
    deck.section("LED strings and sinks")
    deck.add(
        "Each LED drops vf + rd*(I - at). rounded() smooths the knee over 5 mV.",
        ".func rounded(x) {(x+sqrt(x*x+25u))/2}",
    )
    feedback = []
    for index, chip in enumerate(deck.window.hardware.chips):
        groups: dict[Hashable, list[_Channel]] = {}
        for string in all_strings(chip):
            channel = _Channel(deck, index, string)
            if string.series or chip.components.unused_tied_high or deck.ever(channel.steers):
                groups.setdefault(channel.history(), []).append(channel)
        for first, *equals in groups.values():
            first.add(equals)
            feedback += [first.feedback()] if deck.ever(first.steers) else []
    return feedback


class _Channel:
    """One string, and the pins that it ends on."""

    def __init__(self, deck: Deck, chip: int, string: LedString) -> None:
        self._deck, self._chip, self._string = deck, chip, string
        self._parts = deck.window.hardware.chips[chip].components
        self._suffix = f"_u{chip + 1}" if chip else ""
        self._name = f"{string.pins[0]}{self._suffix}"
        self._pin = f"led{self._name}"

    def steers(self, sample: Sample) -> bool:
        return any(sample.drives[self._chip].steers[pin - 1] for pin in self._string.pins)

    def history(self) -> Hashable:
        """What two strings must share to behave alike."""
        states = (
            (self.steers(each), self._sinks_on(each), *(self._fault(each, k) for k in _FAULTS))
            for each in self._deck.window.samples
        )
        currents = tuple(map(self._sink_amps, self._deck.window.samples))
        return len(self._string.pins), self._string[1:], currents, *states

    def add(self, equals: list["_Channel"]) -> None:
        """Add this string, to stand for `equals` too, which saves ngspice most of its work."""
        deck, string, name, pin = self._deck, self._string, self._name, self._pin
        label = deck.window.twin.board.chips[self._chip]
        strings = [each._string for each in (self, *equals)]
        names = ", ".join("+".join(f"LED{n}" for n in each.pins) for each in strings)
        kind = f"{string.series} LEDs" if string.series else "unused"
        copies = ". They are alike, so one is simulated and F draws the others' current"
        deck.add(f"{label} {names}: {kind}{copies if equals else ''}.")
        if has_leds := bool(string.series or self._parts.unused_tied_high):
            self._add_leds(len(equals))
        share = f"/{len(string.pins)}" if len(string.pins) > 1 else ""
        for channel in (n for each in strings if each.series for n in each.pins):
            current = f"par('i(Vled{name}){share}')" if share else f"i(Vled{name})"
            deck.measured[f"iled{channel}{self._suffix}_avg"] = f"avg {current}"
        on = deck.replay(f"sink{name}", self._sinks_on, f"sinks that are on at {pin}")
        dropout = deck.replay(
            "vdropout", lambda each: dropout_voltage(each.drive), "a sink is a resistor under this"
        )
        volts = deck.window.before.values[self._slot("VLED")]
        deck.add(
            "",
            f"Bsink{name} {pin} 0 I = {on}*{self._set_current()}*min(1, v({pin})/{dropout})",
            f"Cpin{name} {pin} 0 20p ic={number(volts)}",
            f".ic v({pin})={number(volts)}" + f" v(cathode{name})={number(volts)}" * has_leds,
            f"Rpin{name} {pin} 0 {number(self._ohms_to_ground())}",
        )
        if deck.ever(lambda each: self._fault(each, "pin_to_ground")):
            grounded = deck.replay(
                f"grounded{name}", lambda each: self._fault(each, "pin_to_ground"), "pin_to_ground"
            )
            deck.add("", f"Bground{name} {pin} 0 I = {grounded}*v({pin})/{number(SHORT_OHMS)}")

    def feedback(self) -> str:
        deck, volts = self._deck, f"v({self._pin})"
        if self._string.series and self._parts.cascode_rail > 0:
            ceiling = max(self._parts.cascode_rail - CASCODE_THRESHOLD, 0.0)
            volts = f"min({volts}, {number(ceiling)})"
        if self._string.series and deck.ever(self._steers_in_the_dark):
            # A floating pin tells nothing, so the loop is given what the pin would be when lit.
            knee, ohms = self._line()
            lit = f"v(out)-{knee}-{ohms}*{len(self._string.pins)}*{self._set_current()}"
            on = deck.replay(f"sink{self._name}", self._sinks_on, "")
            volts = f"({on} > 0.5 ? {volts} : {lit})"
        if all(map(self.steers, deck.window.samples)):
            return volts
        steers = deck.replay(f"steers{self._name}", self.steers, "1 while the pin is in the loop")
        return f"{volts}+{_OUT_OF_THE_LOOP}*(1-{steers})"

    def _add_leds(self, copies: int) -> None:
        deck, name = self._deck, self._name
        knee, ohms = self._line()
        amps = f"rounded(v(out,cathode{name})-{knee})/{ohms}"
        if deck.ever(lambda each: self._fault(each, "string_open")):
            broken = deck.replay(
                f"open{name}", lambda each: self._fault(each, "string_open") > 0, "string_open"
            )
            amps = f"(1-{broken})*{amps}"
        deck.add(
            "",
            f"Bled{name} out cathode{name} I = {amps}",
            f"Vled{name} cathode{name} {self._pin} 0",
            *([f"Fled{name} out 0 Vled{name} {copies}"] if copies else []),
        )

    def _line(self) -> tuple[str, str]:
        """The string's knee voltage and its resistance, as formulas."""
        deck, string = self._deck, self._string
        if not string.series:
            return "0", number(SHORT_OHMS)
        count = str(string.series)
        if is_shorted := deck.ever(lambda each: self._fault(each, "leds_shorted")):
            count = deck.replay(f"leds{self._name}", self._unshorted, "LEDs that are not shorted")
        knee = f"{count}*({number(string.vf)}-{number(string.rd)}*{number(string.at)})"
        needs_floor = is_shorted or string.series * string.rd < SHORT_OHMS
        ohms = f"{count}*{number(string.rd)}" + f"+{number(SHORT_OHMS)}" * needs_floor
        return (
            deck.derive(
                f"vknee{self._name}", knee, "the string's drop, extrapolated to no current"
            ),
            deck.derive(f"rstring{self._name}", ohms, "its resistance"),
        )

    def _set_current(self) -> str:
        differs = self._deck.ever(lambda each: len(set(each.drives[self._chip].sink_current)) > 1)
        name = f"iset{self._name if differs else self._suffix}"
        return self._deck.replay(name, self._sink_amps, "each sink's current with dimming, A")

    def _sink_amps(self, sample: Sample) -> float:
        """The mean of the sinks that are on, or of all if none is."""
        drive, pins = sample.drives[self._chip], self._string.pins
        pins = tuple(pin for pin in pins if drive.sink_on[pin - 1]) or pins
        amps = sum(max(drive.sink_current[pin - 1], 0.0) for pin in pins) / len(pins)
        return amps * sample.sources.levels[self._chip]

    def _ohms_to_ground(self) -> float:
        parts = self._parts
        ohms = OPEN_OHMS if parts.unused_tied_high else parts.unused_resistance
        return min(max(parts.bleeder_resistance if self._string.series else ohms, SHORT_OHMS), 1e9)

    def _slot(self, name: str) -> int:
        channels = self._deck.window.hardware.chips[0].channels
        return slots.chip_slots(self._chip, channels)[name] + self._string.pins[0] - 1

    def _sinks_on(self, sample: Sample) -> int:
        return sum(sample.drives[self._chip].sink_on[pin - 1] for pin in self._string.pins)

    def _steers_in_the_dark(self, sample: Sample) -> bool:
        regulates = sample.is_switching and sample.drive.comp_runs and follows_pins(sample)
        return regulates and self.steers(sample) and not self._sinks_on(sample)

    def _unshorted(self, sample: Sample) -> float:
        return max(self._string.series - self._fault(sample, "leds_shorted"), 0)

    def _fault(self, sample: Sample, kind: str) -> float:
        """How many of the pins have the fault, or how many LEDs are shorted."""
        sites = (FaultSite(kind, self._chip, pin) for pin in self._string.pins)
        return sum(sample.faults[site] or 1 for site in sites if site in sample.faults)
