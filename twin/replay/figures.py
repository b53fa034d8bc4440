"""A fit in the datasheet's words: what the bench is like, and what the chip's figures measure."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from twin.chart.model import Param
from twin.chart.settings import show_param
from twin.replay.fit import Fit, Outlier
from twin.replay.probe_errors import Estimate
from twin.replay.simulator import Parameters
from twin.replay.unknowns import TYPICAL_SHARE, Unknown

_LEAST_ESTIMATE, _LEAST_DEPARTURE = 0.005, 0.03  # smaller shares are the noise of the fit
_TABLE = "Electrical Characteristics, "


@dataclass(frozen=True)
class Figure:
    """A parameter of the chip as the capture shows it, in base units.

    `relation` is "=" if it was measured. It is ">=" or "<=" if the capture only bounds it, and "~"
    if it is one value that fits.
    `rivals` are other figures, any one of which would explain the same.
    """

    param: Param
    value: float
    relation: str = "="
    time_ns: int = 0
    signal: str = ""
    rivals: tuple["Figure", ...] = ()

    @property
    def symbol(self) -> str:
        """The name as a datasheet prints it, where that is plain: tSSRU for t_SSRU."""
        name = self.param.name
        return name.replace("_", "") if name.count("_") == 1 and self.param.source else name

    @property
    def limits(self) -> str:
        """What the datasheet says of it."""
        param = self.param
        low, high = (None if v is None else show_param(param, v) for v in (param.min, param.max))
        if low and high:
            return f"is {low} to {high}"
        if low or high:
            return f"is at least {low}" if low else f"is at most {high}"
        if param.assumed:
            return f"is our assumption of {show_param(param, param.typ)}"
        return f"is typically {show_param(param, param.typ)}, with no published limit"

    def __str__(self) -> str:
        param = self.param
        title = param.source.partition(";")[0].removeprefix(_TABLE)
        verb = {"=": "measures", "~": "fits at", ">=": "is at least", "<=": "is at most"}[
            self.relation
        ]
        value = show_param(param, float(f"{self.value:.3g}"))
        what = title if param.source.startswith(_TABLE) else self.symbol
        about = f", {param.about}" if param.about and param.about.startswith("with ") else ""
        where = f" ({param.source})" if param.source and what != title else ""
        return f"{what} {verb} {value}; {self.symbol} {self.limits}{about}{where}"

    def as_json(self) -> dict[str, Any]:
        param = self.param
        facts = {"value": self.value, "relation": self.relation, "unit": param.unit}
        limits = {"min": param.min, "typ": param.typ, "max": param.max, "source": param.source}
        rivals = [each.as_json() for each in self.rivals]
        return {"name": param.name, **facts, **limits, "text": str(self), "rivals": rivals}


def figure_of(outlier: Outlier) -> Figure:
    unknown = outlier.unknown
    assert unknown.param
    relation = "=" if outlier.is_measured else ">=" if outlier.value > unknown.nominal else "<="
    rivals = tuple(Figure(u.param, value, relation) for u, value in outlier.rivals if u.param)
    time = round(outlier.time_ns)
    return Figure(unknown.param, outlier.value, relation, time, outlier.signal, rivals)


def estimates(unknowns: Sequence[Unknown], values: Parameters) -> Iterator[Estimate]:
    """The bench's share of a fit."""
    for each in unknowns:
        if each.kind == "bench" and abs(values.get(each.key, 1) - 1) >= _LEAST_ESTIMATE:
            low, high = (100 * (end - 1) for end in each.allowed)
            bounds = (
                f"±{high:.3g} %" if abs(low + high) < 1e-6 else f"{low:+.3g} % to {high:+.3g} %"
            )
            yield Estimate(each.name, f"{100 * (values[each.key] - 1):+.1f} %", bounds)


def legal_figures(fit: Fit) -> Iterator[Figure]:
    """The figures that are off typical, but within their published limits."""
    blamed = [each.unknown for each in fit.outliers]
    for each in fit.unknowns:
        if (
            each.param
            and each.kind == "published"
            and each.key in fit.values
            and each not in blamed
        ):
            yield Figure(each.param, fit.values[each.key], "~")


def departures(fit: Fit) -> Iterator[str]:
    """Where the fit left a typical value or an assumption of ours."""
    unlikely = [each.param for each in far_from_typical(fit)]
    for each in fit.unknowns:
        if (
            each.kind in ("typical", "assumed")
            and each.key in fit.values
            and each.param not in unlikely
        ):
            value = fit.values[each.key]
            if abs(value - each.nominal) < _LEAST_DEPARTURE * abs(each.nominal):
                continue
            if each.param:
                yield str(Figure(each.param, value, "~"))
            else:
                yield f"{each.name} fits at {value:.2g} times what we assumed"


def far_from_typical(fit: Fit) -> list[Figure]:
    """The levels with no published limit, if together they are too far off for a pass."""
    moved = [
        Figure(each.param, fit.values[each.key], "~")
        for each in fit.unknowns
        if each.param and each.kind == "typical" and not each.is_time and each.key in fit.values
    ]
    shares = [abs(each.value / each.param.typ - 1) for each in moved]
    return moved if sum(shares) > TYPICAL_SHARE * 1.01 else []
