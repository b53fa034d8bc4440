"""What a judge forgives: the errors of a bench, and departures from our own assumptions."""

from dataclasses import dataclass, replace

from twin.errors import InputError
from twin.expr.dimensions import SECONDS
from twin.expr.tree import Dimension
from twin.units import parse_quantity, parse_time

# A test must stop waiting somewhere, so a side that no datasheet gives is far out and not endless.
_LEVEL_FACTOR, _TIME_FACTOR, _SPARE_SECONDS = 2, 3, 100e-6


@dataclass(frozen=True)
class Leniency:
    """An analog output may be off by the share `tolerance`, and an event by `slack_ns`.

    `waived` names the table's assumptions that a device is not held to.
    """

    tolerance: float = 0.0
    slack_ns: int = 0
    waived: frozenset[str] = frozenset()

    @classmethod
    def of(cls, tolerance: float | str, slack: float | str) -> "Leniency":
        """From a share and a time in seconds, or from text such as "1 %" and "2 us"."""
        made = cls(parse_quantity(tolerance, ""), parse_time(slack))
        if made.slack_ns < 0:
            raise InputError("the slack is negative", hint="write it as in --slack 2us")
        if not 0 <= made.tolerance < 1:
            message = f"the tolerance is {made.tolerance * 100:g} %, and must be 0 to under 100 %"
            raise InputError(message, hint="write it as in --tolerance 1%")
        return made

    def waiving(self, *names: str) -> "Leniency":
        """The same, with more assumptions waived."""
        return replace(self, waived=self.waived.union(names))


STRICT = Leniency()


def far_limits(low: float, high: float, dimension: Dimension | None) -> tuple[float, float]:
    """How far a figure may go on each side, where the datasheet gives no limit."""
    if dimension == SECONDS:
        return 0.0, high * _TIME_FACTOR + _SPARE_SECONDS
    return min(low / _LEVEL_FACTOR, low * _LEVEL_FACTOR), max(high * _LEVEL_FACTOR, 0.0)
