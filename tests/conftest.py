import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Automatic journals go here, and not into the user's own cache."""
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    return tmp_path / "cache"
