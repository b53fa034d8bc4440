"""Names as people type them: `tEN(OFF)` is `t_EN_OFF`."""

from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache

from twin.errors import InputError, Location, quoted

_MAX_LISTED = 30


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """The name without its case and punctuation."""
    return "".join(filter(str.isalnum, name.casefold()))


def match(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` means, or None if there is not exactly one."""
    candidates = list(known)
    if name in candidates:
        return candidates[candidates.index(name)]
    for spelling in (str.casefold, fold):
        wanted = spelling(name)
        found = {candidate for candidate in candidates if spelling(candidate) == wanted}
        if found:
            return found.pop() if len(found) == 1 else None
    return None


def as_declared(name: str, known: Collection[str]) -> str:
    """The one known name that differs from `name` in case alone, or else `name`.

    Punctuation must match, since `V_OVP` and `VOVP` are a threshold and what it judges.
    """
    if name in known:
        return name
    alike = {each for each in known if each.lower() == name.lower()}
    return alike.pop() if len(alike) == 1 else name


def suggest(name: str, known: Iterable[str]) -> str:
    """A hint for a name that is not known: the nearest ones, or else the valid ones."""
    from difflib import SequenceMatcher

    wanted = fold(name)[:100]
    similarity = {each: SequenceMatcher(None, wanted, fold(each)[:100]).ratio() for each in known}
    if not similarity:
        return "there are none to choose from"
    best = max(similarity.values())
    if best >= 0.65:
        nearest = [each for each, score in similarity.items() if score >= best - 0.02]
        return f"did you mean {' or '.join(nearest[:4])}?"
    names = list(similarity)
    rest = f" and {len(names) - _MAX_LISTED} more" if len(names) > _MAX_LISTED else ""
    return f"choose from {', '.join(names[:_MAX_LISTED])}{rest}"


def require(name: str, known: Iterable[str], what: str, location: Location | None = None) -> str:
    """The known name that `name` means. `what` is the kind of thing, such as "pin"."""
    candidates = list(known)
    found = match(str(name), candidates)
    if found is None:
        where = location or getattr(name, "location", None)
        raise InputError(f"unknown {what} {quoted(name)}", where, suggest(str(name), candidates))
    return found


def channel_list(channels: Sequence[int]) -> str:
    """Channels as `1–4` or `1,3`."""
    if len(channels) > 2 and list(channels) == list(range(channels[0], channels[-1] + 1)):
        return f"{channels[0]}–{channels[-1]}"
    return ",".join(map(str, channels))
