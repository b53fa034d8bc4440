"""How large a capture may be. docs/reference/files.md lists these."""

from twin.errors import InputError, Location

MAX_FILE_BYTES = 4 * 2**30
MAX_UNZIPPED_BYTES = 4 * 2**30
MAX_LINE_CHARACTERS = 2**20
MAX_COLUMNS = 1024
MAX_CHANNELS = 200_000
MAX_SCOPE_DEPTH = 256
MAX_SAMPLES = 250_000_000
MAX_CHANGES = 50_000_000
MAX_EDGES = 2_000_000  # on one input of a replay, once clocks are folded


def refuse_above(limit: int, count: int, what: str, where: Location | None = None) -> None:
    """Refuse a capture that has more than `limit` of `what`."""
    if count > limit:
        hint = "export a shorter time or fewer channels"
        raise InputError(f"the capture has more than {limit:,} {what}", where, hint)
