"""When a table's comparison changes its result, as the signals go straight from row to row."""

from bisect import bisect_left
from typing import Any

from twin.conformance.table.evaluation import Comparison


def first_crossing(
    comparison: Comparison, x: list[Any], start: list[float], end: list[float], span_ns: int
) -> int:
    """The nanosecond, from 1 to `span_ns`, at which it first differs from its result at `start`."""
    function, slots = comparison
    sign, *first = function(x, start)
    _, *last = function(x, end)

    def has_crossed(ns: int) -> bool:
        share = ns / span_ns
        return bool(
            function(x, {i: start[i] + (end[i] - start[i]) * share for i in slots})[0] != sign
        )

    # Most margins are straight, and then the first guess is right. A NaN gives no guess.
    pairs = zip(first, last, strict=True)
    share = min([1.0, *(a / (a - b) for a, b in pairs if (a > 0) != (b > 0))])
    guess = min(int(share * span_ns) + 1, span_ns)
    if guess < span_ns and not has_crossed(guess):
        return bisect_left(range(span_ns), True, guess + 1, key=has_crossed)
    if guess > 1 and has_crossed(guess - 1):
        return bisect_left(range(guess - 1), True, 1, key=has_crossed)
    return guess
