import pytest

from twin import Twin


@pytest.fixture
def lit():
    """A twin that has run for 20 ms on its board's nominal inputs, or on those given."""

    def build(board, pins=None, **options):
        twin = Twin(board, record=True, **options)
        twin.set({**twin.board.nominal, **(pins or {})})
        twin.advance("20 ms")
        return twin

    return build


@pytest.fixture
def entries():
    """The times, in seconds, at which a region entered a state."""

    def times(twin, instance, state):
        changes = twin.trace.changes
        return [c.time_ns / 1e9 for c in changes if (c.instance, c.target) == (instance, state)]

    return times
