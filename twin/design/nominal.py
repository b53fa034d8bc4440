"""What to judge when a board's nominal values lie outside its `design` ranges."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from twin.design.operating_points import supply_rail
from twin.design.operating_range import powered_twin
from twin.design.requirements import Requirements, VoltageRange
from twin.documents import locate
from twin.errors import InputError
from twin.names import match
from twin.sim.board import Board, load_board
from twin.sim.twin import Twin
from twin.units import format_quantity, format_range

_ROUNDING = 1e-9  # volts; the ends of a range may come from a percentage


def reconcile(
    required: Requirements, twin: Twin, given: Mapping[str, object]
) -> tuple[Requirements, list[str]]:
    """The requirements to judge a `powered_twin` by, and a warning for each contradiction.

    Of a range and a nominal value outside it, the one that was written later wins. `given` are
    the design keys of the command line, which are the latest.
    """
    notices = list(_overridden_straps(twin.board))
    spans: dict[str, VoltageRange | None] = {"supply": required.supply, "vf": required.vf}
    for key, span in spans.items():
        value = _nominal(twin, key)
        if span is None or span[0] - _ROUNDING <= value <= span[1] + _ROUNDING:
            continue
        outside = (
            f"the board's {key} of {format_quantity(value, 'V')} is outside "
            f"the {key} range of {format_range(span, 'V')}"
        )
        if not match(key, given) and _is_for_another_board(twin, key):
            spans[key] = None
            notices.append(f"{outside} that it inherits, so that range is left out")
        else:
            notices.append(f"{outside}, and only the range was checked")
    ambient = required.ambient
    has_ambient = match("TA", [*twin.board.straps, *twin.board.nominal])
    if has_ambient and twin["TA"] > ambient and not match("ambient", given):
        ambient = twin["TA"]
    return replace(required, supply=spans["supply"], vf=spans["vf"], ambient=ambient), notices


def _overridden_straps(board: Board) -> Iterator[str]:
    """A strap may be only a pull-down, so it yields; but not silently to an inherited input."""
    for name, strap in board.straps.items():
        key = match(name, board.nominal)
        tied, driven = locate(name), locate(key)
        if key and tied and driven and tied.file == str(board.path) != driven.file:
            twin = Twin(board)
            before = twin[name]
            twin.set({key: board.nominal[key]})
            if twin[name] != before:
                yield (
                    f"{name} is strapped to {strap}, but was judged at the nominal "
                    f"{board.nominal[key]} from {Path(driven.file).name}; give it under nominal too"
                )


def _nominal(twin: Twin, key: str) -> float:
    return float(twin.board.strings[0].vf if key == "vf" else twin[supply_rail(twin.board)])


def _is_for_another_board(twin: Twin, key: str) -> bool:
    """Whether the nominal value has changed since the file that gives the range."""
    design = twin.board.design
    if where := locate(design[match(key, design) or key]):
        with suppress(InputError):  # a base need not be a whole board
            return _nominal(powered_twin(load_board(where.file), {}), key) != _nominal(twin, key)
    return False
