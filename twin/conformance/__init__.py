"""Conformance: judge a twin, a model or a capture against a chip's fault table."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twin.conformance.bench import Bench
    from twin.conformance.checking import check
    from twin.conformance.device import Device, DeviceError, TwinDevice
    from twin.conformance.machine import NonConformance, state_machine
    from twin.conformance.monitor import Monitor
    from twin.conformance.process import ProcessDevice
    from twin.conformance.report import Report
    from twin.conformance.strategies import Strategies
    from twin.conformance.table import Table, load_table
    from twin.conformance.verdict import Verdict, Violation

# Imported on first use: Hypothesis alone takes longer to import than `twin run` takes to run.
_MODULES = {
    "Bench": "bench",
    "Device": "device",
    "DeviceError": "device",
    "Monitor": "monitor",
    "NonConformance": "machine",
    "ProcessDevice": "process",
    "Report": "report",
    "Strategies": "strategies",
    "Table": "table",
    "TwinDevice": "device",
    "Verdict": "verdict",
    "Violation": "verdict",
    "check": "checking",
    "load_table": "table",
    "state_machine": "machine",
}

__all__ = [
    "Bench",
    "Device",
    "DeviceError",
    "Monitor",
    "NonConformance",
    "ProcessDevice",
    "Report",
    "Strategies",
    "Table",
    "TwinDevice",
    "Verdict",
    "Violation",
    "check",
    "load_table",
    "state_machine",
]


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
