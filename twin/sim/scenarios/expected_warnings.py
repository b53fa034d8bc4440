"""What a scenario expects of its warnings: `warns` and `never_warns`."""

import re
from collections.abc import Iterable, Sequence

from twin.documents import locate
from twin.errors import InputError, map_collecting, quoted
from twin.names import fold
from twin.sim.limits import Finding
from twin.sim.scenarios.expectations import ExpectationResult
from twin.sim.scenarios.model import Scenario

_NONE = "none"


def check_patterns(scenario: Scenario) -> None:
    """Raise InputError if a pattern is no regular expression, or could never mean what it says."""
    map_collecting(_compile, [*scenario.warns, *scenario.never_warns])
    for pattern in filter(_is_none, scenario.never_warns):
        raise InputError("`never_warns: none` is unclear", locate(pattern), "write `warns: none`")


def warning_verdicts(scenario: Scenario, warnings: Sequence[Finding]) -> list[ExpectationResult]:
    """A verdict for each of the scenario's patterns, over the whole run."""

    def verdict(pattern: str, wanted: bool, found: Sequence[Finding]) -> ExpectationResult:
        key = "a warning" if wanted else "no warning"
        expected = "of any kind" if _is_none(pattern) else f"that matches '{pattern}'"
        others = ", ".join(dict.fromkeys(each.kind for each in warnings))
        seen = _line(found[0]) if found else f"only others ({others})" if others else "none"
        end_ns, where = scenario.end_ns, locate(pattern) or scenario.location
        seen_ns = found[0].first_ns if found else end_ns
        passed = bool(found) == wanted
        return ExpectationResult(key, expected, seen, passed, 0, end_ns, seen_ns, (), where)

    verdicts = []
    for pattern in scenario.warns:
        if _is_none(pattern):
            verdicts.append(verdict(pattern, False, [w for w in warnings if w.kind != "note"]))
        else:
            verdicts.append(verdict(pattern, True, _matching(pattern, warnings)))
    verdicts += [verdict(each, False, _matching(each, warnings)) for each in scenario.never_warns]
    return verdicts


def is_expected(scenario: Scenario, warning: Finding) -> bool:
    """Whether the scenario asks for this warning."""
    return any(_matching(each, [warning]) for each in scenario.warns if not _is_none(each))


def _is_none(pattern: str) -> bool:
    return pattern.isalpha() and fold(pattern) == _NONE


def _line(warning: Finding) -> str:
    return f"{warning.kind}: {warning}"


def _matching(pattern: str, warnings: Iterable[Finding]) -> list[Finding]:
    return [each for each in warnings if _compile(pattern).search(_line(each))]


def _compile(pattern: str) -> re.Pattern[str]:
    if not pattern.strip():
        hint = "name a kind, such as starved, or write `warns: none`"
        raise InputError("a warning's pattern is empty", locate(pattern), hint)
    try:
        return re.compile(str(pattern), re.IGNORECASE)
    except (re.error, OverflowError, RecursionError) as error:
        message = f"{quoted(pattern)} is not a regular expression: {error}"
        raise InputError(message, locate(pattern), r"write \( for a bracket") from None
