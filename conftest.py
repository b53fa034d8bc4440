"""Settings for every test: seeded Hypothesis, and skips that say what is missing.

    @pytest.mark.needs(program="iverilog", module="cocotb")

skips a test where either is absent. With TWIN_NO_SKIPS=1, as in CI, any skip is a failure.
HYPOTHESIS_PROFILE=thorough searches longer, from a fresh seed.
"""

import gc
import os
import shutil
from importlib.util import find_spec

import pytest
from hypothesis import HealthCheck, settings

UNTIMED = {"deadline": None, "database": None, "suppress_health_check": [HealthCheck.too_slow]}
settings.register_profile("seeded", derandomize=True, **UNTIMED)
settings.register_profile("thorough", derandomize=False, max_examples=5000, **UNTIMED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))
# The matrices are small, so more threads would only spin, on cores that other tests are using.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000, 50)  # nearly all garbage is freed by counting


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(program, module): skip where one is not installed")
    config.addinivalue_line("markers", "slow: a long sweep, which `make test` runs with SLOW=1")


@pytest.fixture(autouse=True, scope="module")
def _frozen_heap():
    """Keep the garbage collector from walking all that earlier files left, again and again."""
    gc.collect()
    gc.freeze()


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        program, module = mark.kwargs.get("program"), mark.kwargs.get("module")
        if program and not shutil.which(program):
            pytest.skip(f"needs the program {program}")
        if module and not find_spec(module):
            pytest.skip(f"needs the Python module {module}; `make install` adds every extra")


def _refuse_skip(report):
    if report.skipped and os.environ.get("TWIN_NO_SKIPS") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"TWIN_NO_SKIPS is set, and this was skipped: {report.longrepr[-1]}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))
