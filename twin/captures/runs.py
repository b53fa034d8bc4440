"""Files in which time starts again: stepped simulations and segmented memory."""

from itertools import pairwise
from typing import TypeVar

import numpy as np

from twin.captures.model import Floats
from twin.errors import InputError

_Run = TypeVar("_Run")


def runs_of(times: Floats) -> list[slice]:
    """The stretches of `times` in which it does not go back."""
    restarts = np.flatnonzero(times[1:] < times[:-1]) + 1
    return [slice(*ends) for ends in pairwise([0, *restarts.tolist(), len(times)])]


def chosen_run(runs: list[_Run], number: int | None) -> _Run:
    """The run with that number, counted from 1, or the first."""
    if (number or 1) > len(runs):
        raise InputError(f"there is no run {number}: the file holds {len(runs)}")
    return runs[(number or 1) - 1]
