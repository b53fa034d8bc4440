"""The errors that users see: the location, the cause and the likely fix."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Self, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Location:
    """A place in a file. Lines and columns count from 1."""

    file: str
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        parts = (self.file, self.line, self.column if self.line else None)
        return ":".join(str(part) for part in parts if part is not None)


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong with the input."""

    message: str
    location: Location | None = None
    hint: str | None = None

    def __str__(self) -> str:
        place = f"{self.location}: " if self.location else ""
        hint = f"\n  hint: {self.hint}" if self.hint else ""
        return f"{place}{self.message}{hint}"


class InputError(ValueError):
    """A file, option or argument cannot be used. `problems` lists every reason found.

    `message`, `location` (file, line and column) and `hint` (the likely fix) are the first one's.
    """

    def __init__(
        self, message: str, location: Location | None = None, hint: str | None = None
    ) -> None:
        super().__init__(message)
        self.problems: tuple[Problem, ...] = (Problem(message, location, hint),)

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        """One error for several problems, of which there must be at least one."""
        distinct = tuple(dict.fromkeys(problems))
        error = cls(distinct[0].message)
        error.problems = distinct
        return error

    def at(self, location: Location | None) -> Self:
        """The same error, with `location` for each problem that has none."""
        return self.of(replace(p, location=p.location or location) for p in self.problems)

    @property
    def message(self) -> str:
        return self.problems[0].message

    @property
    def location(self) -> Location | None:
        return self.problems[0].location

    @property
    def hint(self) -> str | None:
        return self.problems[0].hint

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class SimulationError(RuntimeError):
    """The simulation cannot continue, as when a chart chatters without time passing."""


@contextmanager
def collecting(problems: list[Problem], location: Location | None = None) -> Iterator[None]:
    """Add the block's InputError to `problems` and go on, so that all are reported at once."""
    try:
        yield
    except InputError as error:
        problems.extend(error.at(location).problems)


def map_collecting(
    function: Callable[[_Item], _Result],
    items: Iterable[_Item],
    locate: Callable[[_Item], Location | None] = lambda item: None,
) -> list[_Result]:
    """The function's result for each item, or one InputError with the problems of them all."""
    results, problems = [], list[Problem]()
    for item in items:
        with collecting(problems, locate(item)):
            results.append(function(item))
    if problems:
        raise InputError.of(problems)
    return results


def quoted(value: object, limit: int = 60) -> str:
    """A user's value as it appears in a message: quoted, printable and short."""
    text = str(value)
    shown = repr(text if len(text) <= limit else text[:limit] + "...")
    return shown.replace("\\\\", "\\") if sys.platform == "win32" else shown  # as in a path


class TwinWarning(UserWarning):
    """A broken limit or the like, in a twin that firmware or SimPy drives."""
