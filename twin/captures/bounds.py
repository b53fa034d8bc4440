"""How large a capture may be. docs/reference/files.md lists these."""

from twin.errors import InputError, Location

FILE_BYTES = 4 * 2**30
UNZIPPED_BYTES = 4 * 2**30
LINE_CHARACTERS = 2**20
COLUMNS = 1024
CHANNELS = 200_000
SCOPE_DEPTH = 256
SAMPLES = 250_000_000
CHANGES = 50_000_000
EDGES = 2_000_000  # on one input of a replay, once clocks are folded


def refuse_above(limit: int, count: int, what: str, where: Location) -> None:
    """Refuse a capture that has more than `limit` of `what`."""
    if count > limit:
        hint = "export a shorter time or fewer channels"
        raise InputError(f"the capture has more than {limit:,} {what}", where, hint)
