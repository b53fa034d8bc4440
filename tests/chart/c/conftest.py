import pytest
from lockstep import build


@pytest.fixture(scope="session")
def compiled(tmp_path_factory):
    """Builds a `CChip`'s driver, once for each name."""
    built = {}

    def driver(chip, name):
        if name not in built:
            built[name] = build(chip, tmp_path_factory.mktemp("c"))
        return built[name]

    return driver
