"""Hypothesis settings for the properties, which run longer with HYPOTHESIS_PROFILE=thorough."""

import pytest
from hypothesis import HealthCheck, settings


@pytest.fixture
def long_run():
    return not settings.default.derandomize and settings.default.max_examples >= 1000


@pytest.fixture
def machine_settings(long_run):
    """Seeded and quick, or else many runs with fresh random choices."""

    def with_runs(quick):
        return settings(
            max_examples=300 if long_run else quick,
            stateful_step_count=20 if long_run else 8,
            derandomize=not long_run,
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        )

    return with_runs
