import math

import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Automatic journals go here, and not into the user's own cache."""
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def _no_progress_by_chance(monkeypatch):
    """What a command prints must not depend on how slow the machine is."""
    monkeypatch.setattr("twin.cli.progress._QUIET_SECONDS", math.inf)
